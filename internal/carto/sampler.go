package carto

import (
	"math"

	"github.com/paulmach/orb"

	"solatlas/internal/contour"
	"solatlas/internal/gis"
)

// sampler carries rasters from their grid to one in the map's projection. The
// way from cell to cell is worked out once and serves any number of rasters.
type sampler struct {
	source        gis.Grid // the level of overview that is read
	reduced       bool     // source is coarser than the rasters
	width, height int      // of the target
	positions     []position
	coarseness    float64 // the side of a source cell, in target cells
}

// position is a point in the source's cells; NaN if it has none.
type position struct{ x, y float32 }

const (
	latticeStep = 16 // target cells between the points that are transformed exactly
	rim         = 4  // source cells by which values are carried past their edge
)

// reduce returns the coarsest level of overview whose cells are at most factor times those of g.
func reduce(g gis.Grid, factor float64) gis.Grid {
	for ; factor >= 2 && min(g.Width, g.Height) > 1; factor /= 2 {
		g = g.Resize((g.Width+1)/2, (g.Height+1)/2)
	}
	return g
}

// newSampler reads source cells no larger than coarsest target cells, if the raster has any so fine.
func newSampler(source, target gis.Grid, coarsest float64) (*sampler, error) {
	t, err := gis.NewTransform(target.CRS, source.CRS)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	back, err := gis.NewTransform(source.CRS, target.CRS)
	if err != nil {
		return nil, err
	}
	defer back.Close()
	centre := source.Extent().Center()[0]
	locate := func(cells []orb.Point) []orb.Point {
		return convert(cells, func(xs, ys []float64) {
			for i := range xs {
				xs[i], ys[i] = target.XY(xs[i]+0.5, ys[i]+0.5)
			}
			thereAndBack(t, back, xs, ys, target.Transform[1], target.CRS.Geographic())
			for i, geographic := 0, source.CRS.Geographic(); i < len(xs); i++ {
				if geographic {
					xs[i] = gis.NearLongitude(xs[i], centre)
				}
				xs[i], ys[i] = source.Cell(xs[i], ys[i])
			}
		})
	}
	s := &sampler{width: target.Width, height: target.Height, source: source}
	fine := cellSide(target, locate)
	s.reduced = coarsest/fine >= 2
	reduced := reduce(source, coarsest/fine)
	s.coarseness = fine * float64(max(source.Width, source.Height)) / float64(max(reduced.Width, reduced.Height))
	s.source, source = reduced, reduced
	s.fill(locate)
	return s, nil
}

// cellSide returns the typical side of a source cell in target cells, from a
// point off the middle, where a polar map has its pole.
func cellSide(target gis.Grid, locate func([]orb.Point) []orb.Point) float64 {
	x, y := 0.4*float64(target.Width), 0.35*float64(target.Height)
	at := locate([]orb.Point{{x, y}, {x + 1, y}, {x, y + 1}})
	area := math.Abs((at[1][0]-at[0][0])*(at[2][1]-at[0][1]) - (at[1][1]-at[0][1])*(at[2][0]-at[0][0]))
	if !(area > 0) {
		return 1
	}
	return 1 / math.Sqrt(area)
}

// fill interpolates positions within the squares of a lattice. Squares where
// that fails, as at a pole or the source's seam, are transformed cell by cell.
func (s *sampler) fill(locate func([]orb.Point) []orb.Point) {
	s.positions = make([]position, s.width*s.height)
	columns, rows := s.width/latticeStep+2, s.height/latticeStep+2
	corners, middles := make([]orb.Point, columns*rows), make([]orb.Point, columns*rows)
	for i := range corners {
		corners[i] = orb.Point{float64(i % columns * latticeStep), float64(i / columns * latticeStep)}
		middles[i] = orb.Point{corners[i][0] + latticeStep/2, corners[i][1] + latticeStep/2}
	}
	corners, middles = locate(corners), locate(middles)
	for _, block := range gis.Blocks(gis.Grid{Width: s.width, Height: s.height}.Bounds(), latticeStep) {
		i := block.Min.Y/latticeStep*columns + block.Min.X/latticeStep
		a, b, c, d := corners[i], corners[i+1], corners[i+columns], corners[i+columns+1]
		guess := between(between(a, b, 0.5), between(c, d, 0.5), 0.5)
		offEarth := missing(a) && missing(b) && missing(c) && missing(d) && missing(middles[i])
		smooth := offEarth || math.Hypot(guess[0]-middles[i][0], guess[1]-middles[i][1]) < 0.2
		for y := block.Min.Y; y < block.Max.Y; y++ {
			row := s.positions[y*s.width+block.Min.X:][:block.Dx()]
			if !smooth {
				exactRow(row, block.Min.X, y, locate)
				continue
			}
			down := float64(y-block.Min.Y) / latticeStep
			left, right := between(a, c, down), between(b, d, down)
			for x := range row {
				p := between(left, right, float64(x)/latticeStep)
				row[x] = position{float32(p[0]), float32(p[1])}
			}
		}
	}
}

func exactRow(row []position, x0, y int, locate func([]orb.Point) []orb.Point) {
	cells := make([]orb.Point, len(row))
	for x := range cells {
		cells[x] = orb.Point{float64(x0 + x), float64(y)}
	}
	for x, p := range locate(cells) {
		row[x] = position{float32(p[0]), float32(p[1])}
	}
}

// read returns the raster at the sampler's level, inside a rim of holes.
func (s *sampler) read(r *gis.Raster) (contour.Field, error) {
	w, h := s.source.Width, s.source.Height
	values, err := r.ReadResized(r.Bounds(), w, h, gis.Average)
	if err != nil {
		return contour.Field{}, err
	}
	f := uniform(w+2*rim, h+2*rim, float32(math.NaN()))
	for y := range h {
		copy(f.Values[(y+rim)*f.Width+rim:], values[y*w:][:w])
	}
	return f, nil
}

// sample interpolates what read gave onto the target. Beyond it the target gets outside.
func (s *sampler) sample(f contour.Field, outside float32) contour.Field {
	out := contour.Field{Width: s.width, Height: s.height, Values: make([]float32, len(s.positions))}
	right, bottom := float32(f.Width-1), float32(f.Height-1)
	for i, p := range s.positions {
		x, y := p.x+(rim-0.5), p.y+(rim-0.5)
		if !(x >= 0 && x < right && y >= 0 && y < bottom) {
			out.Values[i] = outside
			continue
		}
		col, row := int(x), int(y)
		above := f.Values[row*f.Width+col:]
		below := above[f.Width:]
		across := x - float32(col)
		out.Values[i] = mix(mix(above[0], above[1], across), mix(below[0], below[1], across), y-float32(row))
	}
	return out
}

// resample returns a raster on the target, reaching a little past its own edge.
func (s *sampler) resample(r *gis.Raster) (contour.Field, error) {
	f, err := s.read(r)
	if err != nil {
		return f, err
	}
	f.Spread(rim)
	return s.sample(f, float32(math.NaN())), nil
}

// sourceXY returns the source's coordinates of a point in target cells.
func (s *sampler) sourceXY(p orb.Point) orb.Point {
	x, y := max(0, min(p[0]-0.5, float64(s.width)-1.001)), max(0, min(p[1]-0.5, float64(s.height)-1.001))
	at := func(dx, dy int) orb.Point {
		q := s.positions[(int(y)+dy)*s.width+int(x)+dx]
		return orb.Point{float64(q.x), float64(q.y)}
	}
	cell, across := at(0, 0), x-math.Floor(x)
	if onSeam := math.Abs(at(1, 1)[0]-cell[0])+math.Abs(at(1, 0)[0]-at(0, 1)[0]) > float64(s.source.Width)/2+4; !onSeam {
		cell = between(between(cell, at(1, 0), across), between(at(0, 1), at(1, 1), across), y-math.Floor(y))
	}
	p[0], p[1] = s.source.XY(cell[0], cell[1])
	return p
}

func mix(a, b, t float32) float32 { return a + t*(b-a) }

func uniform(width, height int, v float32) contour.Field {
	f := contour.Field{Width: width, Height: height, Values: make([]float32, width*height)}
	for i := range f.Values {
		f.Values[i] = v
	}
	return f
}
