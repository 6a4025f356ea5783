package cli

import (
	"context"

	"github.com/spf13/cobra"

	"solatlas/output"
	"solatlas/stations"
)

// The limits of --web-cells. The upper keeps a layer within a browser's memory.
const fewestWebCells, mostWebCells = 100, 10_000_000

// bindPages returns the step that writes the QGIS project and the web atlas.
func bindPages(cmd *cobra.Command) presenter {
	cells := cmd.Flags().Int("web-cells", output.DefaultWebCells, "most `cells` of a raster in the web atlas; a larger grid is averaged")
	check := func() error {
		if *cells < fewestWebCells || *cells > mostWebCells {
			return usagef("web-cells is %d; give %d to %d", *cells, fewestWebCells, mostWebCells)
		}
		return nil
	}
	return presenter{check: check, present: func(ctx context.Context, p *presentation) error {
		if err := p.edition.WriteQGIS(ctx); err != nil {
			return err
		}
		var reports []stations.Report
		if p.records != nil {
			reports = p.records.reports
		}
		return p.edition.WriteWeb(ctx, *cells, reports)
	}}
}
