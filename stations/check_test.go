package stations_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"solatlas/stations"
)

type cells = map[stations.Variable]float64

// rowsOn returns a series whose rows all fall on one date.
func rowsOn(at stations.Station, row stations.Row, rows ...cells) *stations.Series {
	s := &stations.Series{Station: at}
	for i, values := range rows {
		s.Rows = append(s.Rows, row)
		for v, x := range values {
			if s.Values[v] == nil {
				s.Values[v] = slices.Repeat([]float64{math.NaN()}, len(rows))
			}
			s.Values[v][i] = x
		}
	}
	return s
}

func findingsOf(t *testing.T, s *stations.Series, rules stations.Rules) string {
	var lines []string
	for _, f := range mustCheck(t, []*stations.Series{s}, stations.CheckOptions{Rules: rules})[0].Findings {
		lines = append(lines, fmt.Sprint(f.Variable, " ", f.Rule, " ", f.Action))
	}
	return strings.Join(lines, "; ")
}

func TestRulesForOneRow(t *testing.T) {
	const global, sunshine, cloud = stations.Global, stations.Sunshine, stations.Cloud
	// FAO-56 gives Ra = 32.2 and N = 11.7 for 20° S on 3 September.
	south, day := stations.Station{Latitude: -20}, stations.Row{Start: dayOf(2019, 9, 3)}
	month := stations.Row{Start: dayOf(2019, 9, 1), Step: stations.Monthly}
	polar, night := stations.Station{Latitude: 78}, stations.Row{Start: dayOf(2019, 12, 21)}
	for _, c := range []struct {
		at     stations.Station
		row    stations.Row
		values cells
		want   string
	}{
		{south, day, cells{global: 25, sunshine: 11.8, stations.RH: 101}, ""},
		{south, day, cells{global: 32.3}, "global above-ra dropped"},
		{south, day, cells{global: 31}, "global clearness dropped"},
		{south, day, cells{global: 0.9}, "global below-minimum dropped"},
		{south, day, cells{global: 1}, ""},
		{south, day, cells{sunshine: 12}, "sunshine above-day-length dropped"},
		{stations.Station{Latitude: -20, Elevation: 3000}, day, cells{sunshine: 12}, ""},
		{south, day, cells{global: 10, stations.Diffuse: 12}, "diffuse above-global dropped"},
		{south, day, cells{stations.Tmax: 10, stations.Tmin: 12}, "tmax temperature-order dropped; tmin temperature-order dropped"},
		{south, day, cells{stations.Tmax: 10, stations.Dewpoint: 15}, "dewpoint temperature-order dropped"},
		{south, day, cells{stations.RH: 120, stations.Wind: -1}, "rh range dropped; wind range dropped"},
		{south, day, cells{stations.Precipitation: 3000}, "precipitation range dropped"},
		{south, month, cells{stations.Precipitation: 3000}, ""},
		{south, day, cells{global: 4, sunshine: 11}, "global against-sunshine dropped"},
		{south, day, cells{global: 24, sunshine: 0, cloud: 8}, "global against-sunshine dropped"},
		{south, day, cells{global: 24, sunshine: 0, cloud: 0}, "sunshine against-cloud dropped"},
		{south, day, cells{global: 24, sunshine: 0}, "global against-sunshine flagged"},
		{south, day, cells{global: 4, cloud: 0}, "global against-cloud flagged"},
		{south, day, cells{global: 26, stations.Precipitation: 40}, "global against-rain flagged"},
		{south, day, cells{global: 26, stations.Precipitation: 40, sunshine: 11}, ""},
		{south, month, cells{global: 30}, "global clearness dropped"},
		{south, month, cells{global: 2}, "global clearness dropped"},
		{polar, night, cells{global: 0, sunshine: 0}, ""},
		{polar, night, cells{global: 0.1}, ""},
		{polar, night, cells{global: 3, sunshine: 2}, "global above-ra dropped; sunshine above-day-length dropped"},
	} {
		s := rowsOn(c.at, c.row, c.values)
		if got := findingsOf(t, s, stations.AllRules); got != c.want {
			t.Errorf("%v: got %q, want %q", c.values, got, c.want)
		}
		if got := findingsOf(t, s, stations.NoRules); got != "" {
			t.Errorf("%v with no rules: %q", c.values, got)
		}
	}
}

func TestDuplicateDates(t *testing.T) {
	s := rowsOn(stations.Station{}, stations.Row{Start: dayOf(2019, 9, 3)},
		cells{stations.Global: 20, stations.RH: 50}, cells{stations.Global: 20, stations.RH: 60, stations.Wind: 3})
	clean := mustCheck(t, []*stations.Series{s}, stations.CheckOptions{})[0].Clean
	if len(clean.Rows) != 1 || clean.Value(stations.Global, 0) != 20 || clean.Value(stations.Wind, 0) != 3 || clean.Count(stations.RH) != 0 {
		t.Errorf("got %v", clean.Values)
	}
	if got, want := findingsOf(t, s, stations.PhysicalRules), "global duplicate dropped; rh duplicate dropped; rh duplicate dropped"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestStuckValues(t *testing.T) {
	first := dayOf(2019, 1, 1)
	// varied has a run of some days from 1 June, among values that seldom repeat.
	varied := func(v stations.Variable, x float64, days stations.Date) *stations.Series {
		return dailySeries(first, first+364, v, func(d stations.Date) float64 {
			if d >= first+151 && d < first+151+days {
				return x
			}
			return 5 + math.Sin(float64(d))
		})
	}
	tropical := dailySeries(first, first+364, stations.Tmax, func(d stations.Date) float64 { return float64(30 + d*d/997%7/5) })
	for name, c := range map[string]struct {
		s    *stations.Series
		want int
	}{
		"radiation":             {varied(stations.Global, 7.25, 6), 6},
		"three equal days":      {varied(stations.Global, 7.25, 3), 0},
		"temperature":           {varied(stations.Tmax, 21, 10), 10},
		"calm":                  {varied(stations.Wind, 0, 30), 0},
		"a sunless month":       {varied(stations.Sunshine, 0, 30), 0},
		"a sunless summer":      {varied(stations.Sunshine, 0, 80), 80},
		"steady, whole degrees": {tropical, 0},
	} {
		if got := strings.Count(findingsOf(t, c.s, stations.AllRules), "stuck dropped"); got != c.want {
			t.Errorf("%s: %d values are stuck, want %d", name, got, c.want)
		}
	}
}

// arbitrarySeries draws rows of mixed steps, with gaps and repeats, and values that may be anything.
func arbitrarySeries(t *rapid.T) *stations.Series {
	s := &stations.Series{Station: stations.Station{
		Latitude: rapid.Float64Range(-90, 90).Draw(t, "latitude"), Elevation: rapid.Float64Range(-400, 6000).Draw(t, "elevation"),
	}}
	day, step := dayOf(2000, 1, 1), stations.Step(rapid.IntRange(0, 3).Draw(t, "step"))
	for range rapid.SampledFrom([]int{0, 1, 5, 40, 150}).Draw(t, "rows") {
		row := stations.Row{Start: day, Step: step}
		if step > stations.Normal {
			row.Step = stations.Step(rapid.IntRange(0, 2).Draw(t, "mixed"))
		}
		if _, _, d := stations.Gregorian.Split(day); d != 1 {
			row.Step = stations.Daily
		}
		s.Rows, day = append(s.Rows, row), day+stations.Date(row.Days()*min(1, rapid.IntRange(0, 20).Draw(t, "advance")))
	}
	value := rapid.OneOf(rapid.Float64Range(0, 12), rapid.Float64Range(3, 25), rapid.SampledFrom([]float64{0, math.NaN(), -5, 1e300, 8}))
	for _, v := range []stations.Variable{stations.Global, stations.Sunshine, stations.Cloud, stations.Tmax, stations.Tmin} {
		if rapid.IntRange(0, 3).Draw(t, "recorded") > 0 {
			s.Values[v] = rapid.SliceOfN(value, len(s.Rows), len(s.Rows)).Draw(t, v.String())
		}
	}
	return s
}

func TestCheckAccountsForEveryValueAndChangesNoInput(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		network := rapid.SliceOfN(rapid.Custom(arbitrarySeries), 0, 5).Draw(rt, "network")
		var before []string
		for _, s := range network {
			before = append(before, fmt.Sprint(*s))
		}
		for i, r := range mustCheck(t, network, stations.CheckOptions{Correct: rapid.Bool().Draw(rt, "correct")}) {
			if fmt.Sprint(*network[i]) != before[i] {
				rt.Fatal("the input changed")
			}
			for v := range stations.NumVariables {
				if lost := r.Raw.Count(v) - r.Clean.Count(v); lost != r.Count(v, stations.Dropped) {
					rt.Fatalf("%v lost %d values, but %d are reported", v, lost, r.Count(v, stations.Dropped))
				}
			}
		}
	})
}

func BenchmarkCheck(b *testing.B) {
	network := soundNetwork(1, 2000, 14, 30) // ten million rows
	for _, s := range network {
		for v := stations.Tmax; v < stations.NumVariables; v++ {
			s.Values[v] = s.Values[stations.Sunshine]
		}
		s.Values[stations.Tmax], s.Values[stations.Pressure], s.Values[stations.Cloud] = s.Values[stations.Global], nil, nil
		s.Values[stations.Tmin] = nil
	}
	b.ReportAllocs()
	for b.Loop() {
		mustCheck(b, network, stations.CheckOptions{})
	}
}
