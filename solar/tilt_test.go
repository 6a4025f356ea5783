package solar_test

import (
	"fmt"
	"math"
	"testing"

	"solatlas/solar"
)

func TestDirectionOfTheSun(t *testing.T) {
	const day = 172
	noon := math.Abs(solar.Declination(day) - 40*math.Pi/180) // from the zenith, at 40° N
	for _, c := range []struct {
		name                string
		latitude, hourAngle float64
		want                [3]float64
	}{
		{"noon", 40, 0, [3]float64{0, -math.Sin(noon), math.Cos(noon)}},
		{"sunrise at the equator", 0, -math.Pi / 2, [3]float64{math.Cos(0.409), math.Sin(0.409), 0}},
		{"midnight at the pole", 90, math.Pi, [3]float64{0, math.Cos(0.409), math.Sin(0.409)}},
	} {
		east, north, up := solar.NewSun(c.latitude, day).Direction(c.latitude, c.hourAngle)
		if math.Abs(east-c.want[0])+math.Abs(north-c.want[1])+math.Abs(up-c.want[2]) > 1e-4 {
			t.Errorf("%s: %v, %v, %v; want %v", c.name, east, north, up, c.want)
		}
	}
}

func TestCircumsolarIsAFraction(t *testing.T) {
	for _, c := range [][3]float64{{12, 30, 0.4}, {0, 0, 0}, {-1, 30, 0}, {1, 0, 1}} {
		if got := solar.Circumsolar(c[0], c[1]); got != c[2] {
			t.Errorf("a beam of %v under %v gives %v, want %v", c[0], c[1], got, c[2])
		}
	}
}

func ExampleReflected() {
	const global, snow, wall = 10, 0.8, 0 // the cosine of 90°
	fmt.Println(solar.Reflected(global, snow, wall), "MJ/m²/day")
	// Output: 4 MJ/m²/day
}

func ExamplePV() {
	array := solar.PV{Losses: 0.14, TemperatureCoefficient: -0.004, NOCT: 45}
	cells := array.CellTemperature(20, 0.6)
	fmt.Printf("%.1f °C, %.2f kWh/kWp/day\n", cells, array.Yield(21.6, cells))
	// Output: 42.4 °C, 4.80 kWh/kWp/day
}
