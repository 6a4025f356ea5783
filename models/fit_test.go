package models_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"solatlas/models"
	"solatlas/solar"
	"solatlas/stations"
)

// madeUpSeries returns days of random weather from 1 January 2021, without radiation.
func madeUpSeries(latitude float64, days int, seed uint64) *stations.Series {
	random := rand.New(rand.NewPCG(seed, 0))
	s := &stations.Series{Station: stations.Station{ID: "A", Latitude: latitude, Elevation: 800}}
	first, _ := stations.Gregorian.Date(2021, 1, 1)
	for day := first; len(s.Rows) < days; day++ {
		s.Rows = append(s.Rows, stations.Row{Start: day})
		add := func(v stations.Variable, low, high float64) float64 {
			s.Values[v] = append(s.Values[v], math.Round(10*(low+(high-low)*random.Float64()))/10)
			return s.Values[v][len(s.Rows)-1]
		}
		tmin := add(stations.Tmin, -5, 20)
		add(stations.Tmax, tmin+1, tmin+20)
		add(stations.Dewpoint, tmin-8, tmin)
		add(stations.Tground, tmin, tmin+15)
		add(stations.Sunshine, 0, 0.9*solar.NewSun(latitude, day.YearDay()).DayLength())
		add(stations.RH, 20, 95)
		add(stations.Cloud, 0, 8)
		add(stations.Pressure, 905, 935)
	}
	return s
}

// The formulas are written out again here, with coefficients to recover.
var truths = map[string]struct {
	c  []float64
	rs func(s *models.Sample, tmax, tmin, rh, cloud float64) float64
}{
	"hybrid": {[]float64{0.39, 0.52, 0.31, 0.32, 0.4}, func(s *models.Sample, _, _, _, _ float64) float64 {
		return (0.39+0.52*s.Fraction)*s.Hb + (0.31+0.32*s.Fraction)*s.Hd + 0.4
	}},
	"hybrid-2006": {[]float64{0.25, 1.15, -0.4}, func(s *models.Sample, _, _, _, _ float64) float64 {
		u := min(1, s.Weather[stations.Sunshine]/s.Bright)
		return s.Clear2006 * (0.25 + 1.15*u - 0.4*u*u)
	}},
	"angstrom-prescott": {[]float64{0.22, 0.53}, func(s *models.Sample, _, _, _, _ float64) float64 {
		return s.Ra * (0.22 + 0.53*s.Weather[stations.Sunshine]/s.DayLength)
	}},
	"sunshine-quadratic": {[]float64{0.11, 0.97, -0.44}, func(s *models.Sample, _, _, _, _ float64) float64 {
		return s.Ra * (0.11 + 0.97*s.Fraction - 0.44*s.Fraction*s.Fraction)
	}},
	"garg-garg": {[]float64{0.27, 0.43, -0.0028}, func(s *models.Sample, tmax, tmin, rh, _ float64) float64 {
		t := (tmax + tmin) / 2
		return s.Ra * (0.27 + 0.43*s.Fraction - 0.0028*rh/100*(4.7923+0.3647*t+0.0055*t*t+0.0003*t*t*t))
	}},
	"cloud-quadratic": {[]float64{-0.0056, -0.0157, 0.71}, func(s *models.Sample, _, _, _, cloud float64) float64 {
		return s.Ra * (-0.0056*cloud*cloud - 0.0157*cloud + 0.71)
	}},
	"cloud-exponential": {[]float64{0.2, 1.4}, func(s *models.Sample, _, _, _, cloud float64) float64 {
		return s.Ra * (1 - 0.2*math.Exp(1.4*cloud/8))
	}},
	"hargreaves-samani": {[]float64{0.17}, func(s *models.Sample, tmax, tmin, _, _ float64) float64 {
		return 0.17 * s.Ra * math.Sqrt(tmax-tmin)
	}},
	"hunt": {[]float64{0.16, -1.1}, func(s *models.Sample, tmax, tmin, _, _ float64) float64 {
		return 0.16*s.Ra*math.Sqrt(tmax-tmin) - 1.1
	}},
	"chen-log": {[]float64{0.2, 0.1}, func(s *models.Sample, tmax, tmin, _, _ float64) float64 {
		return s.Ra * (0.2*math.Log(tmax-tmin) + 0.1)
	}},
	"chen-root": {[]float64{0.18, -0.05}, func(s *models.Sample, tmax, tmin, _, _ float64) float64 {
		return s.Ra * (0.18*math.Sqrt(tmax-tmin) - 0.05)
	}},
	"tmax-tmin": {[]float64{0.03, -0.025, 2}, func(s *models.Sample, tmax, tmin, _, _ float64) float64 {
		return s.Ra*(0.03*tmax-0.025*tmin) + 2
	}},
	"tmax": {[]float64{0.21, 0.45, -0.68}, func(s *models.Sample, tmax, _, _, _ float64) float64 {
		return 0.21*tmax + 0.45*s.Ra - 0.68
	}},
	"bristow-campbell": {[]float64{0.75, 0.007, 2.4}, func(s *models.Sample, tmax, tmin, _, _ float64) float64 {
		return s.Ra * 0.75 * (1 - math.Exp(-0.007*math.Pow(tmax-tmin, 2.4)))
	}},
	"mubiru": {[]float64{0.85, -0.006}, func(s *models.Sample, _, _, rh, _ float64) float64 { return s.Ra * (0.85 - 0.006*rh) }},
	"chen-li": {[]float64{0.27, 0.5, -0.003, 0.004, -0.001}, func(s *models.Sample, tmax, tmin, rh, _ float64) float64 {
		return s.Ra * (0.27 + 0.5*s.Fraction - 0.003*tmin + 0.004*tmax - 0.001*rh)
	}},
	"regression": {[]float64{-40, 3, 0.4, 12, -0.02, 0.1, -0.2, 0.04, 0.15}, func(s *models.Sample, tmax, _, rh, _ float64) float64 {
		w := s.Weather
		return -40 + 3*s.SinDeclination + 0.4*s.Ra + 12*s.Fraction - 0.02*rh + 0.1*tmax -
			0.2*w[stations.Dewpoint] + 0.04*w[stations.Pressure] + 0.15*w[stations.Tground]
	}},
}

// generated returns two years of samples whose radiation follows a model exactly.
func generated(name string) []models.Sample {
	days := models.NewRecord(madeUpSeries(-33, 730, 1), bothSkies, 0).Rows
	for i := range days {
		w := &days[i].Weather
		w[stations.Global] = truths[name].rs(&days[i], w[stations.Tmax], w[stations.Tmin], w[stations.RH], w[stations.Cloud])
	}
	return days
}

func TestBothOptimizersRecoverKnownCoefficients(t *testing.T) {
	for _, m := range models.All() {
		days, want := generated(m.Name), truths[m.Name].c
		if fit, err := m.Fit(days); err != nil || !within(fit.Coefficients, want, 1e-6) {
			t.Errorf("%s by least squares: got %v (error %v), want %v", m.Name, fit.Coefficients, err, want)
		}
		if fit, err := m.Search(t.Context(), days, models.DefaultSFLA()); err != nil || !within(fit.Coefficients, want, 1e-5) {
			t.Errorf("%s by SFLA: got %v (error %v), want %v", m.Name, fit.Coefficients, err, want)
		}
	}
}

func TestGradientIsTheSlopeOfPredict(t *testing.T) {
	days := generated("hunt")
	rapid.Check(t, func(t *rapid.T) {
		m := rapid.SampledFrom(models.All()).Draw(t, "model")
		day, c := &days[rapid.IntRange(0, len(days)-1).Draw(t, "day")], truths[m.Name].c
		gradient := make([]float64, len(c))
		if value := m.Gradient(c, day, gradient); value != m.Predict(c, day) {
			t.Fatalf("Gradient returns %g, and Predict %g", value, m.Predict(c, day))
		}
		for j := range c {
			const step = 1e-6
			up, down := slices.Clone(c), slices.Clone(c)
			up[j], down[j] = c[j]+step, c[j]-step
			if slope := (m.Predict(up, day) - m.Predict(down, day)) / (2 * step); math.Abs(slope-gradient[j]) > 1e-5*(1+math.Abs(slope)) {
				t.Fatalf("coefficient %d has the gradient %g and the slope %g", j, gradient[j], slope)
			}
		}
	})
}

func TestAMissingInputGivesNoValueAndNoWeight(t *testing.T) {
	for _, m := range models.All() {
		for _, v := range m.Inputs.Variables() {
			series := madeUpSeries(40, 1, 1)
			series.Values[v] = nil
			if v == stations.Tmean {
				series.Values[stations.Tmin] = nil
			}
			day := &models.NewRecord(series, bothSkies, 0).Rows[0]
			day.Weather[stations.Global] = 5
			if got := m.Estimate(truths[m.Name].c, day); !math.IsNaN(got) || m.Usable(day) {
				t.Errorf("%s without %v gives %g", m.Name, v, got)
			}
		}
	}
}

func TestFailuresAreReportedWithoutNumbers(t *testing.T) {
	overcast := generated("cloud-quadratic")
	for i := range overcast {
		overcast[i].Weather[stations.Cloud] = 8
	}
	hasty := models.DefaultSFLA()
	hasty.Rounds = 1
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	check := func(want error) func(models.Fit, error) {
		return func(fit models.Fit, err error) {
			t.Helper()
			if !errors.Is(err, want) || fit.Coefficients != nil {
				t.Errorf("got %v and the error %v, want %v", fit.Coefficients, err, want)
			}
		}
	}
	for _, m := range []*models.Model{find(t, "cloud-quadratic"), find(t, "cloud-exponential")} {
		days := generated(m.Name)
		check(models.ErrSingular)(m.Fit(overcast))
		check(models.ErrSingular)(m.Search(t.Context(), overcast, models.DefaultSFLA()))
		check(models.ErrTooFew)(m.Fit(nil))
		check(models.ErrTooFew)(m.Fit(days[:len(m.Coefficients)]))
		check(models.ErrUnconverged)(m.Search(t.Context(), days, hasty))
		check(context.Canceled)(m.Search(cancelled, days, models.DefaultSFLA()))
	}
}

func TestACoefficientOnItsBoundHasNoStandardError(t *testing.T) {
	days := generated("hunt")
	for i := range days {
		w := &days[i].Weather
		w[stations.Global] = days[i].Ra * 0.035 * (w[stations.Tmax] - w[stations.Tmin]) // never levels off
	}
	fit, err := find(t, "bristow-campbell").Fit(days)
	if err != nil || fit.Coefficients[0] != 1 || !math.IsNaN(fit.StdErr[0]) || !(fit.StdErr[1] > 0) {
		t.Errorf("got %v ± %v, error %v", fit.Coefficients, fit.StdErr, err)
	}
}

func TestRegressionAdaptsToTheColumns(t *testing.T) {
	m, err := find(t, "regression").For(models.Sunshine | models.Tmax | models.Cloud)
	if err != nil || m.Formula != "b0 + b1 sin δ + b2 Ra + b3 s + b4 Tmax" {
		t.Fatalf("got %+v, error %v", m, err)
	}
	if again, err := models.Restore(m.Name, m.CoefficientNames()); err != nil || again.Formula != m.Formula {
		t.Errorf("restored %+v, error %v", again, err)
	}
	if _, err := models.Restore("regression", []string{"intercept", "wind"}); err == nil {
		t.Error("an unknown predictor was restored")
	}
	if _, err := find(t, "chen-li").For(models.Sunshine | models.Tmax); err == nil || err.Error() != "the records have no tmin or rh" {
		t.Errorf("got the error %v", err)
	}
}

func TestPresetsFitTheirModels(t *testing.T) {
	for _, m := range models.All() {
		for _, p := range m.Presets {
			if !slices.EqualFunc(p.Values, m.Coefficients, func(x float64, c models.Coefficient) bool { return c.Min < x && x < c.Max }) {
				t.Errorf("%s of %s is %v, for %v", p.Name, m.Name, p.Values, m.Coefficients)
			}
		}
	}
	curved := find(t, "hybrid-2006")
	daily, _ := curved.Preset("daily")
	if !curved.Suits(daily, stations.Daily) || curved.Suits(daily, stations.Normal) || !find(t, "hybrid").Suits(daily, stations.Normal) {
		t.Error("daily coefficients must suit days, and monthly means only if the model is straight")
	}
}

// FAO-56, example 10: Rio de Janeiro on 15 May.
func ExampleModel_Estimate() {
	day, _ := stations.Gregorian.Date(2021, 5, 15)
	series := &stations.Series{Station: stations.Station{Latitude: -22.9}, Rows: []stations.Row{{Start: day}}}
	series.Values[stations.Sunshine] = []float64{7.1}

	m, _ := models.Find("angstrom-prescott")
	fao, _ := m.Preset("fao")
	record := models.NewRecord(series, m.Inputs, 0)
	fmt.Printf("%.1f MJ/m²\n", m.Estimate(fao.Values, &record.Rows[0]))
	// Output: 14.5 MJ/m²
}
