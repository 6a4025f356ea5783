package interp

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// Surface is a field that has been solved for. It is safe for concurrent use.
type Surface struct {
	covariance   Covariance
	network      *network
	coefficients *mat.Dense    // a row for the constant and for each drift term
	uncertainty  *mat.SymDense // the covariance of a column of the coefficients
	patches      []*patch
	centres      []point // of the patches
}

// patch kriges what the drift leaves, around one centre.
type patch struct {
	points  []point
	heights []height
	weights []float64 // for each of the values, a weight for each site
	// whitened gives what the variance needs, which most callers never ask for.
	whitened func() whitening
}

// whitening holds U, where UᵀU is the sites' covariance, and U⁻ᵀ times their drift terms.
type whitening struct {
	factor blas64.Triangular
	drift  blas64.General
}

// height is an elevation in units of a covariance's Height/√3, with its
// exponentials, so that the correlation of two heights needs none.
type height struct{ v, up, down float64 }

func (c Covariance) height(elevation float64) height {
	v := max(-300, min(300, elevation*sqrt3/c.Height))
	up := math.Exp(v)
	return height{v, up, 1 / up}
}

// New solves for the field that has the covariance c. Up to 200 sites the
// result is exact. A larger network is solved in overlapping patches, which are
// blended smoothly.
func New(d Data, c Covariance) (*Surface, error) {
	if err := c.check(d); err != nil {
		return nil, err
	}
	w := newNetwork(d)
	s := &Surface{covariance: c, network: w}
	if err := s.solveDrift(); err != nil {
		return nil, err
	}
	var members [][]int
	s.centres, members = layPatches(w.points)
	for _, sites := range members {
		if err := s.addPatch(sites); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// factor returns the Cholesky factor of the covariance that the drift leaves.
func (b *block) factor(c Covariance) (blas64.Triangular, error) {
	factor, ok := lapack64.Potrf(b.addNoise(b.correlated(c), c).RawSymmetric())
	if !ok {
		return factor, errSingular
	}
	return factor, nil
}

// whiten multiplies x by the inverse of the factor's transpose, in place.
func whiten(factor blas64.Triangular, x *mat.Dense) {
	blas64.Trsm(blas.Left, blas.Trans, 1, factor, x.RawMatrix())
}

// solveDrift finds the drift's coefficients by generalised least squares.
func (s *Surface) solveDrift() error {
	variances := driftVariances(s.covariance, s.network.Groups)
	normal, right := mat.NewSymDense(len(variances), nil), mat.NewDense(len(variances), len(s.network.meanValue), nil)
	for term, v := range variances {
		normal.SetSym(term, term, 1/v)
	}
	for _, b := range s.network.blocks() {
		factor, err := b.factor(s.covariance)
		if err != nil {
			return err
		}
		whiten(factor, b.drift)
		whiten(factor, b.values)
		blas64.Syrk(blas.Trans, 1, b.drift.RawMatrix(), 1, normal.RawSymmetric())
		blas64.Gemm(blas.Trans, blas.NoTrans, 1, b.drift.RawMatrix(), b.values.RawMatrix(), 1, right.RawMatrix())
	}
	if _, err := invert(normal); err != nil {
		return err
	}
	s.uncertainty, s.coefficients = normal, times(normal, right)
	return nil
}

func (s *Surface) addPatch(members []int) error {
	b := s.network.block(members)
	factor, err := b.factor(s.covariance)
	if err != nil {
		return err
	}
	blas64.Gemm(blas.NoTrans, blas.NoTrans, -1, b.drift.RawMatrix(), s.coefficients.RawMatrix(), 1, b.values.RawMatrix())
	lapack64.Potrs(factor, b.values.RawMatrix())
	p := &patch{weights: mat.DenseCopyOf(b.values.T()).RawMatrix().Data}
	for _, i := range members {
		p.points = append(p.points, s.network.points[i])
		p.heights = append(p.heights, s.covariance.height(s.network.Sites[i].Elevation))
	}
	p.whitened = sync.OnceValue(func() whitening {
		b := s.network.block(members)
		factor, _ := b.factor(s.covariance) // it succeeded above
		whiten(factor, b.drift)
		return whitening{factor, b.drift.RawMatrix()}
	})
	s.patches = append(s.patches, p)
	return nil
}

// Slope returns what each of the values gains with a unit of one drift term.
func (s *Surface) Slope(term int) []float64 { return mat.Row(nil, term+1, s.coefficients) }

// Column reads a surface at any elevation above one position. The zero value is
// ready for Move. A Column belongs to one goroutine.
type Column struct {
	surface *Surface
	parts   []part
	across  []float64 // for the sites of each part in turn, the covariance at their own height
	k, rest []float64 // scratch
}

// part is a patch's share in a column.
type part struct {
	*patch
	share float64
}

// Move sets the column on a surface at a position, and does all the work that
// does not depend on the elevation.
func (c *Column) Move(s *Surface, at Position) {
	p := at.point()
	c.surface, c.across = s, c.across[:0]
	c.blend(&p)
	perKm := sqrt3 / s.covariance.Range
	for _, part := range c.parts {
		for i := range part.points {
			u := p.distance(&part.points[i]) * perKm
			c.across = append(c.across, s.covariance.Sill*(1+u)*math.Exp(-u))
		}
	}
}

// blend shares the column among the patches.
func (c *Column) blend(p *point) {
	var total float64
	c.parts = c.parts[:0]
	shares(c.surface.centres, p, func(i int, share float64) {
		c.parts, total = append(c.parts, part{c.surface.patches[i], share}), total+share
	})
	for i := range c.parts {
		c.parts[i].share /= total
	}
}

// covariances returns the covariance with the place of the sites of each part in turn.
func (c *Column) covariances(elevation float64) []float64 {
	h := c.surface.covariance.height(elevation)
	c.k = append(c.k[:0], c.across...)
	k := c.k
	for _, part := range c.parts {
		for i, site := range part.heights {
			k[i] *= (1 + math.Abs(site.v-h.v)) * min(site.up*h.down, site.down*h.up)
		}
		k = k[len(part.heights):]
	}
	return c.k
}

// Values sets out to the field's values at an elevation, in m, where the drift
// terms are as given.
func (c *Column) Values(elevation float64, drift, out []float64) {
	s := c.surface
	coefficients := s.coefficients.RawMatrix().Data
	floats.AddTo(out, s.network.meanValue, coefficients[:len(out)])
	for term, v := range drift {
		v -= s.network.meanDrift[term]
		for j, slope := range coefficients[(term+1)*len(out):][:len(out)] {
			out[j] += v * slope
		}
	}
	k := c.covariances(elevation)
	for _, part := range c.parts {
		n := len(part.points)
		for j := range out {
			out[j] += part.share * floats.Dot(k[:n], part.weights[j*n:][:n])
		}
		k = k[n:]
	}
}

// Variance returns the variance of the error in each of Values. It leaves out
// the nugget, which a new observation at the place would add.
func (c *Column) Variance(elevation float64, drift []float64) float64 {
	s, k := c.surface, c.covariances(elevation)
	var variance float64
	for _, part := range c.parts {
		w, n := part.whitened(), len(part.points)
		solved := blas64.Vector{N: n, Data: k[:n], Inc: 1}
		blas64.Trsv(blas.Trans, w.factor, solved)
		// What of the place's drift terms the sites around it do not account for.
		c.rest = append(append(c.rest[:0], 1), drift...)
		floats.Sub(c.rest[1:], s.network.meanDrift)
		blas64.Gemv(blas.Trans, -1, w.drift, solved, 1, blas64.Vector{N: len(c.rest), Data: c.rest, Inc: 1})
		rest := mat.NewVecDense(len(c.rest), c.rest)
		variance += part.share * (max(0, s.covariance.Sill-floats.Dot(k[:n], k[:n])) + mat.Inner(rest, s.uncertainty, rest))
		k = k[n:]
	}
	return variance
}
