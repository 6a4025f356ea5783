package regional

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"solatlas/stations"
)

// covariate is a Covariate without gaps, scaled to a spread of 1.
type covariate struct {
	Name  string        `json:"name"`
	Bands []*packedGrid `json:"bands"`
}

func newCovariate(c Covariate, sites []stations.Station, cal stations.Calendar) (covariate, error) {
	if len(c.Bands) != 1 && len(c.Bands) != 12 {
		return covariate{}, fmt.Errorf("it has %d bands; give one for the year, or twelve for the months", len(c.Bands))
	}
	var bands []*Grid
	positive := true
	for i := range c.Bands {
		band := &c.Bands[i]
		if err := band.check(); err != nil {
			return covariate{}, err
		}
		if band.Width != c.Bands[0].Width || band.Height != c.Bands[0].Height {
			return covariate{}, errors.New("its bands differ in size")
		}
		if n := covered(band, sites, true); 2*n < len(sites) {
			return covariate{}, fmt.Errorf("band %d has values at only %d of the %d stations; it must cover half of them at least", i+1, n, len(sites))
		}
		bands = append(bands, band.filled())
		positive = positive && slices.Min(bands[i].Values) >= 0
	}
	if len(bands) == 12 && cal != stations.Gregorian {
		bands = inCalendar(bands, cal)
	}
	// A positive layer is taken relative to each month's mean, since radiation
	// varies in proportion to its level.
	var variance float64
	for _, band := range bands {
		variance += centre(band, positive) / float64(len(bands))
	}
	if variance == 0 {
		return covariate{}, errors.New("it has the same value everywhere")
	}
	ready, scale := covariate{Name: c.Name}, float32(1/math.Sqrt(variance))
	for _, band := range bands {
		for i := range band.Values {
			band.Values[i] *= scale
		}
		ready.Bands = append(ready.Bands, pack(band, 1.0/256))
	}
	return ready, nil
}

// inCalendar returns the months of a calendar, each the mean over its days of Gregorian months.
func inCalendar(gregorian []*Grid, cal stations.Calendar) []*Grid {
	var source []*Grid // for each day of the year
	for m, month := range stations.Gregorian.Months() {
		source = append(source, slices.Repeat(gregorian[m:m+1], month.Count)...)
	}
	bands := make([]*Grid, 12)
	for m := range bands {
		bands[m] = gregorian[0].blank()
		days := monthSpan(cal, m)
		for day := range days.Count {
			for i, v := range source[days.Day(day)-1].Values {
				bands[m].Values[i] += v / float32(days.Count)
			}
		}
	}
	return bands
}

// centre turns a grid into its departures from its mean, relative ones if so
// asked, and returns their variance.
func centre(g *Grid, relative bool) (variance float64) {
	var mean float64
	for _, v := range g.Values {
		mean += float64(v)
	}
	mean /= float64(len(g.Values))
	unit := 1.0
	if relative && mean > 0 {
		unit = mean
	}
	for i, v := range g.Values {
		d := (float64(v) - mean) / unit
		g.Values[i], variance = float32(d), variance+d*d/float64(len(g.Values))
	}
	return variance
}
