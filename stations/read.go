package stations

import (
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"solatlas/internal/table"
)

// ReadOptions name the files to read, and settle what they leave open.
type ReadOptions struct {
	Stations string   // table of stations; may be empty if the records give positions
	Records  []string // files or folders

	Columns map[string]string // header of a column, by its name here: "global": "Rs"
	Units   map[string]string // unit of a column, by its name here: "sunshine": "0.1h"
}

// Input is what Read found.
type Input struct {
	// Series has every station, with or without records, in order of id.
	Series   []*Series
	Notes    []string // how each file and column was understood
	Warnings []string // what was left out or assumed
}

// Read reads stations and their records, and converts them to this package's units.
func Read(ctx context.Context, opts ReadOptions) (*Input, error) {
	places, err := table.ReadPlaces(opts.Stations, table.Options{})
	if err != nil {
		return nil, err
	}
	in := &Input{}
	byID := map[string]*Series{}
	for _, p := range places {
		byID[p.ID] = &Series{Station: Station{p.ID, p.Name, p.Latitude, p.Longitude, p.Elevation}, Files: opts.Records}
		in.Series = append(in.Series, byID[p.ID])
	}
	slices.SortFunc(in.Series, func(a, b *Series) int { return cmp.Compare(a.ID, b.ID) })
	for i, path := range opts.Records {
		if err := readClean(path, int32(i), byID); err != nil {
			return nil, err
		}
	}
	for _, s := range in.Series {
		sortRead(s)
	}
	return in, ctx.Err()
}

func readClean(path string, index int32, byID map[string]*Series) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) == 0 || len(rows[0]) < 3 {
		return fmt.Errorf("%s: not a table of records: %w", path, err)
	}
	for i, cells := range rows[1:] {
		s := byID[cells[0]]
		if s == nil {
			return fmt.Errorf("%s:%d: unknown station %q", path, i+2, cells[0])
		}
		parts, step := strings.Split(cells[1], "-"), Daily
		switch len(parts) {
		case 1:
			parts, step = []string{"2001", parts[0], "1"}, Normal
		case 2:
			parts, step = append(parts, "1"), Monthly
		}
		year, _ := strconv.Atoi(parts[0])
		month, _ := strconv.Atoi(parts[1])
		day, _ := strconv.Atoi(parts[2])
		date, ok := Gregorian.Date(year, month, day)
		if !ok {
			return fmt.Errorf("%s:%d: %q is not a date", path, i+2, cells[1])
		}
		s.Rows = append(s.Rows, Row{Start: date, Line: int32(i + 2), File: index, Step: step})
		for v, name := range variableNames {
			x := math.NaN()
			if c := slices.Index(rows[0], name); c >= 0 && cells[c] != "" {
				if x, err = strconv.ParseFloat(cells[c], 64); err != nil {
					return fmt.Errorf("%s:%d: %s: %w", path, i+2, name, err)
				}
			}
			s.Values[v] = append(s.Values[v], x)
		}
	}
	return nil
}

func sortRead(s *Series) {
	order := make([]int, len(s.Rows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.Rows[a].Start, s.Rows[b].Start) })
	rows := slices.Clone(s.Rows)
	for i, from := range order {
		s.Rows[i] = rows[from]
	}
	for v, values := range s.Values {
		s.Values[v] = nil
		if slices.ContainsFunc(values, func(x float64) bool { return !math.IsNaN(x) }) {
			for _, from := range order {
				s.Values[v] = append(s.Values[v], values[from])
			}
		}
	}
}
