// Package styles gives a raster its look: a colour ramp, and classes with round breaks.
package styles

import (
	"fmt"
	"image/color"
	"math"
)

// Ramp is a range of colours, given by evenly spaced stops from low to high.
type Ramp []color.RGBA

// Every ramp varies in lightness or from blue to yellow, never from red to
// green alone, so readers with any common colour blindness can follow it.
var (
	radiation = ramp(0x2b4a9b, 0x3f7fc1, 0x6fb5d8, 0xb2dce0, 0xf1f5c6, 0xfee88d, 0xfec85a,
		0xfca03c, 0xf5752f, 0xe2482f, 0xbd2543, 0x86185a)
	diffuse   = ramp(0xfcfde0, 0xc7e6c8, 0x93d0c8, 0x57aec8, 0x3383ba, 0x2c579f, 0x272e73)
	hours     = ramp(0x2a2a7a, 0x5b3a9b, 0x94449a, 0xc85a80, 0xea8060, 0xf9ae4c, 0xfbdc62, 0xfff8bd)
	angle     = ramp(0xfdf0d5, 0xf6c9ae, 0xe79da3, 0xc573a4, 0x93559e, 0x5b3d87, 0x2c2657)
	openness  = ramp(0x1f2a55, 0x2f5c8a, 0x5b93b3, 0x9ec5d3, 0xd8e8e6, 0xfbfaef)
	doubt     = ramp(0xf7f5ee, 0xdcd6e8, 0xb7acd6, 0x917cbf, 0x6d4aa0, 0x431c70)
	elevation = ramp(0xf4f2e6, 0xe9e2c8, 0xdccba6, 0xc7ad88, 0xa88e75, 0x84705f)
	diverging = ramp(0x24508f, 0x5a96c8, 0xb4d5e8, 0xf7f5ee, 0xf8c296, 0xe0733c, 0x9c2a1c)
)

func ramp(stops ...uint32) Ramp {
	r := make(Ramp, len(stops))
	for i, s := range stops {
		r[i] = color.RGBA{R: uint8(s >> 16), G: uint8(s >> 8), B: uint8(s), A: 255}
	}
	return r
}

// RampFor returns the ramp of a layer such as "ghi" or "opta". Radiation and
// yield run from blue through yellow to dark red, and so does any unknown layer.
func RampFor(layer string) Ramp {
	switch layer {
	case "dif":
		return diffuse
	case "sunshine", "sunlit":
		return hours
	case "opta":
		return angle
	case "skyview":
		return openness
	case "uncertainty", "extrapolation":
		return doubt
	case "elevation":
		return elevation
	}
	return radiation
}

// Diverging returns the ramp for errors: blue below zero, pale at zero and red above.
func Diverging() Ramp { return diverging }

// At returns the colour at t, which is held between 0 (low) and 1 (high).
func (r Ramp) At(t float64) color.RGBA {
	if !(t > 0) {
		return r[0]
	}
	if t >= 1 {
		return r[len(r)-1]
	}
	whole, part := math.Modf(t * float64(len(r)-1))
	a, b := r[int(whole)], r[min(int(whole)+1, len(r)-1)]
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + part*(float64(b)-float64(a)))) }
	return color.RGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 255}
}

// Hex returns a colour as "#rrggbb".
func Hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
