package workbench

import (
	"math"
	"slices"
	"sort"

	"solatlas/internal/calendar"
	"solatlas/models"
	"solatlas/stations"
)

// frame is the part of a station's record that has radiation, at one time step
// and in order of time. It is made again whenever it is needed, so that a large
// network's samples are never all in memory.
type frame struct {
	samples []models.Sample
	rows    []stations.Row // one for each sample
	step    stations.Step
	cut     int // the samples before it calibrate, and the rest validate
	left    int // rows with radiation that are of another step
	water   models.WaterSource

	calendar calendar.Calendar
	days     *models.Record // the daily rows, if the samples are means of them
}

// newFrame returns nil for a station without radiation.
func newFrame(series *stations.Series, skies models.Inputs, o *Options) *frame {
	if !slices.ContainsFunc(series.Values[stations.Global], func(x float64) bool { return !math.IsNaN(x) }) {
		return nil
	}
	record := models.NewRecord(series, skies, o.Turbidity)
	f := &frame{calendar: o.Calendar, samples: record.Rows, rows: slices.Clone(series.Rows), water: record.WaterFrom}
	if o.Monthly {
		f.takeMonths(record)
	}
	f.keepMainStep()
	switch {
	case f.step == stations.Normal: // normals have no earlier and later
		f.cut = len(f.samples)
	case o.Split != nil:
		f.cut = sort.Search(len(f.rows), func(i int) bool { return f.rows[i].Start >= *o.Split })
	default:
		f.cut = int(math.Round((1 - o.Holdout) * float64(len(f.samples))))
	}
	return f
}

// takeMonths replaces the days by the means of their months.
func (f *frame) takeMonths(record *models.Record) {
	given := map[calendar.Date]calendar.Calendar{}
	for _, row := range f.rows {
		if row.Step != stations.Daily {
			given[row.Start] = row.Calendar
		}
	}
	f.days, f.samples, f.rows = record, record.Months(f.calendar, models.Global), nil
	slices.SortStableFunc(f.samples, func(a, b models.Sample) int { return int(a.Start - b.Start) })
	for i := range f.samples {
		c, isGiven := given[f.samples[i].Start]
		if !isGiven {
			c = f.calendar
		}
		f.rows = append(f.rows, stations.Row{Start: f.samples[i].Start, Step: f.samples[i].Step, Calendar: c})
	}
}

// keepMainStep keeps the sunlit samples with radiation, of the step that has the most of them.
func (f *frame) keepMainStep() {
	measured := func(s *models.Sample) bool { return s.Ra > 0 && s.Has(models.Global) }
	var counts [stations.Normal + 1]int
	for i := range f.samples {
		if s := &f.samples[i]; measured(s) {
			counts[s.Step]++
			f.left++
		}
	}
	f.step = stations.Step(slices.Index(counts[:], slices.Max(counts[:])))
	f.left -= counts[f.step]
	n := 0
	for i := range f.samples {
		if s := &f.samples[i]; measured(s) && s.Step == f.step {
			f.samples[n], f.rows[n] = *s, f.rows[i]
			n++
		}
	}
	f.samples, f.rows = f.samples[:n], f.rows[:n]
}

// paired returns the samples as a model with the given inputs must see them: a
// month's mean is that of the days that have all the inputs. They match f.samples
// one for one, and a month with too few such days has no radiation.
func (f *frame) paired(in models.Inputs) []models.Sample {
	if f.days == nil || f.step != stations.Monthly {
		return f.samples
	}
	months, at := f.days.Months(f.calendar, in|models.Global), map[calendar.Date]int{}
	for i := range months {
		if months[i].Step == stations.Monthly {
			at[months[i].Start] = i
		}
	}
	samples := slices.Clone(f.samples)
	for i := range samples {
		if j, found := at[samples[i].Start]; found {
			samples[i] = months[j]
		} else {
			samples[i].Weather[stations.Global] = math.NaN()
		}
	}
	return samples
}

// recorded returns the columns that are present in more than the given share of
// the samples that have all of in.
func (f *frame) recorded(in models.Inputs, share float64) (columns models.Inputs) {
	var counts [stations.NumVariables]int
	for i := range f.samples {
		if s := &f.samples[i]; s.Has(in) {
			for v := range s.Weather {
				if !math.IsNaN(s.Weather[v]) {
					counts[v]++
				}
			}
		}
	}
	for v, n := range counts {
		if float64(n) > share*float64(counts[stations.Global]) {
			columns |= 1 << v
		}
	}
	return columns
}

func (f *frame) periodOf(i int) period {
	if i < f.cut {
		return calibration
	}
	return validation
}

// span returns the range of a period's samples.
func (f *frame) span(p period) (first, end int) {
	if p == calibration {
		return 0, f.cut
	}
	return f.cut, len(f.samples)
}

// groupOf returns, for each sample, the group that holds its middle day.
func (f *frame) groupOf(groups []calendar.Period) []uint8 {
	of := make([]uint8, len(f.rows))
	if len(groups) == 1 {
		return of
	}
	var ofMonth [12]uint8
	for g, group := range groups {
		for _, m := range group.Months {
			ofMonth[m] = uint8(g)
		}
	}
	for i, row := range f.rows {
		_, month, _ := f.calendar.Split(row.Start + calendar.Date(row.Days()/2))
		of[i] = ofMonth[month-1]
	}
	return of
}

// byMonth returns the normals, in calendar c, of a value that each sample has, and the days behind them.
func (f *frame) byMonth(c calendar.Calendar, values []float64) (mean, days [12]float64) {
	return (&stations.Series{Rows: f.rows}).Average(c, values)
}

func stepName(step stations.Step) string { return [...]string{"day", "month", "normal"}[step] }
