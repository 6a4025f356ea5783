package models_test

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"solatlas/internal/testenv"
	"solatlas/models"
	"solatlas/stations"
)

const bothSkies = models.ClearSky | models.ClearSky2006

func readCountry(t testing.TB, country string) []*stations.Series {
	t.Helper()
	in, err := stations.Read(t.Context(), stations.ReadOptions{
		Stations: testenv.Data(t, country+"/stations.csv"),
		Records:  []string{testenv.Data(t, country+"/records.csv")},
	})
	if err != nil {
		t.Fatal(err)
	}
	return in.Series
}

// seoul returns the days at Seoul on which every column but precipitation is present.
func seoul(t *testing.T) []models.Sample {
	t.Helper()
	all := readCountry(t, "korea")
	series := all[slices.IndexFunc(all, func(s *stations.Series) bool { return s.ID == "108" })]
	var days []models.Sample
	for i, day := range models.NewRecord(series, bothSkies, 0).Rows {
		complete := true
		for v := range stations.Precipitation {
			complete = complete && (v == stations.Diffuse || !math.IsNaN(series.Value(v, i)))
		}
		if complete {
			days = append(days, day)
		}
	}
	return days
}

func find(t testing.TB, name string) *models.Model {
	t.Helper()
	m, err := models.Find(name)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// The file comes from an independent implementation.
func TestSeoulMatchesTheReference(t *testing.T) {
	days := seoul(t)
	text, err := os.ReadFile("testdata/seoul_fits.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != 12 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		m := find(t, row[0])
		fit, err := m.Fit(days)
		if err != nil {
			t.Fatal(m.Name, err)
		}
		tally := m.Score(fit.Coefficients, days)
		got := slices.Concat([]float64{float64(fit.N)}, fit.Coefficients, []float64{fit.RMSE(), tally.Statistics(0).MBE})
		for i, word := range strings.Fields(strings.Join(row[1:], " ")) {
			want, err := strconv.ParseFloat(word, 64)
			tolerance := 1e-5 * math.Abs(want)
			if i == len(got)-1 {
				tolerance = 1e-5 // the bias is printed to five decimals
			}
			if err != nil || !(math.Abs(got[i]-want) <= tolerance) {
				t.Errorf("%s: got %v, want %v", m.Name, got, row[1:])
			}
		}
	}
}
