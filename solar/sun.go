// Package solar holds the physics of sunlight: the sun's geometry, the
// transmittances of a clear sky, the diffuse share and tilted planes.
//
// Latitudes are in degrees, north positive, and other angles in radians. A day
// is the day of the Gregorian year, 1 for 1 January. Radiation is in MJ/m²/day.
package solar

import "math"

// Constant is the solar constant of FAO-56, in MJ/m²/min.
const Constant = 0.0820

const (
	degree      = math.Pi / 180
	daysPerYear = 365
)

// InverseDistance returns the square of the Earth's mean distance from the sun
// over its distance on the day:
//
//	dr = 1 + 0.033 cos(2π J/365) (FAO-56, equation 23)
func InverseDistance(day int) float64 {
	return 1 + 0.033*math.Cos(2*math.Pi*float64(day)/daysPerYear)
}

// Declination returns the sun's declination, in radians:
//
//	δ = 0.409 sin(2π J/365 − 1.39) (FAO-56, equation 24)
func Declination(day int) float64 {
	return 0.409 * math.Sin(2*math.Pi*float64(day)/daysPerYear-1.39)
}

// Sun is the sun's course over one day at one latitude. At hour angle ω the
// sine of its elevation is SinSin + CosCos cos ω.
type Sun struct {
	Declination     float64 // δ, radians
	InverseDistance float64 // dr
	SinSin, CosCos  float64 // sin φ sin δ and cos φ cos δ
	// Sunset is the hour angle of sunset, ωs = acos(−tan φ tan δ): 0 in the
	// polar night and π in the polar day (FAO-56, equation 25).
	Sunset float64
}

// NewSun returns the sun's course at a latitude, in degrees, on a day of the year.
func NewSun(latitude float64, day int) Sun {
	sin, cos := math.Sincos(latitude * degree)
	o := orbitOn(day)
	s := Sun{Declination: o.declination, InverseDistance: o.inverseDistance, SinSin: sin * o.sin, CosCos: cos * o.cos}
	s.Sunset = s.HourAngle(0)
	return s
}

// SinElevation returns the sine of the sun's elevation at an hour angle, in
// radians from solar noon. It is negative at night.
func (s Sun) SinElevation(hourAngle float64) float64 {
	return s.SinSin + s.CosCos*math.Cos(hourAngle)
}

// HourAngle returns the hour angle, 0 to π, at which the sun sinks through the
// elevation with the given sine: 0 if it never gets so high, and π if it never
// gets so low.
func (s Sun) HourAngle(sinElevation float64) float64 {
	return math.Acos(max(-1, min(1, (sinElevation-s.SinSin)/s.CosCos)))
}

// DayLength returns the hours from sunrise to sunset:
//
//	N = 24 ωs/π (FAO-56, equation 34)
func (s Sun) DayLength() float64 { return 24 / math.Pi * s.Sunset }

// Extraterrestrial returns the day's radiation on a horizontal plane above the
// atmosphere, in MJ/m²:
//
//	Ra = (1440/π) 0.0820 dr (ωs sin φ sin δ + cos φ cos δ sin ωs) (FAO-56, equation 21)
func (s Sun) Extraterrestrial() float64 {
	return max(0, s.dailyFlux()*(s.Sunset*s.SinSin+s.CosCos*math.Sin(s.Sunset)))
}

// dailyFlux turns an integral over the afternoon's hour angles into MJ/m² for the day.
func (s Sun) dailyFlux() float64 { return 1440 / math.Pi * Constant * s.InverseDistance }

// Span is a run of days. Those past day 365 go on from day 1.
type Span struct {
	First int // day of the year, 1 to 366
	Count int
}

// Day returns the day of the year of the span's day i, counted from 0.
func (s Span) Day(i int) int {
	if i == 0 {
		return s.First
	}
	return (min(s.First, daysPerYear)+i-1)%daysPerYear + 1
}

// Mean returns the mean over the span of the extraterrestrial radiation, in
// MJ/m²/day, and of the day's length, in hours.
func (s Span) Mean(latitude float64) (extraterrestrial, dayLength float64) {
	for i := range s.Count {
		sun := NewSun(latitude, s.Day(i))
		extraterrestrial += sun.Extraterrestrial()
		dayLength += sun.DayLength()
	}
	return extraterrestrial / float64(s.Count), dayLength / float64(s.Count)
}

// orbit is what depends on the day alone.
type orbit struct{ declination, sin, cos, inverseDistance float64 }

func newOrbit(day int) orbit {
	o := orbit{declination: Declination(day), inverseDistance: InverseDistance(day)}
	o.sin, o.cos = math.Sincos(o.declination)
	return o
}

var orbits = func() (year [daysPerYear + 2]orbit) {
	for day := range year {
		year[day] = newOrbit(day)
	}
	return year
}()

func orbitOn(day int) orbit {
	if day >= 0 && day < len(orbits) {
		return orbits[day]
	}
	return newOrbit(day)
}
