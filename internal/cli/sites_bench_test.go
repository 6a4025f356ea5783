package cli

import (
	"io"
	"path/filepath"
	"testing"

	"solatlas/internal/example"
	"solatlas/internal/testenv"
)

// iranBuild returns the arguments that build the example's records on the 30
// arc-second DEM of Iran, and the folder that they write.
func iranBuild(t testing.TB, more ...string) (args []string, out string) {
	t.Helper()
	dem, provinces, dir := testenv.Data(t, "iran/dem.tif"), testenv.Data(t, "iran/provinces.geojson"), t.TempDir()
	must(t, example.Write(dir))
	out = filepath.Join(dir, "atlas")
	return append([]string{"build", "--stations", filepath.Join(dir, "stations.csv"), "--records", filepath.Join(dir, "normals.csv"),
		"--dem", dem, "--boundary", provinces, "--out", out}, more...), out
}

// BenchmarkSiting times the build of the 4.7-million-cell atlas of Iran, and
// then sites and zones on it.
func BenchmarkSiting(b *testing.B) {
	build, dir := iranBuild(b)
	provinces := testenv.Data(b, "iran/provinces.geojson")
	run := func(b *testing.B, args []string) {
		if status := Main(args, io.Discard, io.Discard); status != 0 {
			b.Fatalf("%v ended with status %d", args, status)
		}
	}
	run(b, build)
	for _, c := range []struct {
		name string
		args []string
	}{
		{"build", build},
		{"sites", []string{"sites", dir}},
		{"sites-excluding", []string{"sites", dir, "--top", "100", "--exclude", provinces + ",field=name:en,classes=Fars,Kerman,Yazd,buffer=5km"}},
		{"zones", []string{"zones", dir, "--zones", provinces, "--name", "name:en"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				run(b, c.args)
			}
		})
	}
}
