package models

import (
	"math"
	"slices"
)

// curveProblem is the least-squares problem of a model Ra f(x). Records give x
// to a tenth, so the samples fall into few groups, and f is evaluated once for each.
type curveProblem struct {
	model   *Model
	groups  []curveGroup
	samples int
	within  float64 // the sum of squares that no f can remove
}

type curveGroup struct {
	x         float64
	weight    float64 // ΣRa²
	clearness float64 // the best f for the group
}

func (m *Model) newCurveProblem(samples []Sample) (*curveProblem, error) {
	p := &curveProblem{model: m}
	index := map[int64]int{}
	for i := range samples {
		s := &samples[i]
		if !m.Usable(s) {
			continue
		}
		x := m.curve.driver(s)
		key := int64(x*1e9 + 0.5) // differences of decimals disagree in their last bits
		at, seen := index[key]
		if !seen {
			at, index[key] = len(p.groups), len(p.groups)
			p.groups = append(p.groups, curveGroup{x: x})
		}
		g, weight := &p.groups[at], s.Ra*s.Ra
		off := s.Global()/s.Ra - g.clearness
		share := weight / (g.weight + weight)
		p.within += g.weight * share * off * off
		g.clearness += share * off
		g.weight += weight
		p.samples++
	}
	if err := enough(p.samples, len(m.Coefficients)); err != nil {
		return nil, err
	}
	if len(p.groups) < len(m.Coefficients) {
		return nil, ErrSingular
	}
	return p, nil
}

func (p *curveProblem) sse(c []float64) float64 {
	sum := p.within
	for _, g := range p.groups {
		f, _ := p.model.curve.clearness(c, g.x)
		sum += g.weight * (f - g.clearness) * (f - g.clearness)
	}
	return sum
}

// linearise returns the linear problem for a step from c.
func (p *curveProblem) linearise(c []float64) *system {
	d := newDesign(len(p.groups), len(c))
	for _, g := range p.groups {
		f, slope := p.model.curve.clearness(c, g.x)
		root := math.Sqrt(g.weight)
		for j := range c {
			slope[j] *= root
		}
		d.add(&slope, root*(g.clearness-f))
	}
	return d.reduce()
}

// free returns the coefficients that the descent does not press against a bound.
func (p *curveProblem) free(c []float64, local *system) []int {
	var free []int
	for j, bounds := range p.model.Coefficients {
		var descent float64
		for i := range c {
			descent += local.columns[j][i] * local.columns[len(c)][i]
		}
		margin := 1e-6 * (bounds.Max - bounds.Min)
		if held := c[j] <= bounds.Min+margin && descent < 0 || c[j] >= bounds.Max-margin && descent > 0; !held {
			free = append(free, j)
		}
	}
	return free
}

// leastSquares descends by Levenberg-Marquardt until a full Gauss-Newton step
// could gain next to nothing.
func (p *curveProblem) leastSquares() (Fit, error) {
	const maxSteps, tolerance, exact = 500, 1e-12, 1e-20
	c, damping := p.model.Start(), 1e-3
	sse := p.sse(c)
	for range maxSteps {
		local := p.linearise(c)
		free := p.free(c, local)
		local = local.only(free)
		if gain := local.sse(make([]float64, len(free))) - local.leastSSE(); gain <= tolerance*sse+exact*float64(p.samples) {
			return p.fitAt(c)
		}
		for ; ; damping *= 4 {
			if damping > 1e12 {
				return Fit{}, ErrUnconverged
			}
			next := p.step(c, free, local, damping)
			if nextSSE := p.sse(next); nextSSE < sse {
				c, sse, damping = next, nextSSE, max(damping/5, 1e-12)
				break
			}
		}
	}
	return Fit{}, ErrUnconverged
}

// step returns c after one damped step in the free coefficients, within the bounds.
func (p *curveProblem) step(c []float64, free []int, local *system, damping float64) []float64 {
	n := len(free)
	d := newDesign(2*n, n)
	for i := range n {
		var row, penalty terms
		for j := range n {
			row[j] = local.columns[j][i]
			penalty[i] += local.columns[i][j] * local.columns[i][j]
		}
		penalty[i] = math.Sqrt(damping * penalty[i])
		d.add(&row, local.columns[n][i])
		d.add(&penalty, 0)
	}
	next := slices.Clone(c)
	delta, _, _ := d.reduce().solve() // with none, the step is refused and the damping grows
	for i, change := range delta {
		j := free[i]
		next[j] = p.model.Coefficients[j].clamp(c[j] + change)
	}
	return next
}

func (c Coefficient) clamp(x float64) float64 { return max(c.Min, min(c.Max, x)) }

// fitAt describes the fit at its minimum c.
func (p *curveProblem) fitAt(c []float64) (Fit, error) {
	local := p.linearise(c)
	free := p.free(c, local)
	if len(free) == 0 {
		return Fit{}, ErrUnconverged
	}
	_, ofFree, err := local.only(free).solve()
	if err != nil {
		return Fit{}, err
	}
	variance := slices.Repeat([]float64{math.NaN()}, len(c))
	for i, j := range free {
		variance[j] = ofFree[i]
	}
	return newFit(c, variance, p.samples, p.sse(c)), nil
}
