package models_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"solatlas/models"
	"solatlas/solar"
	"solatlas/stations"
)

func TestMeansPairRadiationWithItsPredictors(t *testing.T) {
	series := madeUpSeries(45, 59, 1)
	var ra float64
	for i := range series.Rows {
		global, sunshine := 5.0, 4.0
		switch {
		case i < 5:
			global, sunshine = math.NaN(), 0
		case i < 10 || i >= 45: // February keeps 14 days
			global, sunshine = 1, math.NaN()
		case i < 31:
			ra += solar.NewSun(45, i+1).Extraterrestrial() / 21
		}
		series.Values[stations.Global] = append(series.Values[stations.Global], global)
		series.Values[stations.Sunshine][i] = sunshine
	}
	record, paired := models.NewRecord(series, bothSkies, 0), models.Global|models.Sunshine
	months, normals := record.Months(stations.Gregorian, paired), record.Normals(stations.Gregorian, paired)
	if len(months) != 1 || normals[1].Days != 0 || !math.IsNaN(normals[1].Global()) {
		t.Fatalf("%d months, and a February of %+v", len(months), normals[1])
	}
	for _, s := range []models.Sample{months[0], normals[0]} {
		if got := []float64{s.Days, s.Global(), s.Fraction * s.DayLength, s.Ra}; !within(got, []float64{21, 5, 4, ra}, 1e-12) {
			t.Errorf("January has %v", got)
		}
	}
	// Dey ends on 19 January 2021, and has 9 paired days; Bahman has 26.
	if persian := record.Months(stations.Persian, paired); len(persian) != 1 || persian[0].Days != 26 || persian[0].Start.String() != "2021-01-20" {
		t.Errorf("the Solar Hijri months are %+v", persian)
	}
}

// A map's cell and a station with the same climate must give the same radiation.
func TestAlmanacAgreesWithAStationsNormals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.SampledFrom(models.All()).Draw(t, "model")
		series := madeUpSeries(float64(rapid.IntRange(-899, 899).Draw(t, "latitude"))/10, 365, rapid.Uint64().Draw(t, "seed"))
		normals := models.NewRecord(series, m.Inputs, 0.02).Normals(stations.Gregorian, m.Inputs)
		var climate models.Climate
		for month, s := range normals {
			climate.Fraction[month], climate.LnWater[month] = s.Fraction, math.Log(s.Water)
			for v, x := range s.Weather {
				climate.Weather[v][month] = x
			}
		}
		var cell [12]models.Sample
		m.Almanac(stations.Gregorian, 0.02).Samples(series.Latitude, series.Elevation, &climate, &cell)
		for month := range cell {
			c := truths[m.Name].c
			// The station's water changes from day to day, and the cell's does not.
			if got, want := m.Estimate(c, &cell[month]), m.Estimate(c, &normals[month]); !(math.Abs(got-want) <= 0.01*want+0.05) {
				t.Fatalf("month %d: the cell has %g and the station %g", month+1, got, want)
			}
		}
	})
}

func TestWaterTakesTheBestSource(t *testing.T) {
	series := madeUpSeries(0, 1, 1)
	series.Elevation = 0
	series.Values = [stations.NumVariables][]float64{stations.Dewpoint: {10}, stations.RH: {50}, stations.Tmean: {20}, stations.Tmin: {0}}
	for _, c := range []struct {
		water  float64 // Leckner's formula, worked apart from this code
		source models.WaterSource
		remove stations.Variable
	}{
		{2.1151, models.FromDewpoint, stations.Dewpoint},
		{1.9616, models.FromHumidity, stations.RH},
		{1.0885, models.FromTemperature, stations.Tmin},
		{2.5500, models.FromTemperature, stations.Tmean},
		{4.5, models.FromElevation, stations.Tmean},
	} {
		if r := models.NewRecord(series, 0, 0); r.WaterFrom != c.source || math.Abs(r.Rows[0].Water-c.water) > 0.0001 {
			t.Errorf("%g cm from %v, want %g from %v", r.Rows[0].Water, r.WaterFrom, c.water, c.source)
		}
		series.Values[c.remove] = nil
	}
}

func TestADayWithoutHumidityTakesItsSeasonsWater(t *testing.T) {
	series := madeUpSeries(30, 3, 1)
	series.Values = [stations.NumVariables][]float64{stations.Dewpoint: {-20, math.NaN(), -20}}
	if days := models.NewRecord(series, 0, 0).Rows; days[1].Water != days[0].Water {
		t.Errorf("%g cm between two days of %g", days[1].Water, days[0].Water)
	}
}

func BenchmarkAlmanac(b *testing.B) {
	m := find(b, "hybrid")
	almanac, c := m.Almanac(stations.Gregorian, 0), m.Presets[0].Values
	var climate models.Climate
	var months [12]models.Sample
	for b.Loop() {
		almanac.Samples(32.1, 1234, &climate, &months)
		for i := range months {
			m.Estimate(c, &months[i])
		}
	}
}
