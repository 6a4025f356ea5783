package stations_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"

	"solatlas/stations"
)

// folder is the contents of some files, by name.
type folder map[string]string

type (
	options = stations.ReadOptions
	keys    = map[string]string
)

const twoStations = "station,name,latitude,longitude,elevation\n007,Yazd,31.9,54.3,1230\n40719,Rasht,37.3,49.6,-8.6\n"

// readFolder reads the files. Unless opts says otherwise, the one whose name
// starts with "stations" is the stations, and the others are records.
func readFolder(t *testing.T, files folder, opts options) (*stations.Input, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	named := opts.Records != nil
	for _, name := range slices.Sorted(maps.Keys(files)) {
		must(t, os.MkdirAll(filepath.Dir(name), 0o777))
		must(t, os.WriteFile(name, []byte(files[name]), 0o666))
		if strings.HasPrefix(name, "stations") {
			opts.Stations = name
		} else if !named {
			opts.Records = append(opts.Records, name)
		}
	}
	return stations.Read(t.Context(), opts)
}

// withStations adds twoStations to a file of records.
func withStations(records string) folder {
	return folder{"stations.csv": twoStations, "r.csv": records}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// rowsText lists every row with its values, to six digits.
func rowsText(in *stations.Input) string {
	var text strings.Builder
	for _, s := range in.Series {
		for i, row := range s.Rows {
			text.WriteString(s.ID + " " + row.Label(stations.Gregorian))
			for v := range stations.NumVariables {
				if s.Values[v] != nil {
					fmt.Fprintf(&text, " %s=%.6g", v, s.Values[v][i]+0)
				}
			}
			text.WriteString("\n")
		}
	}
	return text.String()
}

func wantRows(t *testing.T, files folder, opts options, want string) *stations.Input {
	t.Helper()
	in, err := readFolder(t, files, opts)
	must(t, err)
	if got := rowsText(in); got != want {
		t.Errorf("read\n%swant\n%s", got, want)
	}
	return in
}

func wantRefusal(t *testing.T, files folder, opts options, phrases ...string) {
	t.Helper()
	_, err := readFolder(t, files, opts)
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("the error is %v; want one with %q", err, phrase)
		}
	}
}

func wantWarning(t *testing.T, in *stations.Input, phrase string) {
	t.Helper()
	if all := strings.Join(in.Warnings, "\n"); !strings.Contains(all, phrase) || phrase == "" && all != "" {
		t.Errorf("the warnings are %q; want %q", in.Warnings, phrase)
	}
}

func encoded(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	out, err := e.NewEncoder().String(text)
	must(t, err)
	return out
}

func gzipped(t testing.TB, text string) string {
	t.Helper()
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write([]byte(text))
	must(t, err)
	must(t, w.Close())
	return out.String()
}

func zipped(t testing.TB, files folder) string {
	t.Helper()
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for name, text := range files {
		member, err := w.Create(name)
		must(t, err)
		_, err = member.Write([]byte(text))
		must(t, err)
	}
	must(t, w.Close())
	return out.String()
}

// workbook returns an xlsx file that fill has written to. Its first sheet is Sheet1.
func workbook(t testing.TB, fill func(book *excelize.File, row func(sheet string, cells ...any))) string {
	t.Helper()
	book, used := excelize.NewFile(), map[string]int{}
	fill(book, func(sheet string, cells ...any) {
		_, err := book.NewSheet(sheet)
		must(t, err)
		used[sheet]++
		must(t, book.SetSheetRow(sheet, fmt.Sprint("A", used[sheet]), &cells))
	})
	out, err := book.WriteToBuffer()
	must(t, err)
	return out.String()
}
