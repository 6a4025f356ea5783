package stations_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"solatlas/stations"
)

// dailySeries returns days from first to last, with variable v given by a function.
func dailySeries(first, last stations.Date, v stations.Variable, value func(stations.Date) float64) *stations.Series {
	s := &stations.Series{Station: stations.Station{ID: "a", Latitude: 35}}
	for day := first; day <= last; day++ {
		s.Rows, s.Values[v] = append(s.Rows, stations.Row{Start: day}), append(s.Values[v], value(day))
	}
	return s
}

// normalRows returns Gregorian rows of normals.
func normalRows(v stations.Variable, values []float64) *stations.Series {
	s := &stations.Series{Station: stations.Station{ID: "a", Latitude: 35}}
	for m := range values {
		s.Rows = append(s.Rows, stations.Row{Start: dayOf(2001, m+1, 1), Step: stations.Normal})
	}
	s.Values[v] = values
	return s
}

func TestNormalsGroupDaysByEachCalendar(t *testing.T) {
	// One year, whose value is the day's number: 21 March is 80 and 20 April 110.
	s := dailySeries(dayOf(2019, 1, 1), dayOf(2019, 12, 31), stations.Global, func(d stations.Date) float64 { return float64(d.YearDay()) })
	gregorian, persian := s.Normals(stations.Gregorian), s.Normals(stations.Persian)
	if got := gregorian.Mean[stations.Global][1]; got != 45.5 || gregorian.Days[stations.Global][1] != 28 {
		t.Errorf("February is %v", got)
	}
	if got := persian.Mean[stations.Global][0]; got != 95 || !persian.Complete(stations.Global) {
		t.Errorf("Farvardin is %v", got)
	}
}

func TestNormalsPairAndNeedFifteenDays(t *testing.T) {
	s := dailySeries(dayOf(2019, 1, 1), dayOf(2019, 2, 28), stations.Global, func(d stations.Date) float64 { return float64(d.YearDay()) })
	for i := range s.Rows {
		hours := math.NaN()
		if i < 15 || i >= 45 { // 15 days of January and 14 of February
			hours = 5
		}
		s.Values[stations.Sunshine] = append(s.Values[stations.Sunshine], hours)
	}
	paired := s.Normals(stations.Gregorian, stations.Global, stations.Sunshine).Mean[stations.Global]
	if alone := s.Normals(stations.Gregorian).Mean[stations.Global]; paired[0] != 8 || !math.IsNaN(paired[1]) || alone[0] != 16 {
		t.Errorf("paired %v, alone %v", paired[:2], alone[:2])
	}
}

func TestNormalsWeighMixedStepsByDays(t *testing.T) {
	s := dailySeries(dayOf(2019, 4, 1), dayOf(2019, 4, 10), stations.Tmean, func(stations.Date) float64 { return 2 })
	s.Rows = append(s.Rows, stations.Row{Start: dayOf(2020, 4, 1), Step: stations.Monthly})
	s.Values[stations.Tmean] = append(s.Values[stations.Tmean], 6)
	if got := s.Normals(stations.Gregorian).Mean[stations.Tmean][3]; got != 5 {
		t.Errorf("got %v, want (10×2 + 30×6)/40", got)
	}
}

func TestPrecipitationNormalIsATotalOfWholeMonths(t *testing.T) {
	s := dailySeries(dayOf(2019, 4, 1), dayOf(2019, 5, 31), stations.Precipitation, func(d stations.Date) float64 {
		if d >= dayOf(2019, 5, 1) && d%3 == 0 {
			return math.NaN() // dry days left empty
		}
		return 2
	})
	if rain := s.Normals(stations.Gregorian).Mean[stations.Precipitation]; rain[3] != 60 || !math.IsNaN(rain[4]) {
		t.Errorf("April and May have %v", rain[3:5])
	}
}

func TestConvertedMonthsMatchTheDays(t *testing.T) {
	days := dailySeries(dayOf(2001, 1, 1), dayOf(2012, 12, 31), stations.Global, func(d stations.Date) float64 {
		angle := 2 * math.Pi * float64(d) / 365.2425
		return 18 - 10*math.Cos(angle+0.2) + 2*math.Sin(2*angle)
	})
	for from, to := range map[stations.Calendar]stations.Calendar{stations.Gregorian: stations.Persian, stations.Persian: stations.Gregorian} {
		want, got := days.Normals(to).Mean[stations.Global], monthlyRows(days, from).Normals(to).Mean[stations.Global]
		for m := range got {
			// Relabelling a month would be out by up to 2.
			if !(math.Abs(got[m]-want[m]) < 0.1) {
				t.Errorf("%v month %d: got %.3f, want %.3f", to, m+1, got[m], want[m])
			}
		}
	}
}

func TestConversionKeepsTheYearAndTheBounds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.OneOf(rapid.Just(0.0), rapid.Just(8.0), rapid.Float64Range(0, 8)), 12, 12).Draw(t, "cloud")
		got := normalRows(stations.Cloud, values).Normals(stations.Persian).Mean[stations.Cloud]
		if a, b := stations.Gregorian.Annual([12]float64(values)), stations.Persian.Annual(got); !(math.Abs(a-b) < 1e-6) {
			t.Fatalf("the year's total went from %v to %v", a, b)
		}
		for _, okta := range got {
			if okta < -1e-9 || okta > 8+1e-9 {
				t.Fatalf("%v leaves 0 to 8", got)
			}
		}
	})
}

func TestConversionInventsNoMonth(t *testing.T) {
	got := normalRows(stations.Global, []float64{5, 5, 5, 5, 5, math.NaN(), 5, 5, 5, 5, 5, 5}).Normals(stations.Persian).Mean[stations.Global]
	for m, x := range got {
		if overlapsJune := m == 2 || m == 3; math.IsNaN(x) != overlapsJune || math.Abs(x-5) > 1e-9 {
			t.Errorf("month %d is %v", m+1, x)
		}
	}
}

func ExampleSeries_Normals() {
	var s stations.Series
	for year, global := range []float64{9, 11} {
		january, _ := stations.Gregorian.Date(2020+year, 1, 1)
		s.Rows = append(s.Rows, stations.Row{Start: january, Step: stations.Monthly})
		s.Values[stations.Global] = append(s.Values[stations.Global], global)
	}
	n := s.Normals(stations.Gregorian)
	fmt.Println(n.Mean[stations.Global][0], "MJ/m²/day from", n.Days[stations.Global][0], "days")
	// Output: 10 MJ/m²/day from 62 days
}
