package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"solatlas/atlas"
)

// layerSettings choose the layers, and the terrain and planes that they are computed for.
type layerSettings struct {
	layers  []string
	surface atlas.Surface
}

func (s *layerSettings) bind(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&s.layers, "layers", []string{"ghi"}, "`layers` to build, or all: "+strings.Join(atlas.LayerNames(), ", "))
	complete(cmd, "layers", append(atlas.LayerNames(), "all")...)
	flags, surface, usual := cmd.Flags(), &s.surface, atlas.DefaultSurface()
	flags.BoolVar(&surface.Terrain, "terrain", false, "shade each cell by its horizon")
	flags.IntVar(&surface.Azimuths, "horizon-azimuths", usual.Azimuths, "`number` of directions in which --terrain finds the horizon")
	flags.Float64Var(&surface.Reach, "horizon-reach", usual.Reach, "how far --terrain looks, in `km`")
	flags.Var(&angle{&surface.Tilt, "best"}, "tilt", "tilt of the panel for gti and pvout, in `degrees` from the horizontal")
	flags.Var(&angle{&surface.Azimuth, "equator"}, "azimuth", "where the panel faces, in `degrees` clockwise from north: 180 is south")
	flags.Float64Var(&surface.Albedo, "albedo", usual.Albedo, "`fraction` of the light that the ground reflects")
	flags.Float64Var(&surface.Losses, "pv-losses", usual.Losses, "losses of pvout but for heat, in `percent`")
	flags.Float64Var(&surface.TemperatureCoefficient, "pv-temperature-coefficient", usual.TemperatureCoefficient,
		"change of the panel's power for each kelvin, in `percent`")
	flags.Float64Var(&surface.NOCT, "pv-noct", usual.NOCT, "the panel's nominal operating cell temperature, in `°C`")
}

// settings checks the flags, and returns the layers and the surface.
func (s *layerSettings) settings() (atlas.Settings, error) {
	layers := s.layers
	if slices.Contains(layers, "all") {
		layers = append(atlas.LayerNames(), slices.DeleteFunc(slices.Clone(layers), func(name string) bool { return name == "all" })...)
	}
	if err := cmp.Or(atlas.CheckLayers(layers), s.surface.Check()); err != nil {
		return atlas.Settings{}, usageError{err}
	}
	return atlas.Settings{Layers: layers, Surface: s.surface}, nil
}

// angle is a flag that takes degrees, or a word that leaves the choice to the program.
type angle struct {
	degrees **float64 // nil for the word
	word    string
}

func (a *angle) Type() string { return "degrees" }

func (a *angle) String() string {
	if a.degrees == nil || *a.degrees == nil {
		return a.word
	}
	return strconv.FormatFloat(**a.degrees, 'g', -1, 64)
}

func (a *angle) Set(s string) error {
	if s == a.word {
		*a.degrees = nil
		return nil
	}
	degrees, err := strconv.ParseFloat(s, 64)
	if err != nil {
		return fmt.Errorf("give a number of degrees, or %s", a.word)
	}
	*a.degrees = &degrees
	return nil
}
