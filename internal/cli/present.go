package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"solatlas/atlas"
	"solatlas/internal/gis"
	"solatlas/output"
	"solatlas/regional"
	"solatlas/stations"
)

// presentation is a staged atlas whose rasters and model.json are written, and
// to which the presenters add their tables, maps and pages.
type presentation struct {
	con      *console
	dir      string // the staging folder
	atlas    *atlas.Folder
	result   atlas.Result
	model    *regional.Model
	records  *checkedRecords // nil if there are none
	boundary []gis.Feature   // in the atlas's CRS; nil if there is none
	edition  *output.Edition // from editionOrder on
}

// The order of the steps.
const (
	tablesOrder  = 10
	editionOrder = 20
	mapsOrder    = 30
	pagesOrder   = 40
	pdfOrder     = 50
)

// reports returns the quality control's findings, if any records were read.
func (p *presentation) reports() []stations.Report {
	if p.records == nil {
		return nil
	}
	return p.records.reports
}

// run carries out the steps.
func (p *presentation) run(ctx context.Context, steps []presenter) error {
	defer func() {
		if p.edition != nil {
			p.edition.Close()
		}
	}()
	for _, step := range steps {
		if err := step.present(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

// presenter is one step that follows the rasters, unless --rasters-only is set.
type presenter struct {
	order int // steps run from the lowest
	// check, if set, finds wrong settings before any work is done.
	check   func() error
	present func(context.Context, *presentation) error
}

// presenters each define their flags on a command, and return their step.
var presenters []func(*cobra.Command) presenter

func bindPresenters(cmd *cobra.Command) []presenter {
	var steps []presenter
	for _, bind := range presenters {
		steps = append(steps, bind(cmd))
	}
	slices.SortStableFunc(steps, func(a, b presenter) int { return a.order - b.order })
	return steps
}
