package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solatlas/internal/testenv"
)

func TestKMAFileGivesTheSameFitAsTheCleanRecords(t *testing.T) {
	all, err := os.ReadFile(testenv.Data(t, "korea/records.csv"))
	if err != nil {
		t.Fatal(err)
	}
	var days []byte
	for line := range bytes.Lines(all) {
		if len(days) == 0 || bytes.HasPrefix(line, []byte("108,2020-")) {
			days = append(days, line...)
		}
	}
	clean := filepath.Join(t.TempDir(), "seoul.csv")
	if err := os.WriteFile(clean, days, 0o666); err != nil {
		t.Fatal(err)
	}
	fit := func(stations, records string) string {
		out := t.TempDir()
		var stderr bytes.Buffer
		if Main([]string{"fit", "--stations", testenv.Data(t, stations), "--records", records, "--holdout", "0", "--out", out}, &stderr, &stderr) != 0 {
			t.Fatal(stderr.String())
		}
		table, err := os.ReadFile(filepath.Join(out, "tables", "fits.csv"))
		if err != nil {
			t.Fatal(err)
		}
		return string(table)
	}
	raw, want := fit("raw/kma_stations_cp949.csv", testenv.Data(t, "raw/kma_108_2020.csv")), fit("korea/stations.csv", clean)
	if raw != want || !strings.Contains(raw, "hybrid") {
		t.Errorf("KMA's file gives\n%s\nand the clean records\n%s", raw, want)
	}
}
