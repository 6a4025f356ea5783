package cli

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"solatlas/internal/testenv"
	"solatlas/regional"
	"solatlas/solar"
)

// madeUpCountry is a climate that is known everywhere, over a box in degrees.
type madeUpCountry struct{ west, south, width, height float64 }

// haze dims the sky in a pattern that no weather shows.
func (madeUpCountry) haze(lat, lon float64) float64 { return 1 + 0.06*math.Sin(4*lat)*math.Cos(3*lon) }

func (c madeUpCountry) month(lat, lon float64, month int) (global, sunshine float64) {
	ra, hours := solar.Span{First: 1 + month*365/12, Count: 30}.Mean(lat)
	s := 0.55 + 0.1*math.Sin(lat/2) + 0.08*math.Cos(lon/3+float64(month)/2)
	return ra * (0.25 + 0.5*s) * c.haze(lat, lon), s * hours
}

// write writes n stations and their months for so many years, and returns the flags that name the files.
func (c madeUpCountry) write(t testing.TB, n, years int) []string {
	r := rand.New(rand.NewPCG(1, 2))
	sites := bytes.NewBufferString("station,latitude,longitude,elevation\n")
	records := bytes.NewBufferString("station,date,global,sunshine,tmean,rh\n")
	for i := range n {
		lat, lon, z := c.south+c.height*r.Float64(), c.west+c.width*r.Float64(), 1500*r.Float64()
		fmt.Fprintf(sites, "%d,%.4f,%.4f,%.0f\n", i, lat, math.Remainder(lon, 360), z)
		for row := range 12 * years {
			global, sunshine := c.month(lat, lon, row%12)
			fmt.Fprintf(records, "%d,%d-%02d,%.2f,%.2f,%.1f,%.0f\n", i, 2011+row/12, 1+row%12,
				global*(1+0.01*r.NormFloat64()), sunshine*(1+0.01*r.NormFloat64()), 20-z/170+r.NormFloat64(), 50+5*r.NormFloat64())
		}
	}
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "stations.csv"), sites.Bytes(), 0o644))
	must(t, os.WriteFile(filepath.Join(dir, "records.csv"), records.Bytes(), 0o644))
	return []string{"--stations", filepath.Join(dir, "stations.csv"), "--records", filepath.Join(dir, "records.csv")}
}

// raster writes a function as a GeoTIFF of so many equal bands, in the given CRS.
func (c madeUpCountry) raster(t *testing.T, bands int, crs string, value func(lat, lon float64) float64) string {
	const cell = 0.04
	dir := t.TempDir()
	columns, rows := int((c.width+1)/cell), int((c.height+1)/cell)
	text := fmt.Appendf(nil, "ncols %d\nnrows %d\nxllcorner %g\nyllcorner %g\ncellsize %g\n", columns, rows, c.west-0.5, c.south-0.5, cell)
	for i := range columns * rows {
		text = fmt.Appendf(text, "%.4f ", value(c.south-0.5+(float64(rows-i/columns)-0.5)*cell, c.west-0.5+(float64(i%columns)+0.5)*cell))
	}
	must(t, os.WriteFile(filepath.Join(dir, "plain.asc"), text, 0o644))
	stack := []string{"gdal_translate", "-a_srs", "EPSG:4326", "plain.asc", "stack.tif"}
	for range bands {
		stack = append(stack, "-b", "1")
	}
	for _, args := range [][]string{stack, {"gdalwarp", "-t_srs", crs, "-r", "bilinear", "-dstnodata", "-9999", "stack.tif", "layer.tif"}} {
		cmd := exec.CommandContext(t.Context(), testenv.Tool(t, args[0], "gdal-bin"), args[1:]...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	}
	return filepath.Join(dir, "layer.tif")
}

func TestCovariateAndProjectedDEMAcrossTheDateLine(t *testing.T) {
	c := madeUpCountry{west: 177, south: -20, width: 6, height: 5}
	const utm = "EPSG:32760"
	inputs := append(c.write(t, 30, 2), "--qc", "physical", "--dem", c.raster(t, 1, utm, func(_, _ float64) float64 { return 750 }))
	plain := validateJSON(t, inputs...).Scores[regional.Blind]
	for _, bands := range []int{1, 12} {
		steered := validateJSON(t, append(inputs, "--covariate", c.raster(t, bands, utm, c.haze))...).Scores[regional.Blind]
		if steered.Yearly > plain.Yearly/2 {
			t.Errorf("a covariate of %d bands takes the error from %+v to %+v", bands, plain, steered)
		}
	}
}

// BenchmarkManyStations builds Iran's 4.7 million cells from 2,000 stations with ten years of months each.
func BenchmarkManyStations(b *testing.B) {
	build := append([]string{"build", "--dem", testenv.Data(b, "iran/dem.tif")}, madeUpCountry{44, 25, 19, 14}.write(b, 2000, 10)...)
	for _, rastersOnly := range []string{"--rasters-only=true", "--rasters-only=false"} {
		b.Run(rastersOnly[2:], func(b *testing.B) {
			loopWithCPU(b, func() { mustRun(b, append(build, rastersOnly, "--out", b.TempDir())...) })
		})
	}
}
