package models_test

import (
	"math"
	"testing"

	"solatlas/models"
)

func TestStatisticsOfAWorkedCase(t *testing.T) {
	// The errors are 1, −1, 2, 2; the measured values have a mean of 10 and Σ(x − 10)² = 104.
	var tally, rest models.Tally
	tally.Add(5, 4)
	tally.Add(5, 6)
	rest.Add(16, 14)
	rest.Add(18, 16)
	rest.Add(math.NaN(), 3)
	tally.Merge(rest)
	s := tally.Statistics(2)
	r := 122 / math.Sqrt(104*146)
	for name, pair := range map[string][2]float64{
		"n": {float64(s.N), 4}, "MBE": {s.MBE, 1}, "MAE": {s.MAE, 1.5}, "MSE": {s.MSE, 2.5}, "RMSE": {s.RMSE, math.Sqrt(2.5)},
		"RRMSE": {s.RRMSE, 10 * math.Sqrt(2.5)}, "MAPE": {s.MAPE, 25 * (1.0/4 + 1.0/6 + 2.0/14 + 2.0/16)}, "SEE": {s.SEE, math.Sqrt(5)},
		"total": {s.TotalError, 10}, "CRM": {s.CRM, -0.1}, "r": {s.R, r}, "R2": {s.R2, r * r}, "NSE": {s.NSE, 1 - 10.0/104},
		"t": {s.T, math.Sqrt2}, "critical t": {s.TCritical, 3.182446},
	} {
		if !(math.Abs(pair[0]-pair[1]) < 1e-6) {
			t.Errorf("%s is %g, want %g", name, pair[0], pair[1])
		}
	}
}

func TestUndefinedStatisticsAreNaN(t *testing.T) {
	var tally models.Tally
	if s := tally.Statistics(0); !math.IsNaN(s.RMSE) || !math.IsNaN(s.TCritical) {
		t.Errorf("no values give %+v", s)
	}
	for range 7 {
		tally.Add(0.3, 0.1)
	}
	if s := tally.Statistics(7); !math.IsNaN(s.R) || !math.IsNaN(s.NSE) || !math.IsNaN(s.T) || !math.IsNaN(s.SEE) {
		t.Errorf("constant values give %+v", s)
	}
}
