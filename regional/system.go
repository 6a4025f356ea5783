package regional

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// system is a least-squares problem in its normal form. A station's system holds
// its information matrix XᵀX, so systems can be weighted, summed and taken apart.
type system struct {
	information *mat.SymDense
	right       *mat.VecDense // Xᵀy
	squares     float64       // yᵀy
	weight      float64       // of all the rows
}

func newSystem(unknowns int) *system {
	return &system{information: mat.NewSymDense(unknowns, nil), right: mat.NewVecDense(unknowns, nil)}
}

func (s *system) add(row []float64, target, weight float64) {
	x := mat.NewVecDense(len(row), row)
	s.information.SymRankOne(s.information, weight, x)
	s.right.AddScaledVec(s.right, weight*target, x)
	s.squares += weight * target * target
	s.weight += weight
}

// plus adds a multiple of another system, and returns s.
func (s *system) plus(factor float64, other *system) *system {
	floats.AddScaled(s.information.RawSymmetric().Data, factor, other.information.RawSymmetric().Data)
	s.right.AddScaledVec(s.right, factor, other.right)
	s.squares += factor * other.squares
	s.weight += factor * other.weight
	return s
}

// expanded returns the system for unknowns that are each a linear function of
// some terms. The unknowns of the first term come first.
func (s *system) expanded(terms []float64) *system {
	n := s.right.Len()
	e := newSystem(n * len(terms))
	for i := range e.right.Len() {
		e.right.SetVec(i, terms[i/n]*s.right.AtVec(i%n))
		for j := i; j < e.right.Len(); j++ {
			e.information.SetSym(i, j, terms[i/n]*terms[j/n]*s.information.At(i%n, j%n))
		}
	}
	e.squares, e.weight = s.squares, s.weight
	return e
}

// misfit returns the weighted sum of the squared errors of a solution.
func (s *system) misfit(solution []float64) float64 {
	x := mat.NewVecDense(len(solution), solution)
	return max(0, s.squares-2*mat.Dot(x, s.right)+mat.Inner(x, s.information, x))
}

// solve scales the unknowns alike, and leaves at 0 what the rows do not determine at all.
func (s *system) solve() ([]float64, error) {
	const ridge = 1e-11
	n := s.right.Len()
	scale, scaled := make([]float64, n), mat.NewSymDense(n, nil)
	for i := range n {
		if d := s.information.At(i, i); d > 0 {
			scale[i] = 1 / math.Sqrt(d)
		}
		for j := range i {
			scaled.SetSym(j, i, s.information.At(j, i)*scale[i]*scale[j])
		}
		scaled.SetSym(i, i, 1+ridge)
	}
	solution := floats.MulTo(make([]float64, n), scale, s.right.RawVector().Data)
	x := mat.NewVecDense(n, solution)
	var factor mat.Cholesky
	if !factor.Factorize(scaled) || factor.SolveVecTo(x, x) != nil || floats.HasNaN(solution) {
		return nil, errors.New("the records do not determine the coefficients")
	}
	floats.Mul(solution, scale)
	return solution, nil
}
