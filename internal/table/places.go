// Package table reads the tables that people have, and writes CSV.
package table

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
)

// Options settle what a file leaves open. The zero value detects everything.
type Options struct {
	Sheet    string // name or number of a workbook's sheet
	Encoding string // of text that is not Unicode, such as "windows-1256"
	Decimal  string // the decimal mark: "point" or "comma"
}

// Place is a row of a table of places.
type Place struct {
	ID, Name            string  // either may be empty
	Latitude, Longitude float64 // degrees north, and east from −180 to 180
	Elevation           float64 // m; NaN if the table gives none
	Line                int
}

// ReadPlaces reads a table with a latitude and a longitude in each row.
func ReadPlaces(path string, _ Options) ([]Place, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) == 0 {
		return nil, fmt.Errorf("%s: not a table: %w", path, err)
	}
	var places []Place
	for i, row := range rows[1:] {
		cell := func(names ...string) string {
			if c := slices.IndexFunc(rows[0], func(h string) bool { return slices.Contains(names, h) }); c >= 0 {
				return row[c]
			}
			return ""
		}
		p := Place{ID: cell("station", "id"), Name: cell("name"), Line: i + 2}
		if p.Latitude, err = strconv.ParseFloat(cell("latitude", "lat"), 64); err == nil {
			p.Longitude, err = strconv.ParseFloat(cell("longitude", "lon"), 64)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: no latitude and longitude", path, p.Line)
		}
		if p.Elevation, err = strconv.ParseFloat(cell("elevation"), 64); err != nil {
			p.Elevation = math.NaN()
		}
		places = append(places, p)
	}
	return places, nil
}
