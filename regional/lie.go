package regional

// Lie says how a place lies among the ground within a few km of it.
type Lie struct{ depth, rise float32 }

// UsesLie reports whether the Lie of a place has any effect on its climate.
func (m *Model) UsesLie() bool { return false }

// Lie returns the lie of the place at an elevation, in m.
func (m *Model) Lie(_, _, _ float64) Lie { return Lie{} }

// GlobalFactor returns what a Lie multiplies a Smooth climate's Global and
// Diffuse by, in a month counted from 0.
func (m *Model) GlobalFactor(_ int, lie Lie) float32 { return 1 + 0*(lie.depth+lie.rise) }

// SunshineFactor is to Sunshine what GlobalFactor is to Global.
func (m *Model) SunshineFactor(month int, lie Lie) float32 { return m.GlobalFactor(month, lie) }
