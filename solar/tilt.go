package solar

import "math"

// Direction returns the unit vector towards the sun at an hour angle, as its
// parts towards the east, the north and the zenith. The latitude, in degrees,
// is the one that the sun was made for.
func (s Sun) Direction(latitude, hourAngle float64) (east, north, up float64) {
	sinLat, cosLat := math.Sincos(latitude * degree)
	sinDec, cosDec := math.Sincos(s.Declination)
	sin, cos := math.Sincos(hourAngle)
	return -cosDec * sin, cosLat*sinDec - sinLat*cosDec*cos, s.SinSin + s.CosCos*cos
}

// Circumsolar returns the fraction of the diffuse radiation that comes from
// around the sun, and so behaves like the beam on a slope or in shade. The rest
// comes evenly from the whole sky. Both arguments are on the horizontal:
//
//	A = Rb/Ra, held between 0 and 1   (Hay and Davies 1980)
func Circumsolar(beam, extraterrestrial float64) float64 {
	if beam <= 0 {
		return 0
	}
	if beam >= extraterrestrial {
		return 1
	}
	return beam / extraterrestrial
}

// Reflected returns the radiation that level ground of an albedo throws on a
// plane, from the global radiation and the cosine of the plane's tilt:
//
//	Rr = ρ Rs (1 − cos β)/2   (Liu and Jordan 1963)
func Reflected(global, albedo, cosTilt float64) float64 { return albedo * global * (1 - cosTilt) / 2 }
