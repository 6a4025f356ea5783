package cli

import (
	"context"
	"maps"
	"strings"

	"github.com/spf13/cobra"

	"solatlas/stations"
)

// outputUnit is the key of --units that sets the unit of the results.
const outputUnit = "output"

// inputSettings name the stations and records, and say how to read them.
type inputSettings struct {
	stations       string
	records        []string
	columns, units pairs
	cmd            *cobra.Command
}

func (s *inputSettings) bind(cmd *cobra.Command) {
	s.cmd = cmd
	s.units.bare = outputUnit
	pathFlag(cmd, &s.stations, "stations", "", "`file` of stations: station, name, latitude, longitude, elevation")
	pathsFlag(cmd, &s.records, "records", "`files` or folders of daily, monthly or hourly records, or of normals")
	cmd.Flags().Var(&s.columns, "columns", "header of a column that is not recognised, as global=Rs")
	cmd.Flags().Var(&s.units, "units", "mj or kwh for the results; or the unit of a column, as sunshine=0.1h")
}

// kwh reports whether results are wanted in kWh, not MJ.
func (s *inputSettings) kwh() (bool, error) {
	switch unit := s.units.values[outputUnit]; strings.ToLower(unit) {
	case "", "mj":
		return false, nil
	case "kwh":
		return true, nil
	default:
		return false, usagef("units is %q; use mj or kwh for the results, or name a column, as in sunshine=0.1h", unit)
	}
}

// read reads the stations and records, and tells the user how they were understood.
func (s *inputSettings) read(con *console) ([]*stations.Series, error) {
	if err := require(s.cmd, "records"); err != nil {
		return nil, err
	}
	if _, err := s.kwh(); err != nil {
		return nil, err
	}
	units := maps.Clone(s.units.values)
	delete(units, outputUnit)
	ctx := s.cmd.Context()
	if ctx == nil {
		ctx = context.Background()
	}
	in, err := stations.Read(ctx, stations.ReadOptions{Stations: s.stations, Records: s.records, Columns: s.columns.values, Units: units})
	if err != nil {
		return nil, err
	}
	for _, note := range in.Notes {
		con.notef("%s", note)
	}
	for _, warning := range in.Warnings {
		con.warnf("%s", warning)
	}
	return in.Series, nil
}
