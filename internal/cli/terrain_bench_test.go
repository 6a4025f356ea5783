package cli

import (
	"io"
	"testing"

	"solatlas/internal/testenv"
)

// BenchmarkTerrainBuild times whole builds of 769,671 cells. With -cpuprofile
// it shows where their time goes.
func BenchmarkTerrainBuild(b *testing.B) {
	dem := testenv.Data(b, "dems/bigtujunga.tif")
	for _, layers := range []string{"surface", "all"} {
		b.Run(layers, func(b *testing.B) {
			for b.Loop() {
				args := []string{
					"build", "--dem", dem, "--terrain", "--layers", layers, "--rasters-only", "--out", b.TempDir(),
					"--coefficients", "japan-2001", "--sunshine-fraction", "0.7", "--water", "1.5",
				}
				if status := Main(args, io.Discard, io.Discard); status != 0 {
					b.Fatalf("the build ended with status %d", status)
				}
			}
		})
	}
}
