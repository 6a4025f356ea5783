package stations_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"solatlas/solar"
	"solatlas/stations"
)

func dayOf(year, month, day int) stations.Date {
	d, _ := stations.Gregorian.Date(year, month, day)
	return d
}

// soundNetwork generates daily radiation and sunshine from 2011 on, at stations
// about 50 km apart that share most of their weather. Each has a calibration
// error of its own, of 2% or so.
func soundNetwork(seed uint64, count, years int, latitude float64) []*stations.Series {
	random := rand.New(rand.NewPCG(seed, 1))
	first, end := dayOf(2011, 1, 1), dayOf(2011+years, 1, 1)
	shared := make([]float64, end-first)
	for d := 1; d < len(shared); d++ {
		shared[d] = 0.6*shared[d-1] + 0.8*random.NormFloat64()
	}
	network := make([]*stations.Series, count)
	side := int(math.Sqrt(float64(count))) + 1
	for n := range network {
		s := &stations.Series{Station: stations.Station{
			ID: fmt.Sprint(n), Latitude: latitude + 0.4*float64(n/side), Longitude: 179 - 0.5*float64(n%side), Elevation: 400 * random.Float64(),
		}}
		gain := 1 + 0.02*random.NormFloat64()
		for d, weather := range shared {
			day := first + stations.Date(d)
			sun := solar.NewSun(s.Latitude, day.YearDay())
			fraction := max(0, min(0.95, 0.5+0.3*weather+0.15*random.NormFloat64()))
			clearness := (0.2 + 0.55*fraction) * gain * (1 + 0.04*random.NormFloat64())
			s.Rows = append(s.Rows, stations.Row{Start: day})
			s.Values[stations.Global] = append(s.Values[stations.Global], math.Round(100*clearness*sun.Extraterrestrial())/100)
			s.Values[stations.Sunshine] = append(s.Values[stations.Sunshine], math.Round(10*fraction*sun.DayLength())/10)
		}
		network[n] = s
	}
	return network
}

// monthlyRows returns the monthly means of a complete daily series.
func monthlyRows(s *stations.Series, c stations.Calendar) *stations.Series {
	means := &stations.Series{Station: s.Station}
	for i, r := range s.Rows {
		month := stations.Row{Start: r.Start, Step: stations.Monthly, Calendar: c}
		if _, _, day := c.Split(r.Start); day != 1 || i+month.Days() > len(s.Rows) {
			continue
		}
		means.Rows = append(means.Rows, month)
		for v, values := range s.Values {
			if values != nil {
				var sum float64
				for _, x := range values[i : i+month.Days()] {
					sum += x
				}
				means.Values[v] = append(means.Values[v], sum/float64(month.Days()))
			}
		}
	}
	return means
}

// scaled returns a copy whose variable v is multiplied, from day first to day
// last, by a factor that moves evenly from one value to another.
func scaled(s *stations.Series, v stations.Variable, first, last stations.Date, from, to float64) *stations.Series {
	faulty := *s
	faulty.Values[v] = slices.Clone(s.Values[v])
	for i, r := range s.Rows {
		if first <= r.Start && r.Start <= last {
			faulty.Values[v][i] *= from + (to-from)*float64(r.Start-first)/float64(last-first)
		}
	}
	return &faulty
}

// radiationOnly returns copies that have lost their weather.
func radiationOnly(network []*stations.Series) (bare []*stations.Series) {
	for _, s := range network {
		only := &stations.Series{Station: s.Station, Rows: s.Rows}
		only.Values[stations.Global] = s.Values[stations.Global]
		bare = append(bare, only)
	}
	return bare
}

func mustCheck(t testing.TB, network []*stations.Series, opts stations.CheckOptions) []stations.Report {
	t.Helper()
	reports, err := stations.Check(t.Context(), network, opts)
	if err != nil {
		t.Fatal(err)
	}
	return reports
}
