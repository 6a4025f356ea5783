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

// The figures are those of SciPy 1.10's curve_fit and NumPy's lstsq.
func TestSeoulMatchesSciPy(t *testing.T) {
	days := seoul(t)
	for name, want := range map[string][2][]float64{
		"cloud-exponential": {{0.244798, 1.26219}, {0.00321662, 0.0169387}},
		"bristow-campbell":  {{0.689124, 0.0184658, 2.03034}, {0.0110541, 0.00249543, 0.0780938}},
		"chen-root":         {{0.287418, -0.344621}, {0.00520428, 0.0152385}},
		"regression": {
			{-40.6531, -10.6514, 0.628458, 13.0417, 0.105052, 0.393142, -0.73257, 0.0135477, 0.462936},
			{13.9272, 3.93834, 0.116746, 0.265787, 0.0152261, 0.0423483, 0.0525452, 0.0136622, 0.0303901},
		},
	} {
		fit, err := find(t, name).Fit(days)
		if err != nil || !within(fit.Coefficients, want[0], 1e-4) || !within(fit.StdErr, want[1], 1e-4) {
			t.Errorf("%s: got %v ± %v (error %v), want %v", name, fit.Coefficients, fit.StdErr, err, want)
		}
	}
}

func TestSFLAMatchesLeastSquaresAtSeoul(t *testing.T) {
	days, worst := seoul(t), 0.0
	for _, m := range models.All() {
		exact, err := m.Fit(days)
		if err != nil {
			t.Fatal(m.Name, err)
		}
		settings := models.DefaultSFLA()
		for settings.Seed = range 5 {
			found, err := m.Search(t.Context(), days, settings)
			tally := m.Score(found.Coefficients, days)
			off := math.Abs(tally.RMSE()/exact.RMSE() - 1)
			if worst = max(worst, off); err != nil || !(off < 0.001) {
				t.Errorf("%s, seed %d: RMSE %g (error %v), want %g", m.Name, settings.Seed, tally.RMSE(), err, exact.RMSE())
			}
		}
	}
	t.Logf("the RMSE differs by %.2g%% at most", 100*worst)
}

// within reports whether each value is within a relative tolerance of the one wanted.
func within(got, want []float64, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*math.Abs(b)+1e-12 })
}
