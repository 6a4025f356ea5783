package models

import (
	"errors"
	"fmt"
	"math"
)

// The ways in which a fit can fail.
var (
	ErrTooFew      = errors.New("too few values")
	ErrSingular    = errors.New("singular: the inputs do not vary enough to tell the coefficients apart")
	ErrUnconverged = errors.New("the fit did not converge")
)

// Fit is a model's calibration.
type Fit struct {
	Coefficients []float64
	// StdErr holds the standard errors, which take the errors of the samples as
	// independent. It is NaN for a coefficient that is held at one of its bounds.
	StdErr []float64
	N      int     // samples used
	SSE    float64 // sum of the squared errors
}

// RMSE returns the root mean square error on the samples that were fitted.
func (f *Fit) RMSE() float64 { return math.Sqrt(f.SSE / float64(f.N)) }

// Fit calibrates the model by least squares on the global radiation: by QR, or
// by Levenberg-Marquardt within the bounds if the model is not linear. It passes
// over the samples that lack radiation or an input, and those of the polar night.
func (m *Model) Fit(samples []Sample) (Fit, error) {
	if !m.Linear() {
		p, err := m.newCurveProblem(samples)
		if err != nil {
			return Fit{}, err
		}
		return p.leastSquares()
	}
	return m.newSystem(samples, (*Sample).Global).leastSquares()
}

// Usable reports whether a sample can calibrate or test the model.
func (m *Model) Usable(s *Sample) bool { return s.Ra > 0 && s.Has(m.Inputs|Global) }

func (m *Model) newSystem(samples []Sample, measured func(*Sample) float64) *system {
	d := newDesign(len(samples), len(m.Coefficients))
	for i := range samples {
		if s := &samples[i]; m.Usable(s) {
			x := m.terms(s)
			if y := measured(s); !math.IsNaN(y) {
				d.add(&x, y)
			}
		}
	}
	return d.reduce()
}

func (s *system) leastSquares() (Fit, error) {
	if err := enough(s.rows, s.unknowns); err != nil {
		return Fit{}, err
	}
	c, variance, err := s.solve()
	if err != nil {
		return Fit{}, err
	}
	return newFit(c, variance, s.rows, s.leastSSE()), nil
}

func enough(samples, unknowns int) error {
	if samples <= unknowns {
		return fmt.Errorf("%w: %d with radiation and every input, and %d are needed", ErrTooFew, samples, unknowns+1)
	}
	return nil
}

// newFit takes the diagonal of (XᵀX)⁻¹ as variance.
func newFit(c, variance []float64, n int, sse float64) Fit {
	fit := Fit{Coefficients: c, StdErr: make([]float64, len(c)), N: n, SSE: sse}
	for i, v := range variance {
		fit.StdErr[i] = math.Sqrt(v * sse / float64(n-len(c)))
	}
	return fit
}
