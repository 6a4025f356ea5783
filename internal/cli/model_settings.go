package cli

import (
	"context"

	"github.com/spf13/cobra"

	"solatlas/internal/calendar"
	"solatlas/internal/gis"
	"solatlas/regional"
	"solatlas/stations"
)

// modelSettings choose the model, and how it is made regional.
type modelSettings struct {
	options         regional.Options
	sunshine, water float64
	cmd             *cobra.Command
}

func (s *modelSettings) bind(cmd *cobra.Command) {
	s.cmd = cmd
	cmd.Flags().StringVar(&s.options.Model, "model", "hybrid", "station `model`")
	cmd.Flags().StringVar(&s.options.Preset, "coefficients", "", "published `preset` to use in place of a fit")
	cmd.Flags().Float64Var(&s.sunshine, "sunshine-fraction", 0, "sunshine everywhere, as a `fraction` of the day")
	cmd.Flags().Float64Var(&s.water, "water", 0, "precipitable water everywhere, in `cm`")
}

// uniform reports whether the climate is given, so that no stations are needed.
func (s *modelSettings) uniform() bool { return s.cmd.Flags().Changed("sunshine-fraction") }

// fitInputs are what a fit takes besides the records and the settings.
type fitInputs struct {
	calendar calendar.Calendar
	dem      *gis.DEM // may be nil
	shade    map[string]regional.Shade
	validate bool
}

func (s *modelSettings) fit(ctx context.Context, _ *console, series []*stations.Series, in fitInputs) (*regional.Model, error) {
	o := s.options
	o.Calendar, o.Shade = in.calendar, in.shade
	if s.uniform() {
		o.Sunshine = &s.sunshine
	}
	if s.cmd.Flags().Changed("water") {
		o.Water = &s.water
	}
	var network []stations.Series
	for _, one := range series {
		network = append(network, *one)
	}
	return regional.Fit(ctx, network, o)
}
