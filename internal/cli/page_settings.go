package cli

import (
	"context"

	"github.com/spf13/cobra"

	"solatlas/output"
	"solatlas/stations"
)

// pageSettings say how the QGIS project and the web atlas are made.
type pageSettings struct{ cells int }

// mostWebCells keeps one layer's rasters within a browser's memory.
const mostWebCells = 10_000_000

func (s *pageSettings) bind(cmd *cobra.Command) {
	cmd.Flags().IntVar(&s.cells, "web-cells", output.DefaultWebCells, "most `cells` of a raster in the web atlas; a larger grid is averaged")
}

func (s *pageSettings) check() error {
	if s.cells < 100 || s.cells > mostWebCells {
		return usagef("web-cells is %d; give 100 to %d", s.cells, mostWebCells)
	}
	return nil
}

// write comes after all else, since the page links to the other results.
func (s *pageSettings) write(ctx context.Context, p *presentation, edition *output.Edition) error {
	if err := edition.WriteQGIS(ctx); err != nil {
		return err
	}
	var reports []stations.Report
	if p.records != nil {
		reports = p.records.reports
	}
	return edition.WriteWeb(ctx, s.cells, reports)
}
