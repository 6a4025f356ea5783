package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"solatlas/atlas"
	"solatlas/internal/calendar"
	"solatlas/regional"
	"solatlas/stations"
)

// layerSettings choose the layers, and the terrain and planes that they are computed for.
type layerSettings struct {
	layers  []string
	surface atlas.Surface
}

func (s *layerSettings) bind(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&s.layers, "layers", []string{"ghi"}, "`layers` to build, or all: "+strings.Join(atlas.LayerNames(), ", "))
	complete(cmd, "layers", append(atlas.LayerNames(), "all")...)
	cmd.Flags().BoolVar(&s.surface.Terrain, "terrain", false, "shade each cell by its horizon")
}

// settings checks the flags, and returns the layers and the surface.
func (s *layerSettings) settings() (atlas.Settings, error) {
	layers := s.layers
	if len(layers) == 1 && layers[0] == "all" {
		layers = atlas.LayerNames()
	}
	if err := atlas.CheckLayers(layers); err != nil {
		return atlas.Settings{}, usageError{err}
	}
	return atlas.Settings{Layers: layers, Surface: s.surface}, nil
}

// stationShade returns what each station's horizon leaves it, or nil without terrain.
func (s *layerSettings) stationShade(context.Context, *atlas.Region, []stations.Station, calendar.Calendar) (map[string]regional.Shade, error) {
	return nil, nil
}
