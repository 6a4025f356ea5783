package solar

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// A day's integral is a weighted sum of the transmittances at fixed heights of
// the sun, called levels. The weights depend on the latitude and the days, and
// the transmittances on the air, so each is worked out once. The levels are
// even in √(sin h), which crowds them near the horizon, where change is fastest.
const levels = 25

func levelSine(level float64) float64 { return level * level / ((levels - 1) * (levels - 1)) }

var levelAirMass = func() (m [levels]float64) {
	for k := range m {
		m[k] = seaLevelAirMass(levelSine(float64(k)))
	}
	return m
}()

// hourNodes and hourWeights are the Gauss-Legendre rule for an afternoon, on 0 to 1.
var hourNodes, hourWeights = func() (x, w [12]float64) {
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	return x, w
}()

// course is the sun's course over a span of days at one latitude.
type course struct {
	span                        Span
	latitude                    float64
	weight                      [levels]float64 // each level's part of extraterrestrial
	extraterrestrial, dayLength float64
	ozone                       float64 // mean of l^0.7136, weighted by radiation
}

func newCourse(latitude float64, span Span) course {
	c := course{span: span, latitude: latitude}
	share := 1 / float64(span.Count)
	for i := range span.Count {
		sun := NewSun(latitude, span.Day(i))
		ra := sun.Extraterrestrial() * share
		if !(ra > 0) {
			continue
		}
		c.extraterrestrial += ra
		c.dayLength += sun.DayLength() * share
		c.ozone += ra * pow(Ozone(latitude, span.Day(i)), ozoneExponent)
		for j, x := range hourNodes {
			sin := max(0, sun.SinElevation(x*sun.Sunset))
			c.add(sin, share*sun.dailyFlux()*sun.Sunset*hourWeights[j]*sin)
		}
	}
	if c.extraterrestrial > 0 {
		c.ozone /= c.extraterrestrial
	}
	return c
}

// add shares radiation among the three levels nearest to the sun, as a parabola through them would.
func (c *course) add(sinElevation, radiation float64) {
	at := math.Sqrt(sinElevation) * (levels - 1)
	k := max(1, min(levels-2, int(at+0.5)))
	t := at - float64(k)
	c.weight[k-1] += radiation * t * (t - 1) / 2
	c.weight[k] += radiation * (1 - t*t)
	c.weight[k+1] += radiation * t * (t + 1) / 2
}

// hoursAbove returns the mean time for which the sun stands above a level.
func (c *course) hoursAbove(level float64) float64 {
	var angle float64
	for i := range c.span.Count {
		angle += NewSun(c.latitude, c.span.Day(i)).HourAngle(levelSine(level))
	}
	return 24 / math.Pi * angle / float64(c.span.Count)
}

// Atmosphere is a Sky above one place.
type Atmosphere struct {
	sky      Sky
	latitude float64
	// At each level: ln m, the ozone's optical depth per unit of l^0.7136, the
	// gases' transmittance, and the product of Rayleigh's and the aerosol's.
	lnMass, ozone, gas, scattered [levels]float64
}

// At returns the sky above a latitude in degrees and an elevation in m.
func (s Sky) At(latitude, elevation float64) *Atmosphere {
	return s.at(latitude, elevation, max(0, s.beta(latitude, elevation)))
}

func (s Sky) at(latitude, elevation, beta float64) *Atmosphere {
	a := &Atmosphere{sky: s, latitude: latitude}
	pressure := PressureRatio(elevation)
	for k, m := range levelAirMass {
		m = s.airMass(m, elevation)
		t := s.dry(m, pressure, beta)
		a.lnMass[k] = math.Log(m)
		a.ozone[k] = ozoneAbsorption * math.Exp(ozoneExponent*a.lnMass[k])
		a.gas[k], a.scattered[k] = t.Gas, t.Rayleigh*t.Aerosol
	}
	return a
}

// ClearDays is a day or a span of days under a cloudless sky, prepared so that
// its radiation is cheap to find for any amount of water.
type ClearDays struct {
	course
	air *Atmosphere
	dry [levels]float64 // transmittance of ozone and gases
}

// Days prepares a span of days, which may be a single one.
func (a *Atmosphere) Days(span Span) *ClearDays {
	d := &ClearDays{course: newCourse(a.latitude, span)}
	d.under(a)
	return d
}

func (d *ClearDays) under(a *Atmosphere) {
	d.air = a
	for k := range d.dry {
		d.dry[k] = a.gas[k] * math.Exp(-a.ozone[k]*d.ozone)
	}
}

// Clear is the mean day of a span under a cloudless sky.
type Clear struct {
	Extraterrestrial float64 // Ra, MJ/m²/day
	DayLength        float64 // N, h
	// Beam and Diffuse are Hb and Hd, the integrals over the day of
	// I0 dr t_b sin h and I0 dr t_d sin h, in MJ/m²/day.
	Beam, Diffuse float64
	// Bright is the time, in h, for which the direct normal irradiance exceeds
	// 120 W/m². It is given for the revised sky alone, whose model needs it.
	Bright float64
}

// Mean returns the mean day for a precipitable water in cm.
func (d *ClearDays) Mean(water float64) Clear {
	lnWater := math.Log(water)
	c := Clear{Extraterrestrial: d.extraterrestrial, DayLength: d.dayLength}
	c.Beam, c.Diffuse = d.radiation(lnWater)
	if d.air.sky.Revised {
		c.Bright = d.hoursAbove(d.brightLevel(lnWater))
	}
	return c
}

func (d *ClearDays) radiation(lnWater float64) (beam, diffuse float64) {
	a := d.air
	for k := range levels {
		absorbed := d.dry[k] * waterTransmittance(a.lnMass[k]+lnWater)
		direct := absorbed * a.scattered[k]
		if direct > beamLoss {
			beam += d.weight[k] * (direct - beamLoss)
		}
		diffuse += d.weight[k] * (absorbed - direct + beamLoss)
	}
	return max(0, beam), a.sky.diffuseShare() * max(0, diffuse)
}

// brightLevel returns the level, with its fraction, at which the direct normal
// irradiance passes the 120 W/m² that counts as sunshine.
func (d *ClearDays) brightLevel(lnWater float64) float64 {
	const threshold = 120 / (Constant * 1e6 / 60)
	need := beamLoss + threshold/orbitOn(d.span.Day(d.span.Count/2)).inverseDistance
	var below float64
	for k := range levels {
		direct := d.dry[k] * waterTransmittance(d.air.lnMass[k]+lnWater) * d.air.scattered[k]
		switch {
		case direct >= need && k == 0:
			return 0
		case direct >= need:
			return float64(k) - (direct-need)/(direct-below)
		}
		below = direct
	}
	return levels - 1
}
