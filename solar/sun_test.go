package solar_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"solatlas/solar"
)

// FAO-56, examples 8 and 9: 20° S on 3 September.
func ExampleSun() {
	sun := solar.NewSun(-20, 246)
	fmt.Printf("Ra %.1f MJ/m², N %.1f h\n", sun.Extraterrestrial(), sun.DayLength())
	// Output: Ra 32.2 MJ/m², N 11.7 h
}

func TestExtraterrestrialIsTheIntegralOfTheSunsHeight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sun := solar.NewSun(rapid.Float64Range(-90, 90).Draw(t, "latitude"), rapid.IntRange(1, 366).Draw(t, "day"))
		var sum, hours float64
		for minute := range 1440 {
			if sin := sun.SinElevation((float64(minute) + 0.5) * math.Pi / 720); sin > 0 {
				sum += solar.Constant * sun.InverseDistance * sin
				hours += 1.0 / 60
			}
		}
		if math.Abs(sun.Extraterrestrial()-sum) > 0.001 || math.Abs(sun.DayLength()-hours) > 0.02 {
			t.Fatalf("Ra %g and N %g; minute by minute, %g and %g", sun.Extraterrestrial(), sun.DayLength(), sum, hours)
		}
	})
}

func TestSpanWrapsAtTheYearsEnd(t *testing.T) {
	for _, c := range []struct {
		span    solar.Span
		i, want int
	}{
		{solar.Span{First: 356, Count: 30}, 9, 365},
		{solar.Span{First: 356, Count: 30}, 10, 1},
		{solar.Span{First: 366, Count: 2}, 0, 366},
		{solar.Span{First: 366, Count: 2}, 1, 1},
	} {
		if got := c.span.Day(c.i); got != c.want {
			t.Errorf("day %d of %v is %d, want %d", c.i, c.span, got, c.want)
		}
	}
}
