package terrain

import (
	"image"
	"testing"

	"solatlas/internal/calendar"
)

// BenchmarkBlock times a block of 512 × 512 cells of 30 m, with a reach of 20 km.
func BenchmarkBlock(b *testing.B) {
	src, heights, _ := realSource(b, "dems/bigtujunga.tif")
	land, window := NewLand(src, 32, 20000), image.Rect(512, 0, 1024, 512)
	relief, meter := land.NewRelief(), NewSky(land, calendar.Gregorian).NewMeter(0.2)
	climate, a, other, tilts := steadyClimate(512, 15, 5), NewMonths(512), NewMonths(512), make([]float32, 512)
	for _, c := range []struct {
		name    string
		measure func()
	}{
		{"horizons", nil},
		{"ghi", func() { meter.Horizontal(a, other, other, tilts) }},
		{"surface", func() { meter.Surface(a) }},
		{"sunlit", func() { meter.Times(a, a, a) }},
		{"opta", func() { meter.BestTilt(tilts, 180, &climate.Global) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if err := relief.Load(window); err != nil {
					b.Fatal(err)
				}
				for i := range 2 * window.Dy() {
					first := window.Min.Add(image.Pt(i/512*256, i%512))
					if row := relief.Row(first, 256); c.measure != nil {
						climate.Elevation = heights.from(first.X, first.Y)
						meter.Begin(row, climate)
						c.measure()
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*512*512), "ns/cell")
		})
	}
}
