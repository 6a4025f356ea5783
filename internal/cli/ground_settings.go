package cli

import (
	"math"

	"github.com/spf13/cobra"

	"solatlas/atlas"
	"solatlas/stations"
)

// groundSettings name the DEM and the boundary, and say how to read them.
type groundSettings struct {
	ground   atlas.Ground
	seaLevel float64
	cmd      *cobra.Command
}

// bind defines --dem and the flags for reading it.
func (s *groundSettings) bind(cmd *cobra.Command) {
	s.cmd = cmd
	pathsFlag(cmd, &s.ground.DEM, "dem", "elevation model: a raster `file`, or a folder or archive of tiles")
	cmd.Flags().StringVar(&s.ground.DEMCRS, "dem-crs", "", "coordinate `system` of a DEM that states none, as EPSG:4326")
	cmd.Flags().Var(&choice{&s.ground.DEMUnit, []string{"m", "ft"}}, "dem-unit", "unit of the DEM's heights (default: as it states, else m)")
	complete(cmd, "dem-unit", "m", "ft")
	cmd.Flags().Float64Var(&s.seaLevel, "sea-level", 0, "cells at or below this `height` in m are sea (default: find the sea floor)")
	cmd.Flags().BoolVar(&s.ground.MaskWater, "mask-water", false, "leave out coastal water that the DEM draws as a level sheet, as SRTM does")
}

// bindGrid defines the flags that choose the atlas's outline and grid.
func (s *groundSettings) bindGrid(cmd *cobra.Command) {
	pathFlag(cmd, &s.ground.Boundary, "boundary", "vector `file` of the area to map")
	cmd.Flags().StringVar(&s.ground.CRS, "crs", "", "coordinate `system` of the rasters and maps, as EPSG:32639 (default: the DEM's)")
	cmd.Flags().StringVar(&s.ground.Resolution, "resolution", "", "cell `size` of the rasters, as 250m, 1km or 30arcsec (default: the DEM's)")
}

// check finds wrong settings without opening a file.
func (s *groundSettings) check() error {
	if math.IsNaN(s.seaLevel) || math.IsInf(s.seaLevel, 0) {
		return usagef("sea-level is %v; give a height in metres", s.seaLevel)
	}
	if s.cmd.Flags().Changed("sea-level") {
		s.ground.SeaLevel = &s.seaLevel
	}
	if err := s.ground.Check(); err != nil {
		return usageError{err}
	}
	return nil
}

// open opens the region, which the caller closes, and passes on its warnings.
func (s *groundSettings) open(con *console, network []stations.Station) (*atlas.Region, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	region, err := atlas.OpenRegion(s.ground, network)
	if err != nil {
		return nil, err
	}
	for _, warning := range region.Warnings {
		con.warnf("%s", warning)
	}
	return region, nil
}

// stationsOf returns the stations of a network's records.
func stationsOf(series []*stations.Series) []stations.Station {
	network := make([]stations.Station, len(series))
	for i, s := range series {
		network[i] = s.Station
	}
	return network
}
