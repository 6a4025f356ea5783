package interp

import (
	"errors"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// RobustNoise returns a Noise for each site that weighs down the sites which
// disagree with all around them. It takes the noise to follow Student's t with
// the given degrees of freedom, and finds its scales by expectation–maximisation.
func RobustNoise(d Data, c Covariance, freedom float64) ([]float64, error) {
	if err := c.check(d); err != nil {
		return nil, err
	}
	const rounds = 4
	noise := make([]float64, len(d.Sites))
	for _, b := range newNetwork(d).blocks() {
		_, m := b.values.Dims()
		for range rounds {
			precision, err := b.precision(c)
			if err != nil {
				return nil, err
			}
			solved := times(precision, b.values)
			for i, index := range b.members {
				v, row := c.Nugget*b.noise[i], solved.RawRowView(i)
				squares := v*v*floats.Dot(row, row) + float64(m)*max(0, v-v*v*precision.At(i, i))
				b.noise[i] = (freedom*d.Sites[index].noise() + squares/c.Nugget) / (freedom + float64(m))
				noise[index] = b.noise[i]
			}
		}
	}
	return noise, nil
}

// Regress returns the coefficients of covariates that, unlike drift terms,
// differ between a site's values and have one coefficient for them all.
// covariates[k][i][j] is covariate k for value j of site i. The fit is by
// generalised least squares, with the given prior variance for each coefficient.
func Regress(d Data, c Covariance, covariates [][][]float64, variance float64) ([]float64, error) {
	if err := c.check(d); err != nil {
		return nil, err
	}
	count := len(covariates)
	if count == 0 || !(variance > 0) {
		return nil, errors.New("a regression needs a covariate and a positive variance")
	}
	normal, right := mat.NewSymDense(count, nil), mat.NewDense(count, 1, nil)
	for k := range count {
		normal.SetSym(k, k, 1/variance)
	}
	for _, b := range newNetwork(d).blocks() {
		precision, err := b.precision(c)
		if err != nil {
			return nil, err
		}
		columns := make([]*mat.Dense, count)
		for k := range columns {
			columns[k] = mat.DenseCopyOf(b.values)
			for i, index := range b.members {
				columns[k].SetRow(i, covariates[k][index])
			}
			solved := times(precision, columns[k]).RawMatrix().Data
			right.Set(k, 0, right.At(k, 0)+floats.Dot(solved, b.values.RawMatrix().Data))
			for l := range k + 1 {
				normal.SetSym(l, k, normal.At(l, k)+floats.Dot(solved, columns[l].RawMatrix().Data))
			}
		}
	}
	if _, err := invert(normal); err != nil {
		return nil, err
	}
	return times(normal, right).RawMatrix().Data, nil
}
