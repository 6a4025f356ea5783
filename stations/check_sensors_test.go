package stations_test

import (
	"math"
	"slices"
	"testing"

	"solatlas/stations"
)

func faultsOf(reports []stations.Report) (faults []stations.Fault) {
	for _, r := range reports {
		faults = append(faults, r.Faults...)
	}
	return faults
}

// networkForms are the kinds of record that the detector must serve.
var networkForms = map[string]func([]*stations.Series) []*stations.Series{
	"daily":          func(n []*stations.Series) []*stations.Series { return n },
	"one station":    func(n []*stations.Series) []*stations.Series { return n[:1] },
	"two stations":   func(n []*stations.Series) []*stations.Series { return n[:2] },
	"radiation only": radiationOnly,
	"monthly":        func(n []*stations.Series) []*stations.Series { return monthlyNetwork(n, stations.Gregorian) },
	"Persian months": func(n []*stations.Series) []*stations.Series { return monthlyNetwork(n, stations.Persian) },
}

func monthlyNetwork(daily []*stations.Series, c stations.Calendar) (monthly []*stations.Series) {
	for _, s := range daily {
		monthly = append(monthly, monthlyRows(s, c))
	}
	return monthly
}

func TestSoundNetworksLoseNothing(t *testing.T) {
	for seed, latitude := range []float64{-80, -35, 0, 45, 66} {
		for _, years := range []int{1, 2, 8} {
			network := soundNetwork(uint64(seed), 9, years, latitude)
			for name, form := range networkForms {
				if faults := faultsOf(mustCheck(t, form(network), stations.CheckOptions{})); len(faults) > 0 {
					t.Errorf("%s, %v°, %d years: %+v", name, latitude, years, faults)
				}
			}
		}
	}
}

func TestFaultsAreFoundAndCorrected(t *testing.T) {
	for _, c := range []struct {
		rule        stations.Rule
		first, last stations.Date
		from, to    float64
	}{
		{stations.RuleShift, dayOf(2013, 5, 12), dayOf(2014, 9, 20), 0.75, 0.75},
		{stations.RuleShift, dayOf(2011, 1, 1), dayOf(2012, 6, 30), 1.18, 1.18},
		{stations.RuleShift, dayOf(2012, 7, 1), dayOf(2016, 12, 31), 0.7, 0.7}, // most of the record
		{stations.RuleDrift, dayOf(2013, 1, 1), dayOf(2016, 12, 31), 1, 0.7},
		{stations.RuleDrift, dayOf(2011, 1, 1), dayOf(2016, 12, 31), 1, 0.75},
	} {
		sound := soundNetwork(7, 9, 6, -30)
		faulty := slices.Clone(sound)
		faulty[0] = scaled(sound[0], stations.Global, c.first, c.last, c.from, c.to)
		for name, form := range networkForms {
			reports := mustCheck(t, form(faulty), stations.CheckOptions{})
			if share := droppedShare(c.first, c.last, reports[0]); share < 0.6 || len(faultsOf(reports[1:])) > 0 ||
				!slices.ContainsFunc(reports[0].Faults, func(f stations.Fault) bool { return f.Rule == c.rule }) {
				t.Errorf("%s, %+v: %.2f dropped; %+v", name, c, share, faultsOf(reports))
			}
			truth, corrected := form(sound)[0], mustCheck(t, form(faulty), stations.CheckOptions{Correct: true})[0].Clean
			var miss float64
			for i, x := range truth.Values[stations.Global] {
				if off := math.Abs(corrected.Values[stations.Global][i]/x - 1); !math.IsNaN(off) {
					miss += off / float64(len(truth.Rows))
				}
			}
			if miss > 0.025 || corrected.Count(stations.Global) < len(truth.Rows)*99/100 {
				t.Errorf("%s, %+v: corrected values miss by %.3f, and %d of %d are left", name, c, miss, corrected.Count(stations.Global), len(truth.Rows))
			}
		}
	}
}

func TestDailyBreaksAreDatedToTheDay(t *testing.T) {
	first, last := dayOf(2013, 5, 12), dayOf(2014, 9, 20)
	s := scaled(soundNetwork(2, 1, 5, 40)[0], stations.Global, first, last, 0.75, 0.75)
	faults := faultsOf(mustCheck(t, []*stations.Series{s}, stations.CheckOptions{}))
	if len(faults) != 1 || max(faults[0].First-first, first-faults[0].First, faults[0].Last-last, last-faults[0].Last) > 2 || math.Abs(faults[0].Ratio-0.75) > 0.01 {
		t.Errorf("got %+v", faults)
	}
}

func TestClimateIsNoFault(t *testing.T) {
	for _, years := range []int{1, 2, 3, 8} {
		network := soundNetwork(3, 9, years, 46)
		for year := 2010; year < 2011+years; year++ {
			// Station 0 lies in a mountain's shade each winter, and station 1 in fog each summer.
			from, to := dayOf(year, 11, 15), dayOf(year+1, 1, 31)
			network[0] = scaled(scaled(network[0], stations.Sunshine, from, to, 0, 0), stations.Global, from, to, 0.4, 0.4)
			from, to = dayOf(year, 6, 1), dayOf(year, 8, 31)
			network[1] = scaled(scaled(network[1], stations.Sunshine, from, to, 0.4, 0.4), stations.Global, from, to, 0.65, 0.65)
		}
		// Station 2 is on a summit.
		network[2] = scaled(network[2], stations.Global, dayOf(2011, 1, 1), dayOf(2020, 1, 1), 1.18, 1.18)
		network[2].Elevation = 3200
		if faults := faultsOf(mustCheck(t, network, stations.CheckOptions{})); len(faults) > 0 {
			t.Errorf("%d years: %+v", years, faults)
		}
	}
}

func TestAFailedSunshineRecorderIsBlamed(t *testing.T) {
	network := soundNetwork(4, 9, 6, 35)
	first, last := dayOf(2013, 1, 1), dayOf(2013, 12, 31)
	network[0] = scaled(network[0], stations.Sunshine, first, last, 0.3, 0.3)
	r := mustCheck(t, network, stations.CheckOptions{})[0]
	if r.Count(stations.Global, stations.Dropped) > 0 || r.Count(stations.Sunshine, stations.Dropped) < 350 {
		t.Errorf("got %+v", r.Faults)
	}
}

func TestWholeRecordsAreOnlyDroppedFarFromTheirNeighbours(t *testing.T) {
	for factor, want := range map[float64][]stations.Action{0.9: nil, 0.78: {stations.Flagged}, 0.6: {stations.Dropped}} {
		network := soundNetwork(5, 9, 3, 35)
		network[0] = scaled(network[0], stations.Global, dayOf(2011, 1, 1), dayOf(2014, 1, 1), factor, factor)
		var got []stations.Action
		for _, f := range faultsOf(mustCheck(t, network, stations.CheckOptions{Correct: true})) {
			got = append(got, f.Action)
		}
		if !slices.Equal(got, want) {
			t.Errorf("factor %v: got %v, want %v", factor, got, want)
		}
	}
}

func TestDaysOutOfStepAreFlagged(t *testing.T) {
	s := soundNetwork(6, 1, 2, 10)[0]
	s.Values[stations.Global] = append(s.Values[stations.Global][3:], 15, 16, 17)
	r := mustCheck(t, []*stations.Series{s}, stations.CheckOptions{})[0]
	if len(r.Faults) == 0 || r.Faults[0].Rule != stations.RuleErratic || r.Count(stations.Global, stations.Flagged) < len(s.Rows)/2 {
		t.Errorf("got %+v", r.Faults)
	}
}
