package models

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// maxCondition is the condition number, with the columns scaled to one length,
// past which a design counts as singular.
const maxCondition = 1e8

// system is a linear least-squares problem, min |X c − y|, reduced by QR to a
// triangle that keeps every sum of squares, however many rows it had.
type system struct {
	rows, unknowns int
	// columns[j] is column j of R in [X y] = QR; the last is that of y.
	columns [maxCoefficients + 1][maxCoefficients + 1]float64
}

// design gathers the rows of [X y], column by column.
type design struct {
	rows, unknowns, stride int
	data                   []float64
}

var designs = sync.Pool{New: func() any { return new(design) }}

// newDesign returns an empty design with room for the given number of rows.
func newDesign(rows, unknowns int) *design {
	d := designs.Get().(*design)
	d.rows, d.unknowns, d.stride = 0, unknowns, max(rows, 1)
	if size := d.stride * (unknowns + 1); cap(d.data) < size {
		d.data = make([]float64, size)
	}
	d.data = d.data[:d.stride*(unknowns+1)]
	return d
}

func (d *design) add(x *terms, y float64) {
	at := d.rows
	for _, value := range x[:d.unknowns] {
		d.data[at] = value
		at += d.stride
	}
	d.data[at] = y
	d.rows++
}

// reduce factors the design, which cannot be used again. The transpose is
// factored as LQ, so that each reflection runs along contiguous memory.
func (d *design) reduce() *system {
	defer designs.Put(d)
	s := &system{rows: d.rows, unknowns: d.unknowns}
	if d.rows == 0 {
		return s
	}
	n := d.unknowns + 1
	var tau, work [maxCoefficients + 1]float64
	lapack64.Gelqf(blas64.General{Rows: n, Cols: d.rows, Stride: d.stride, Data: d.data}, tau[:min(n, d.rows)], work[:], len(work))
	for j := range n {
		copy(s.columns[j][:min(j+1, d.rows)], d.data[j*d.stride:])
	}
	return s
}

// only returns the problem that has the chosen columns of X alone.
func (s *system) only(chosen []int) *system { return s.explain(s.unknowns, chosen) }

// explain returns the problem of fitting one column with the chosen ones.
func (s *system) explain(target int, chosen []int) *system {
	d := newDesign(s.unknowns+1, len(chosen))
	for i := range s.unknowns + 1 {
		var x terms
		for n, j := range chosen {
			x[n] = s.columns[j][i]
		}
		d.add(&x, s.columns[target][i])
	}
	part := d.reduce()
	part.rows = s.rows
	return part
}

// leastSSE returns the sum of squared errors at the solution.
func (s *system) leastSSE() float64 {
	r := s.columns[s.unknowns][s.unknowns]
	return r * r
}

// sse returns |X c − y|².
func (s *system) sse(c []float64) float64 {
	sum := s.leastSSE()
	for i := range s.unknowns {
		r := -s.columns[s.unknowns][i]
		for j := i; j < s.unknowns; j++ {
			r += s.columns[j][i] * c[j]
		}
		sum += r * r
	}
	return sum
}

// solve returns the least-squares coefficients and the diagonal of (XᵀX)⁻¹.
func (s *system) solve() (c, variance []float64, err error) {
	p := s.unknowns
	r, lengths := mat.NewTriDense(p, mat.Upper, nil), make([]float64, p)
	for j := range p {
		lengths[j] = blas64.Nrm2(blas64.Vector{N: j + 1, Inc: 1, Data: s.columns[j][:]})
		if !(math.Abs(s.columns[j][j]) > lengths[j]/maxCondition) {
			return nil, nil, ErrSingular
		}
		for i := range j + 1 {
			r.SetTri(i, j, s.columns[j][i]/lengths[j])
		}
	}
	lapack64.Trtri(r.RawTriangular()) // the diagonal was checked above
	if !(mat.Norm(r, 1) < maxCondition) {
		return nil, nil, ErrSingular
	}
	c, variance = make([]float64, p), make([]float64, p)
	for i := range p {
		for j := i; j < p; j++ {
			inverse := r.At(i, j) / lengths[i]
			c[i] += inverse * s.columns[p][j]
			variance[i] += inverse * inverse
		}
	}
	return c, variance, nil
}
