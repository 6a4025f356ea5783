package regional

import "math"

// Lie says how a place lies among the ground within a few km of it. Mountains
// shade the floor of a valley, and fog fills it, while a ridge stands clear.
type Lie struct{ depth, rise float32 }

// lieTerms returns the depth and the rise of a place that lies so many m below
// its surroundings. Both are 0 on a plain. Depth grows only in a valley.
func lieTerms(below float64) (depth, rise float64) {
	const knee = 150 // m
	return (below + math.Sqrt(below*below+knee*knee) - knee) / 1000, -below / 500
}

// below returns how many m a place lies below its surroundings, or 0 if they are unknown.
func (l *landscape) below(lat, lon, elevation float64) float64 {
	if l.Near == nil {
		return 0
	}
	x, y := l.Near.locate(lat, lon)
	if !l.Near.holds(x, y) {
		return 0
	}
	return l.Near.between(x, y) - elevation
}

// lieEffect holds, for each month, what a unit of depth and of rise adds to the
// logarithm of the radiation and of the sunshine.
type lieEffect struct {
	Below    span           `json:"below_m"` // the stations' range, at whose edges the effect is held
	Global   [12][2]float32 `json:"global"`
	Sunshine [12][2]float32 `json:"sunshine"`
}

// UsesLie reports whether the Lie of a place has any effect on its climate.
func (m *Model) UsesLie() bool { return m.body.Lie != nil }

// Lie returns the lie of the place at an elevation, in m.
func (m *Model) Lie(lat, lon, elevation float64) Lie {
	if m.body.Lie == nil {
		return Lie{}
	}
	depth, rise := lieTerms(m.body.Lie.Below.hold(m.body.Landscape.below(lat, lon, elevation)))
	return Lie{float32(depth), float32(rise)}
}

// GlobalFactor returns what a Lie multiplies a Smooth climate's Global and
// Diffuse by, in a month counted from 0.
func (m *Model) GlobalFactor(month int, lie Lie) float32 { return lie.factor(&m.lie.Global[month]) }

// SunshineFactor is to Sunshine what GlobalFactor is to Global.
func (m *Model) SunshineFactor(month int, lie Lie) float32 { return lie.factor(&m.lie.Sunshine[month]) }

// factor is the exponential of the effect, by its series, from 0.33 to 1.1.
func (l Lie) factor(slopes *[2]float32) float32 {
	x := slopes[0]*l.depth + slopes[1]*l.rise
	if x > 0.1 {
		x = 0.1
	} else if x < -1 {
		x = -1
	}
	return 1 + x*(1+x*(0.5+x*(1.0/6)))
}

// applyLie turns a Smooth climate into that of a place with the given lie.
func (m *Model) applyLie(c *Climate, lie Lie) {
	for month := range c.Global {
		factor := float64(m.GlobalFactor(month, lie))
		c.Global[month] *= factor
		c.Diffuse[month] *= factor
		c.Sunshine[month] = min(1, c.Sunshine[month]*float64(m.SunshineFactor(month, lie)))
	}
}
