package stations

import "math"

// The limits of the clearness index K = Rs/Ra.
const (
	// lowSun is the Ra, in MJ/m²/day, below which K says little: the sun is so
	// low that hills, frost and the sensor's cosine error decide it.
	lowSun = 5

	clearestDay, clearestMonth = 0.90, 0.82 // at sea level
	clearnessPerMetre          = 2e-5       // FAO-56, equation 37
	darkestMonth               = 0.08       // less than skylight alone gives

	// A sunny day is too dark below this share of what its sunshine implies,
	// and a dull one too bright this far above it.
	tooDark, tooBright = 0.35, 0.40

	heavyRain = 25 // mm in a day
)

// angstrom returns the clearness index that goes with a fraction of sunshine,
// by the default coefficients of FAO-56, equation 35.
func angstrom(fraction float64) float64 { return 0.25 + 0.5*fraction }

// checkWeather holds each radiation value against the weather of its own row.
func (c *checker) checkWeather() {
	s := c.Clean
	height := clearnessPerMetre * max(0, s.Elevation)
	for i, global := range s.Values[Global] {
		ra := float64(c.sky[i].ra)
		if ra < lowSun || math.IsNaN(global) {
			continue
		}
		daily, clearest := s.Rows[i].Step == Daily, clearestMonth+height
		if daily {
			clearest = clearestDay + height
		}
		switch k := global / ra; {
		case k > clearest:
			c.note(i, Global, RuleClearness, Dropped, clearest*ra)
		case daily:
			c.checkDay(i, k-height, ra)
		case k < darkestMonth:
			c.note(i, Global, RuleClearness, Dropped, darkestMonth*ra)
		}
	}
}

// checkDay compares a day's clearness k, brought to sea level, with its
// sunshine. Cloud and rain are also observed at night, so they only raise a
// flag, and only where there is no sunshine to ask.
func (c *checker) checkDay(i int, k, ra float64) {
	s := c.Clean
	fraction := s.Value(Sunshine, i) / float64(c.sky[i].dayLength)
	cloud, rain := s.Value(Cloud, i), s.Value(Precipitation, i)
	switch implied := angstrom(fraction); {
	case fraction > 0.3 && k < tooDark*implied:
		c.note(i, Global, RuleSunshine, Dropped, implied*ra)
	case k > implied+tooBright && (cloud >= 7 || rain >= heavyRain):
		c.note(i, Global, RuleSunshine, Dropped, implied*ra)
	case k > implied+tooBright && cloud <= 4:
		c.note(i, Sunshine, RuleCloud, Dropped, math.NaN())
	case k > implied+tooBright:
		// Thin cloud over snow can do this, and so can a recorder that failed.
		c.note(i, Global, RuleSunshine, Flagged, implied*ra)
	case !math.IsNaN(fraction):
	case cloud <= 1 && k < tooDark*angstrom(1), cloud >= 7.5 && k > angstrom(0)+tooBright:
		c.note(i, Global, RuleCloud, Flagged, angstrom(1-cloud/8)*ra)
	case rain >= heavyRain && k > angstrom(1):
		c.note(i, Global, RuleRain, Flagged, math.NaN())
	}
}
