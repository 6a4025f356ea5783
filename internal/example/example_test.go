package example

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestWriteGivesEveryInput(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	if err := Write(dir); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"stations.csv", "normals.csv", "dem.tif", "boundary.geojson", "CREDITS"} {
		info, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		if info.Size() == 0 || info.Mode()&0o200 == 0 {
			t.Errorf("%s has %d bytes and mode %v, want an editable file", name, info.Size(), info.Mode())
		}
	}
}

func TestWriteKeepsTheUsersFiles(t *testing.T) {
	dir := t.TempDir()
	mine := filepath.Join(dir, "stations.csv")
	if err := os.WriteFile(mine, []byte("mine"), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := Write(dir); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v, want an error that the file exists", err)
	}
	if got, _ := os.ReadFile(mine); string(got) != "mine" {
		t.Errorf("stations.csv now holds %q", got)
	}
}
