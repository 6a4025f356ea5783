package cog

import (
	"math"
	"strconv"
)

// Stats summarise the cells that have a value.
type Stats struct {
	Count    int64
	Min, Max float64
	Mean     float64
	Squares  float64 // sum of squared differences from the mean
}

// Add takes in the statistics of other cells (Chan, Golub and LeVeque 1979).
func (s *Stats) Add(o Stats) {
	if s.Count == 0 {
		*s = o
		return
	}
	if o.Count == 0 {
		return
	}
	share, step := float64(o.Count)/float64(s.Count+o.Count), o.Mean-s.Mean
	s.Squares += o.Squares + step*step*share*float64(s.Count)
	s.Mean += step * share
	s.Count += o.Count
	s.Min, s.Max = min(s.Min, o.Min), max(s.Max, o.Max)
}

func measure(values []float32) Stats {
	for len(values) > 0 && isNaN(values[0]) {
		values = values[1:]
	}
	if len(values) == 0 {
		return Stats{}
	}
	low, high, origin := values[0], values[0], float64(values[0])
	var count int64
	var sum, squares float64
	for _, v := range values {
		if !(v >= low && v <= high) {
			if isNaN(v) {
				continue
			}
			low, high = min(low, v), max(high, v)
		}
		d := float64(v) - origin
		count++
		sum += d
		squares += d * d
	}
	mean := sum / float64(count)
	return Stats{count, float64(low), float64(high), origin + mean, max(0, squares-sum*mean)}
}

// Items returns the statistics as GDAL's metadata, for a raster of so many cells.
func (s Stats) Items(cells int64) map[string]string {
	if s.Count == 0 {
		return map[string]string{"STATISTICS_VALID_PERCENT": "0"}
	}
	text := func(v float64, digits int) string { return strconv.FormatFloat(v, 'g', digits, 64) }
	return map[string]string{
		"STATISTICS_MINIMUM":       text(s.Min, -1),
		"STATISTICS_MAXIMUM":       text(s.Max, -1),
		"STATISTICS_MEAN":          text(s.Mean, 12),
		"STATISTICS_STDDEV":        text(math.Sqrt(s.Squares/float64(s.Count)), 12),
		"STATISTICS_VALID_PERCENT": text(100*float64(s.Count)/float64(cells), 6),
	}
}
