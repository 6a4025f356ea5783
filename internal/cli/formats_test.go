package cli

import (
	"math"
	"os"
	"strings"
	"testing"
)

// testdata/format1 is a project and its atlas as the first release stored them. It is never remade.
func TestWhatTheFirstReleaseStoredOpensWhole(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/format1")))
	const stored = 1887.3917 // kWh/m² a year, by gdallocationinfo

	out := solatlas(t, 0, "point", dir+"/atlas", "--lat", "31.9", "--lon", "54.3")
	for _, want := range []string{"Farvardin", "5.84", "kWh/m2", "opta", "29.5"} {
		if !strings.Contains(out, want) {
			t.Errorf("point does not give %s:\n%s", want, out)
		}
	}
	solatlas(t, 0, "build", "--from-model", dir+"/atlas/model.json", "--dem", dir+"/dem.asc", "--dem-crs", "EPSG:4326",
		"--units", "kwh", "--rasters-only", "--out", dir+"/again")
	for _, folder := range []string{"atlas", "again"} {
		if got := annualAt(t, dir+"/"+folder, 31.9, 54.3); math.Abs(got/stored-1) > 1e-4 {
			t.Errorf("%s has %v, want %v", folder, got, stored)
		}
	}

	// The settings build again, into the same folder, whose list of files lets the stale layer go.
	solatlas(t, 0, "build", dir+"/atlas.toml", "--layers", "ghi")
	if files := contents(t, dir+"/atlas"); len(files) != 17+1 || files["rasters/ghi_spring.tif"] == "" {
		t.Errorf("the rebuilt atlas has %d files", len(files))
	}
}
