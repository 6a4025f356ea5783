package interp

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

var errSingular = errors.New("the sites' covariance is singular")

// block is a set of sites that is solved as one, with their values and drift
// terms taken from the means of the whole network.
type block struct {
	members []int
	groups  []int
	noise   []float64
	// distance and rise are between each pair of sites, in the upper triangle.
	distance, rise *mat.SymDense
	drift          *mat.Dense // a row for each site: 1, then its drift terms
	values         *mat.Dense // a row for each site
}

// network is Data made ready for cutting into blocks.
type network struct {
	Data
	points               []point
	meanValue, meanDrift []float64
}

func newNetwork(d Data) *network {
	n := &network{Data: d, points: d.points()}
	n.meanValue, n.meanDrift = d.means()
	return n
}

func (w *network) blocks() []*block {
	var blocks []*block
	for _, members := range partition(w.points, blockSites) {
		blocks = append(blocks, w.block(members))
	}
	return blocks
}

func (w *network) block(members []int) *block {
	n := len(members)
	b := &block{
		members: members, groups: w.Groups, noise: make([]float64, n),
		distance: mat.NewSymDense(n, nil), rise: mat.NewSymDense(n, nil),
		drift: mat.NewDense(n, 1+len(w.Groups), nil), values: mat.NewDense(n, len(w.meanValue), nil),
	}
	for i, index := range members {
		site := &w.Sites[index]
		b.noise[i] = site.noise()
		b.drift.Set(i, 0, 1)
		floats.SubTo(b.drift.RawRowView(i)[1:], site.Drift, w.meanDrift)
		floats.SubTo(b.values.RawRowView(i), site.Values, w.meanValue)
		for j := i; j < n; j++ {
			b.distance.SetSym(i, j, w.points[index].distance(&w.points[members[j]]))
			b.rise.SetSym(i, j, math.Abs(site.Elevation-w.Sites[members[j]].Elevation))
		}
	}
	return b
}

// correlated returns the covariance between the sites of the field's correlated part.
func (b *block) correlated(c Covariance) *mat.SymDense {
	n := len(b.members)
	k := mat.NewSymDense(n, nil)
	data, distance, rise := k.RawSymmetric().Data, b.distance.RawSymmetric().Data, b.rise.RawSymmetric().Data
	perKm, perM := sqrt3/c.Range, sqrt3/c.Height
	for i := range n {
		for at := i*n + i; at < (i+1)*n; at++ {
			u, v := distance[at]*perKm, rise[at]*perM
			data[at] = c.Sill * (1 + u) * (1 + v) * math.Exp(-u-v)
		}
	}
	return k
}

func (b *block) addNoise(k *mat.SymDense, c Covariance) *mat.SymDense {
	for i, noise := range b.noise {
		k.SetSym(i, i, k.At(i, i)+c.Nugget*noise)
	}
	return k
}

// addDrift adds the covariance that comes of not knowing the drift's coefficients.
func (b *block) addDrift(k *mat.SymDense, c Covariance) *mat.SymDense {
	variances := driftVariances(c, b.groups)
	n, scaled := len(b.members), make([]float64, len(variances))
	data := k.RawSymmetric().Data
	for i := range n {
		floats.MulTo(scaled, b.drift.RawRowView(i), variances)
		for j := i; j < n; j++ {
			data[i*n+j] += floats.Dot(scaled, b.drift.RawRowView(j))
		}
	}
	return k
}

// precision returns the inverse of the whole covariance of the sites' values.
func (b *block) precision(c Covariance) (*mat.SymDense, error) {
	k := b.addDrift(b.addNoise(b.correlated(c), c), c)
	_, err := invert(k)
	return k, err
}

// driftVariances returns the prior variance of the constant and of each term's coefficient.
func driftVariances(c Covariance, groups []int) []float64 {
	variances := []float64{levelVariance * (c.Sill + c.Nugget)}
	for _, g := range groups {
		variances = append(variances, c.Drift[g])
	}
	return variances
}

// invert inverts k in place, and returns the logarithm of its determinant.
func invert(k *mat.SymDense) (logDet float64, err error) {
	factor, ok := lapack64.Potrf(k.RawSymmetric())
	if !ok {
		return 0, errSingular
	}
	for i := range factor.N {
		logDet += 2 * math.Log(factor.Data[i*factor.Stride+i])
	}
	if _, ok := lapack64.Potri(factor); !ok {
		return 0, errSingular
	}
	return logDet, nil
}

// times returns k x.
func times(k *mat.SymDense, x *mat.Dense) *mat.Dense {
	rows, columns := x.Dims()
	product := mat.NewDense(rows, columns, nil)
	blas64.Symm(blas.Left, 1, k.RawSymmetric(), x.RawMatrix(), 0, product.RawMatrix())
	return product
}
