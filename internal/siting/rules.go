package siting

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"math"

	"solatlas/internal/gis"
	"solatlas/internal/terrain"
)

// Rules say what land is eligible. A limit that is nil does not apply.
type Rules struct {
	MaxSlope         float64 // degrees
	MaxPolewardSlope float64 // degrees; of the ground's fall towards the nearer pole

	// With no MinElevation, cells at exactly 0 m are taken for sea.
	MinElevation, MaxElevation *float64 // m
	MinGHI                     *float64 // a year, in the atlas's unit
	MinYield                   *float64 // kWh/kWp

	Exclusions   []Source
	Lines, Roads Network
	MinArea      float64 // km² of land in one piece
}

// Network is the power lines or the roads.
type Network struct {
	Sources     []Source
	MaxDistance *float64 // m
}

// coarseCell is the size in metres above which a cell hides the slopes that matter to a plant.
const coarseCell = 120

// marks are what one rule says of a tile's sub-cells.
type marks struct {
	taken   mask // ruled out, as judged at their centres
	touched mask // perhaps ruled out in part, so that no plot may use them
	unknown mask // not covered by the rule's raster; it may have no cells
}

// tile is the ground and the layers of the tile being screened.
type tile struct {
	image.Rectangle
	ground    *ground
	ghi       layer[float32]
	elevation layer[float32] // with a margin
	gradients []terrain.Gradient
}

// rule is one row of the table of land.
type rule struct {
	name, setting string
	// One of these is set. cells rules out whole cells, counted row by row.
	cells func(t *tile, out func(i int)) error
	parts func(ctx context.Context, t *tile, m *marks) error
}

// each makes a rule's cells from a test of one cell.
func each(fails func(t *tile, i int) bool) func(*tile, func(int)) error {
	return func(t *tile, out func(int)) error {
		for i := range t.gradients {
			if fails(t, i) {
				out(i)
			}
		}
		return nil
	}
}

// heights makes a rule's cells from a test of the elevation.
func heights(fails func(z float64) bool) func(*tile, func(int)) error {
	return func(t *tile, out func(int)) error {
		for y := t.Min.Y; y < t.Max.Y; y++ {
			for x, z := range t.elevation.row(y, t.Min.X, t.Max.X) {
				if fails(float64(z)) {
					out((y-t.Min.Y)*t.Dx() + x)
				}
			}
		}
		return nil
	}
}

// rise returns the rise in a metre of a slope in degrees.
func rise(slope float64) float32 { return float32(math.Tan(slope * degree)) }

func (l *Land) slopeRules(r Rules) []rule {
	steepest, poleward := rise(r.MaxSlope), rise(r.MaxPolewardSlope)
	rules := []rule{
		{name: fmt.Sprintf("slope above %g°", r.MaxSlope), setting: "max-slope", cells: each(func(t *tile, i int) bool {
			g := t.gradients[i]
			return !(g.East*g.East+g.North*g.North <= steepest*steepest)
		})},
		{name: fmt.Sprintf("slope towards the pole above %g°", r.MaxPolewardSlope), setting: "max-poleward-slope",
			cells: func(t *tile, out func(int)) error { t.facingPole(poleward, out); return nil }},
	}
	if l.region.cell > coarseCell {
		rules = append(rules, rule{name: "summits, ridges and ravines", setting: "max-slope",
			cells: func(t *tile, out func(int)) error { t.uneven(steepest, out); return nil }})
	}
	return rules
}

// facingPole finds the cells that fall towards the nearer pole by more than the limit.
func (t *tile) facingPole(limit float32, out func(int)) {
	for i, g := range t.gradients {
		if g.North > limit || g.North < -limit {
			x, y := t.Min.X+i%t.Dx(), t.Min.Y+i/t.Dx()
			if northern := t.ground.place(float64(x)+0.5, float64(y)+0.5).z >= 0; northern == (g.North < 0) {
				out(i)
			}
		}
	}
}

// uneven finds the cells that look level only because the ground falls, or
// rises, on both sides. The root mean square of the slopes to either side is
// above the limit there, though their mean is not.
func (t *tile) uneven(limit float32, out func(int)) {
	for cells, q := range t.ground.quads(t.Rectangle) {
		perWidth, perHeight := float32(0.5/q.width), float32(0.5/q.height)
		for y := cells.Min.Y; y < cells.Max.Y; y++ {
			above, below := t.elevation.row(y-1, cells.Min.X, cells.Max.X), t.elevation.row(y+1, cells.Min.X, cells.Max.X)
			row, first := t.elevation.row(y, cells.Min.X-1, cells.Max.X+1), (y-t.Min.Y)*t.Dx()+cells.Min.X-t.Min.X
			for x, g := range t.gradients[first:][:len(above)] {
				across, down := (row[x]-2*row[x+1]+row[x+2])*perWidth, (above[x]-2*row[x+1]+below[x])*perHeight
				if slope2 := g.East*g.East + g.North*g.North; slope2 <= limit*limit && slope2+across*across+down*down > limit*limit {
					out(first + x)
				}
			}
		}
	}
}

func (l *Land) limitRules(r Rules) []rule {
	rules := []rule{{name: "sea (exactly 0 m)", setting: "min-elevation", cells: heights(func(z float64) bool { return z == 0 })}}
	if low := r.MinElevation; low != nil {
		rules[0].name, rules[0].cells = fmt.Sprintf("elevation below %g m", *low), heights(func(z float64) bool { return z < *low })
	}
	if high := r.MaxElevation; high != nil {
		rules = append(rules, rule{name: fmt.Sprintf("elevation above %g m", *high), setting: "max-elevation",
			cells: heights(func(z float64) bool { return z > *high })})
	}
	if low := r.MinGHI; low != nil {
		rules = append(rules, rule{name: fmt.Sprintf("ghi below %g %s", *low, l.region.Unit), setting: "min-ghi",
			cells: each(func(t *tile, i int) bool { return float64(t.ghi.cells[i]) < *low })})
	}
	if low := r.MinYield; low != nil {
		rules = append(rules, rule{name: fmt.Sprintf("yield below %g kWh/kWp", *low), setting: "min-yield",
			cells: func(t *tile, out func(int)) error {
				yield, err := l.region.Yield.layer(t.Rectangle)
				for i, v := range yield.cells {
					if !(float64(v) >= *low) {
						out(i)
					}
				}
				return err
			}})
	}
	return rules
}

// exclusionRule opens a source as features or, failing that, as a raster.
func (l *Land) exclusionRule(s Source) (rule, error) {
	r := rule{name: s.Name, setting: "exclude"}
	if s.Buffer > 0 {
		r.name += ", with " + FormatDistance(s.Buffer) + " around it"
	}
	all, err := readFeatures(s.Path)
	if len(all) == 0 {
		raster, rasterErr := gis.Open(s.Path)
		switch {
		case rasterErr == nil:
			classes, err := l.region.newClassRaster(s, raster)
			r.parts = func(ctx context.Context, t *tile, m *marks) error { return classes.mark(ctx, m, t.ground) }
			return r, err
		case errors.Is(rasterErr, gis.ErrNoCRS):
			return r, rasterErr
		case errors.Is(err, gis.ErrNoCRS) || errors.Is(err, fs.ErrNotExist):
			return r, err
		case err != nil:
			return r, fmt.Errorf("%w\nnor can it be read as a raster: %w", err, rasterErr)
		}
	}
	if all, err = s.choose(all); err != nil {
		return r, err
	}
	f, err := l.region.newFeatures(all)
	r.parts = func(_ context.Context, t *tile, m *marks) error {
		f.fill(&m.taken)
		f.mark(m, t.ground, s.Buffer)
		return nil
	}
	return r, err
}

// openNetwork returns the features of a network, or nil if it has no source.
func (l *Land) openNetwork(n Network) (*features, error) {
	var all []gis.Feature
	for _, s := range n.Sources {
		found, err := readFeatures(s.Path)
		if err == nil {
			found, err = s.choose(found)
		}
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("%s has no features to measure a distance to; check the file, and any classes given", s.Path)
		}
		all = append(all, found...)
	}
	if len(all) == 0 {
		return nil, nil
	}
	return l.region.newFeatures(all)
}

// distanceRule rules out the land that is further from the features than the limit.
func distanceRule(f *features, limit float64, what, setting string) rule {
	name := fmt.Sprintf("more than %s from %s", FormatDistance(limit), what)
	return rule{name: name, setting: setting, parts: func(_ context.Context, t *tile, m *marks) error {
		for _, side := range []struct {
			*mask
			reach
		}{{&m.taken, centred(limit)}, {&m.touched, enclosed(limit)}} {
			f.fill(side.mask)
			f.wide.buffer(side.mask, t.ground, side.reach)
			f.thin.buffer(side.mask, t.ground, side.reach)
			for i := range side.cells {
				side.cells[i] ^= whole
			}
		}
		return nil
	}}
}

// prepare opens the rules' files, and lists the rules in the order in which they apply.
func (l *Land) prepare(r Rules) (err error) {
	l.rules = append(l.slopeRules(r), l.limitRules(r)...)
	for _, s := range r.Exclusions {
		exclusion, err := l.exclusionRule(s)
		if err != nil {
			return err
		}
		l.rules = append(l.rules, exclusion)
	}
	if l.lines, err = l.openNetwork(r.Lines); err != nil {
		return err
	}
	if l.roads, err = l.openNetwork(r.Roads); err != nil {
		return err
	}
	if limit := r.Lines.MaxDistance; limit != nil && l.lines != nil {
		l.rules = append(l.rules, distanceRule(l.lines, *limit, "a power line", "max-line-distance"))
	}
	if limit := r.Roads.MaxDistance; limit != nil && l.roads != nil {
		l.rules = append(l.rules, distanceRule(l.roads, *limit, "a road", "max-road-distance"))
	}
	return nil
}
