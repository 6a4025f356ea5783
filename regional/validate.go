package regional

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"solatlas/interp"
	"solatlas/models"
	"solatlas/stations"
)

// ErrTooFewStations says that the records cannot be cross-validated.
var ErrTooFewStations = errors.New("cross-validation needs two stations with radiation in all twelve months")

// Trial says how a model is cross-validated. The zero value leaves out one
// station at a time, and scores it against the records that are fitted.
type Trial struct {
	Folds int
	// Truth, if set, holds the records to score against. They should have lost
	// only their impossible values, so that quality control cannot improve the
	// score by dropping what the model misses.
	Truth []*stations.Series
	// Screen, if set, returns the checked records of the network without the
	// stations whose ids are given, so that these have no part even in the quality
	// control of the others. It may return the very series that it has not changed.
	Screen func(ctx context.Context, without map[string]bool) ([]*stations.Series, error)
	// Progress, if set, is told of each fold that is done.
	Progress func(done, total int)
}

// Validate cross-validates Fit. It deals the stations that have radiation in
// all twelve months into folds, in order of id, and fits without each fold in
// turn. A left-out station gives nothing: no radiation, no weather, no part in
// any choice.
func Validate(ctx context.Context, series []*stations.Series, o Options, t Trial) (*Validation, error) {
	if t.Truth == nil {
		t.Truth = series
	}
	results := testStations(t.Truth, o.Calendar)
	if len(results) < 2 {
		return nil, fmt.Errorf("%w, and the records have %d", ErrTooFewStations, len(results))
	}
	s, err := newStudy(series, o)
	if err != nil {
		return nil, err
	}
	all, err := s.observeAll(ctx, series)
	if err != nil {
		return nil, err
	}
	v := &validator{Trial: t, whole: newNetwork(s, all), series: map[string]*stations.Series{}, observed: map[string]*observed{}}
	for _, one := range series {
		v.series[one.ID] = one
	}
	for _, one := range all {
		v.observed[one.ID] = one
	}
	if v.Folds < 2 || v.Folds > len(results) {
		v.Folds = len(results)
	}
	if err := each(ctx, v.Folds, func(k int) error { return v.runFold(ctx, k, results) }); err != nil {
		return nil, err
	}
	validation := newValidation(results, v.Folds, o.Calendar)
	validation.scoreScreened(testStations(series, o.Calendar), o.Calendar)
	return validation, nil
}

// testStations returns, in order of id, the stations that have radiation in all
// twelve months, each with 40% of the record of the network's fullest month.
func testStations(truth []*stations.Series, c stations.Calendar) []StationResult {
	daily := slices.ContainsFunc(truth, func(s *stations.Series) bool {
		return s.Values[stations.Global] != nil && slices.ContainsFunc(s.Rows, func(r stations.Row) bool { return r.Step == stations.Daily })
	})
	var results []StationResult
	var least []float64
	var fullest float64
	for _, s := range truth {
		r := StationResult{Station: s.Station}
		var counts [12]float64
		r.Measured, counts = s.Average(c, s.Values[stations.Global])
		for m, month := range c.Months() {
			if !daily {
				counts[m] = math.Round(counts[m] / month.Days)
			}
			fullest = max(fullest, counts[m])
			if ra, _ := monthSpan(c, m).Mean(s.Latitude); ra < darkRa && math.IsNaN(r.Measured[m]) {
				r.Measured[m], counts[m] = 0, math.Inf(1) // few record the polar night
			}
		}
		if countKnown(r.Measured) == 12 && c.Annual(r.Measured) > 0 {
			results, least = append(results, r), append(least, slices.Min(counts[:]))
		}
	}
	var kept []StationResult
	for i, r := range results {
		if 5*least[i] >= 2*fullest {
			kept = append(kept, r)
		}
	}
	slices.SortStableFunc(kept, func(a, b StationResult) int { return compareIDs(a.ID, b.ID) })
	return kept
}

// validator runs the folds of a Trial.
type validator struct {
	Trial
	whole    *network
	series   map[string]*stations.Series
	observed map[string]*observed

	mu   sync.Mutex
	done int
}

// runFold fills in the results of fold k.
func (v *validator) runFold(ctx context.Context, k int, results []StationResult) error {
	out := map[string]bool{}
	for i := k; i < len(results); i += v.Folds {
		out[results[i].ID] = true
	}
	n, err := v.training(ctx, out)
	if err != nil {
		return err
	}
	f, err := n.fitBest(ctx)
	if err == nil && (n.Shade != nil || slices.ContainsFunc(n.stations, func(s *observed) bool { return s.paired[models.Diffuse] != nil })) {
		err = f.finish()
	}
	if err != nil {
		return fmt.Errorf("without the stations of fold %d (%s among them): %w", k+1, results[k].ID, err)
	}
	for i := k; i < len(results); i += v.Folds {
		results[i].Fold = k + 1
		f.predict(&results[i], v.observed[results[i].ID], v.series[results[i].ID])
	}
	if v.Progress != nil {
		v.mu.Lock()
		defer v.mu.Unlock()
		v.done++
		v.Progress(v.done, v.Folds)
	}
	return nil
}

// training returns the network without some stations.
func (v *validator) training(ctx context.Context, out map[string]bool) (*network, error) {
	n := v.whole.without(out)
	if v.Screen == nil {
		return n, nil
	}
	screened, err := v.Screen(ctx, out)
	if err != nil {
		return nil, err
	}
	changed := map[string]*stations.Series{}
	for _, s := range screened {
		if s != v.series[s.ID] {
			changed[s.ID] = s
		}
	}
	for i, s := range n.stations {
		if series := changed[s.ID]; series != nil {
			n.stations[i] = observe(series, n.candidates, &n.Options)
		}
	}
	n.stations = slices.DeleteFunc(n.stations, func(s *observed) bool { return s == nil })
	return n, nil
}

// predict fills in what the model and the baselines give at a left-out station.
func (f *fitting) predict(r *StationResult, own *observed, series *stations.Series) {
	climate := f.model.At(r.Latitude, r.Longitude, r.Elevation)
	seen := climate.Global
	if shade, ok := f.Shade[r.ID]; ok {
		seen = shade.cast(&climate)
	}
	r.Uncertainty, r.Estimates = climate.Uncertainty, map[Estimator][12]float64{Blind: seen}
	if estimate, ok := f.inverseDistance(r.Station); ok {
		r.Estimates[InverseDistance] = estimate
	}
	if own == nil {
		return
	}
	if estimate, ok := f.withOwnWeather(own); ok {
		for m := range estimate {
			estimate[m] *= seen[m] / max(climate.Global[m], 1e-9)
		}
		r.Estimates[OwnWeather] = estimate
	}
	f.addPublished(r, series)
	if f.model.body.Diffuse != nil {
		if measured := series.Normals(f.Calendar, stations.Diffuse); measured.Complete(stations.Diffuse) {
			r.Diffuse = &DiffuseResult{Measured: measured.Mean[stations.Diffuse], Blind: climate.Diffuse}
		}
	}
}

// inverseDistance weights the other stations' measured radiation by 1/distance².
func (f *fitting) inverseDistance(at stations.Station) (estimate [12]float64, ok bool) {
	var total [12]float64
	here := interp.Position{Latitude: at.Latitude, Longitude: at.Longitude}
	for _, r := range f.read(clearness) {
		km := max(0.1, here.Distance(interp.Position{Latitude: r.Latitude, Longitude: r.Longitude}))
		for m, k := range r.normals[clearness].mean {
			if r.ra[m] < darkRa {
				k = 0
			}
			if !math.IsNaN(k) {
				estimate[m], total[m] = estimate[m]+k*r.ra[m]/(km*km), total[m]+1/(km*km)
			}
		}
	}
	for m := range estimate {
		estimate[m] /= total[m]
	}
	return estimate, countKnown(estimate) == 12
}

// withOwnWeather returns the equation's radiation in the weather of the days on
// which a station measured it.
func (f *fitting) withOwnWeather(own *observed) (estimate [12]float64, ok bool) {
	c := f.column.calibrate(own)
	if c == nil {
		return estimate, false
	}
	return f.column.equation(own.Elevation, &c.weather), true
}

// addPublished adds what published coefficients make of a station's own weather.
func (f *fitting) addPublished(r *StationResult, series *stations.Series) {
	record := models.NewRecord(series, 0, 0)
	fao, _ := models.Find("angstrom-prescott")
	for estimator, formula := range map[Estimator]*models.Model{FAO: fao, Published: f.model.formula} {
		preset, err := formula.Preset(defaultPreset(formula))
		if all := columns(formula) | models.Global; err != nil || record.Recorded&all != all {
			continue
		}
		normals := record.Normals(f.Calendar, columns(formula)|models.Global)
		var weather models.Climate
		for _, q := range append(drivers(formula), water) {
			for m := range normals {
				q.in(&weather)[m] = q.of(&normals[m])
			}
		}
		// An almanac serves any model that reads no more than its own does.
		var samples [12]models.Sample
		f.model.almanac.Samples(r.Latitude, r.Elevation, &weather, &samples)
		var estimate [12]float64
		for m := range samples {
			if samples[m].Ra >= darkRa {
				estimate[m] = formula.Estimate(preset.Values, &samples[m])
			}
		}
		if countKnown(estimate) == 12 {
			r.Estimates[estimator] = estimate
		}
	}
}
