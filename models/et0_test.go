package models_test

import (
	"fmt"
	"math"
	"testing"

	"solatlas/models"
	"solatlas/solar"
)

func TestET0MatchesFAO56(t *testing.T) {
	uccleVapour := (models.SaturationPressure(12.3)*0.84 + models.SaturationPressure(21.5)*0.63) / 2
	for _, c := range []struct {
		place              string
		latitude, sunshine float64
		day                int
		weather            models.Evaporation
		want               string
	}{
		{"Bangkok", 13.73, 8.5, 105, models.Evaporation{Elevation: 2, Tmax: 34.8, Tmin: 25.6, Vapour: 2.85, Wind: 2, SoilHeat: 0.14}, "5.72"},
		{"Uccle", 50.8, 9.25, 187, models.Evaporation{Elevation: 100, Tmax: 21.5, Tmin: 12.3, Vapour: uccleVapour, Wind: 2.078}, "3.88"},
	} {
		sun := solar.NewSun(c.latitude, c.day)
		c.weather.Ra = sun.Extraterrestrial()
		global := c.weather.Ra * (0.25 + 0.5*c.sunshine/sun.DayLength())
		if got := fmt.Sprintf("%.2f", c.weather.ET0(c.weather.NetRadiation(global))); got != c.want {
			t.Errorf("%s: ET0 is %s, want %s", c.place, got, c.want)
		}
	}
}

func TestIrmakNetRadiation(t *testing.T) {
	// 9.24 − 2.7 + 2.03 − 5.05 + 3.97
	if got := (models.Evaporation{Tmax: 30, Tmin: 10}).IrmakNetRadiation(20, 50); math.Abs(got-7.49) > 1e-9 {
		t.Errorf("got %v, want 7.49", got)
	}
}

func TestET0InPolarNightIsSmallAndKnown(t *testing.T) {
	e := models.Evaporation{Tmax: -10, Tmin: -20, Vapour: 0.15, Wind: 4}
	if got := e.ET0(e.NetRadiation(0)); !(got >= 0 && got < 0.5) {
		t.Errorf("got %v mm", got)
	}
}

func ExampleWindAt2m() {
	fmt.Printf("%.3f m/s\n", models.WindAt2m(10/3.6, 10)) // Uccle's 10 km/h at 10 m
	// Output: 2.078 m/s
}
