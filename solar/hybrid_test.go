package solar_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"solatlas/solar"
)

// misfit returns the error of got as a share of what is allowed: the larger of
// a relative and an absolute tolerance.
func misfit(got, want, relative, absolute float64) float64 {
	if math.IsNaN(got) {
		return math.Inf(1)
	}
	return math.Abs(got-want) / max(relative*want, absolute)
}

// The file comes from an independent implementation, with 4000 steps in a day.
func TestClearSkyMatchesTheReference(t *testing.T) {
	file, err := os.Open("testdata/hybrid_clear_sky.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	var worst float64
	for _, row := range rows[1:] {
		var v [8]float64
		for i := range v {
			if v[i], err = strconv.ParseFloat(row[i], 64); err != nil {
				t.Fatal(err)
			}
		}
		day := solar.Sky{}.At(v[0], v[1]).Days(solar.Span{First: int(v[2]), Count: 1}).Mean(v[3])
		for i, got := range []float64{day.Extraterrestrial, day.DayLength, day.Beam, day.Diffuse} {
			off := misfit(got, v[4+i], 0.002, 0.005)
			if worst = max(worst, off); off > 1 {
				t.Errorf("%v: %s is %.4f", row, rows[0][4+i], got)
			}
		}
	}
	t.Logf("the worst error is %.0f%% of the tolerance", 100*worst)
}

// stepped integrates the formulas over each day in small steps.
func stepped(sky solar.Sky, latitude, elevation, water float64, span solar.Span, steps int) (c solar.Clear) {
	for i := range span.Count {
		sun := solar.NewSun(latitude, span.Day(i))
		hours := sun.DayLength() / float64(steps*span.Count)
		for step := range steps {
			sin := sun.SinElevation(sun.Sunset * (float64(step) + 0.5) / float64(steps))
			tr := sky.Transmittances(latitude, elevation, span.Day(i), sin, water)
			normal := solar.Constant * 60 * sun.InverseDistance // MJ/m² in an hour
			c.DayLength += hours
			c.Extraterrestrial += hours * normal * sin
			c.Beam += hours * normal * sin * tr.Beam
			c.Diffuse += hours * normal * sin * tr.Diffuse
			if sky.Revised && normal*1e6/3600*tr.Beam > 120 {
				c.Bright += hours
			}
		}
	}
	return c
}

// drawPlace draws evenly over the globe's latitudes, where rapid would favour small numbers.
func drawPlace(t *rapid.T) (latitude, elevation, lnWater float64) {
	even := func(name string, low, high float64) float64 {
		scattered := rapid.Uint32().Draw(t, name) * 2654435761
		return low + (high-low)*float64(scattered)/math.MaxUint32
	}
	return even("latitude", -90, 90), even("elevation", -500, 9000), even("water", math.Log(0.01), math.Log(9))
}

func TestADayMatchesTheFormulas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sky := solar.Sky{Revised: rapid.Bool().Draw(t, "revised"), Turbidity: rapid.Float64Range(-0.06, 0.06).Draw(t, "turbidity")}
		latitude, elevation, lnWater := drawPlace(t)
		span := solar.Span{First: rapid.IntRange(1, 366).Draw(t, "day"), Count: 1}
		got := sky.At(latitude, elevation).Days(span).Mean(math.Exp(lnWater))
		want := stepped(sky, latitude, elevation, math.Exp(lnWater), span, 1000)
		if misfit(got.Beam, want.Beam, 0.002, 0.005) > 1 || misfit(got.Diffuse, want.Diffuse, 0.002, 0.005) > 1 {
			t.Fatalf("got %+v, want %+v", got, want)
		}
		if math.Abs(latitude) < 55 && math.Abs(got.Bright-want.Bright) > 0.05 {
			t.Fatalf("bright for %g h, want %g", got.Bright, want.Bright)
		}
	})
}

// The figures are the published formulas worked in Python, for the sun 30° high.
func TestTransmittances(t *testing.T) {
	for sky, want := range map[solar.Sky][7]float64{
		{}:              {0.97622, 0.87418, 0.98614, 0.87451, 0.87701, 0.63244, 0.20913},
		{Revised: true}: {0.97398, 0.86958, 0.98620, 0.86113, 0.87938, 0.61952, 0.10787},
	} {
		tr := sky.Transmittances(35, 1200, 150, 0.5, 1.5)
		for i, got := range []float64{tr.Ozone, tr.Water, tr.Gas, tr.Rayleigh, tr.Aerosol, tr.Beam, tr.Diffuse} {
			if math.Abs(got-want[i]) > 1e-5 {
				t.Errorf("%+v: transmittance %d is %.5f, want %.5f", sky, i, got, want[i])
			}
		}
	}
}

func TestThickAerosolLeavesNoBeam(t *testing.T) {
	tr := solar.Sky{Turbidity: 1}.Transmittances(0, 0, 1, 0, 2)
	if tr.Beam != 0 || !(tr.Diffuse > 0 && tr.Diffuse < 1) {
		t.Errorf("got %+v", tr)
	}
}

func TestSouthernOzoneIsHalfAYearLater(t *testing.T) {
	if north, south := solar.Ozone(80, 120), solar.Ozone(-80, 303); north != 0.44 || south != 0.44 {
		t.Errorf("the spring peaks are %g and %g, want 0.44", north, south)
	}
}

func ExampleSky() {
	january := solar.Sky{}.At(31.9, 1230).Days(solar.Span{First: 1, Count: 31})
	day := january.Mean(solar.PrecipitableWater(6, 50))
	fmt.Printf("Hb %.1f, Hd %.1f of Ra %.1f MJ/m²/day\n", day.Beam, day.Diffuse, day.Extraterrestrial)
	// Output: Hb 12.6, Hd 4.7 of Ra 20.2 MJ/m²/day
}
