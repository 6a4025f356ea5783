package interp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"
)

func matern(u float64) float64 { return (1 + math.Sqrt(3)*u) * math.Exp(-math.Sqrt(3)*u) }

// chord is the straight line between two places, by the haversine formula.
func chord(a, b Position) float64 {
	const degree = math.Pi / 180
	hav := func(x float64) float64 { return math.Pow(math.Sin(x*degree/2), 2) }
	return 2 * 6371 * math.Sqrt(hav(a.Latitude-b.Latitude)+math.Cos(a.Latitude*degree)*math.Cos(b.Latitude*degree)*hav(a.Longitude-b.Longitude))
}

func between(c Covariance, a, b Site) float64 {
	return c.Sill * matern(chord(a.Position, b.Position)/c.Range) * matern(math.Abs(a.Elevation-b.Elevation)/c.Height)
}

func scattered(r *rand.Rand, n int, lat, lon, degrees float64) []Site {
	sites := make([]Site, n)
	for i := range sites {
		at := Position{Latitude: lat + degrees*(r.Float64()-0.5), Longitude: math.Remainder(lon+degrees*(r.Float64()-0.5), 360)}
		sites[i] = Site{Position: at, Elevation: 2000 * r.Float64(), Drift: []float64{r.NormFloat64()}}
	}
	return sites
}

// drawn gives the sites values from the field that has the covariance c and the slope 2 in their drift term.
func drawn(r *rand.Rand, sites []Site, c Covariance, count int) Data {
	k := mat.NewSymDense(len(sites), nil)
	for i := range sites {
		for j := range i {
			k.SetSym(j, i, between(c, sites[i], sites[j]))
		}
		k.SetSym(i, i, c.Sill+c.Nugget)
	}
	var factor mat.Cholesky
	var lower mat.TriDense
	factor.Factorize(k)
	factor.LTo(&lower)
	for range count {
		white, field := mat.NewVecDense(len(sites), nil), &mat.VecDense{}
		for i := range sites {
			white.SetVec(i, r.NormFloat64())
		}
		field.MulVec(&lower, white)
		for i := range sites {
			sites[i].Values = append(sites[i].Values, 10+2*sites[i].Drift[0]+field.AtVec(i))
		}
	}
	return Data{Sites: sites, Groups: []int{0}, Spread: 1}
}

var usual = Covariance{Sill: 1, Range: 150, Height: 3000, Nugget: 0.1, Drift: []float64{4}}

func valueAt(s *Surface, at Site) (value, variance float64) {
	var c Column
	c.Move(s, at.Position)
	out := make([]float64, len(s.network.meanValue))
	c.Values(at.Elevation, at.Drift, out)
	return out[0], c.Variance(at.Elevation, at.Drift)
}

// textbook solves universal kriging with Lagrange multipliers, on all the sites at once.
func textbook(d Data, c Covariance) func(at Site) (value, variance float64) {
	n := len(d.Sites)
	row := func(at Site) []float64 {
		k := make([]float64, n, n+2)
		for i, s := range d.Sites {
			k[i] = between(c, s, at)
		}
		return append(k, 1, at.Drift[0])
	}
	system := mat.NewDense(n+2, n+2, nil)
	for i, s := range d.Sites {
		k := row(s)
		k[i] += c.Nugget
		system.SetRow(i, k)
		system.SetCol(i, k)
	}
	var lu mat.LU
	lu.Factorize(system)
	return func(at Site) (value, variance float64) {
		k, weights := mat.NewVecDense(n+2, row(at)), &mat.VecDense{}
		if err := lu.SolveVecTo(weights, false, k); err != nil {
			return math.NaN(), math.NaN()
		}
		for i, s := range d.Sites {
			value += weights.AtVec(i) * s.Values[0]
		}
		return value, c.Sill - mat.Dot(weights, k)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAgreesWithUniversalKriging(t *testing.T) {
	flat := usual
	flat.Drift = []float64{1e6} // which makes the drift's prior as flat as the textbook's
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		lat, lon := rapid.Float64Range(-86, 86).Draw(t, "lat"), rapid.SampledFrom([]float64{0, 180, -70}).Draw(t, "lon")
		d := drawn(r, scattered(r, rapid.IntRange(6, 30).Draw(t, "sites"), lat, lon, 6), usual, 1)
		at := scattered(r, 1, lat, lon, 7)[0]
		value, variance := valueAt(must(New(d, flat)), at)
		wantValue, wantVariance := textbook(d, flat)(at)
		if !(math.Abs(value-wantValue) < 0.03*math.Sqrt(wantVariance) && math.Abs(variance/wantVariance-1) < 0.02) {
			t.Fatalf("got %g ± %g, want %g ± %g", value, variance, wantValue, wantVariance)
		}
	})
}

func TestPatchesAgreeWithOneSystemAndLeaveNoSeam(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	// A cluster beside a sparse network is the hard case.
	d := drawn(r, append(scattered(r, 250, -20, 180, 12), scattered(r, 250, -18, 178, 1.5)...), usual, 1)
	s, exact := must(New(d, usual)), textbook(d, usual)
	if len(s.patches) < 8 {
		t.Fatalf("only %d patches", len(s.patches))
	}
	var squares float64
	probes := scattered(r, 60, -20, 180, 12)
	for _, at := range probes {
		value, variance := valueAt(s, at)
		wantValue, wantVariance := exact(at)
		squares += (value - wantValue) * (value - wantValue) / wantVariance
		if math.Abs(variance/wantVariance-1) > 0.15 {
			t.Errorf("variance %g, want %g", variance, wantVariance)
		}
	}
	if rms := math.Sqrt(squares / float64(len(probes))); rms > 0.15 {
		t.Errorf("the patches miss the exact solution by %.2f of its standard error", rms)
	}
	var line []float64
	for km := range 1200 {
		value, _ := valueAt(s, Site{Position: Position{Latitude: -18.3, Longitude: 174.5 + float64(km)/105}, Elevation: 500, Drift: []float64{0}})
		if line = append(line, value); km >= 2 && math.Abs(line[km]-2*line[km-1]+line[km-2]) > 0.004 {
			t.Fatalf("a kink at km %d: %v", km, line[km-2:])
		}
	}
}

func TestEstimateRecoversTheCovariance(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	d := drawn(r, scattered(r, 120, 45, 10, 8), usual, 12)
	c := must(Estimate(d))
	for name, ratio := range map[string]float64{
		"sill": c.Sill / usual.Sill, "range": c.Range / usual.Range, "height": c.Height / usual.Height, "nugget": c.Nugget / usual.Nugget,
	} {
		if ratio < 0.75 || ratio > 1.33 {
			t.Errorf("the %s is %.2f times the true one", name, ratio)
		}
	}
	if slope := floats.Sum(must(New(d, c)).Slope(0)) / 12; math.Abs(slope-2) > 0.05 {
		t.Errorf("the slope is %g, not 2", slope)
	}
}

func TestGradientOfThePosterior(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	p := newPosterior(newNetwork(drawn(r, scattered(r, 25, 0, 0, 5), usual, 3)))
	x := []float64{0.3, -0.2, 0.4, -0.5, 0.1}
	gradient := p.at(x).gradient
	for i := range x {
		cost := func(step float64) float64 {
			moved := append([]float64(nil), x...)
			moved[i] += step
			return p.at(moved).cost
		}
		if want := (cost(1e-4) - cost(-1e-4)) / 2e-4; math.Abs(gradient[i]-want) > 1e-4*(1+math.Abs(want)) {
			t.Errorf("parameter %d: %g, by differences %g", i, gradient[i], want)
		}
	}
}

func TestDegenerateNetworks(t *testing.T) {
	site := func(lat, value float64) Site {
		return Site{Position: Position{Latitude: lat}, Values: []float64{value}}
	}
	for name, c := range map[string]struct {
		sites []Site
		want  float64
	}{
		"one site":        {[]Site{site(1, 7)}, 7},
		"two at one spot": {[]Site{site(1, 6), site(1, 8)}, 7},
		"a constant":      {[]Site{site(0, 7), site(1, 7), site(1, 7), site(3, 7)}, 7},
	} {
		d := Data{Sites: c.sites, Spread: 1}
		value, variance := valueAt(must(New(d, must(Estimate(d)))), site(2, 0))
		if !(math.Abs(value-c.want) < 1e-6 && variance > 0 && variance < 10) {
			t.Errorf("%s: %g ± %g", name, value, variance)
		}
	}
}

func TestBadInputIsRefused(t *testing.T) {
	good := Site{Values: []float64{1}}
	for name, d := range map[string]Data{
		"no sites":      {Spread: 1},
		"no spread":     {Sites: []Site{good}},
		"ragged":        {Sites: []Site{good, {Values: []float64{1, 2}}}, Spread: 1},
		"not a number":  {Sites: []Site{{Values: []float64{math.NaN()}}}, Spread: 1},
		"missing drift": {Sites: []Site{good}, Groups: []int{0}, Spread: 1},
	} {
		if _, err := Estimate(d); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if _, err := New(Data{Sites: []Site{good}}, Covariance{}); err == nil {
		t.Error("an empty covariance: no error")
	}
}

func TestRobustNoiseSinglesOutABadSite(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	d := drawn(r, scattered(r, 80, 45, 10, 3), usual, 1)
	d.Sites[17].Values[0] += 5
	noise := must(RobustNoise(d, usual, 6))
	bad := noise[17]
	if noise[17] = 0; bad < 10 || floats.Max(noise) > 3 {
		t.Errorf("the bad site has the noise %g, and the others up to %g", bad, floats.Max(noise))
	}
}

func TestRegressRecoversASharedCoefficient(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	d := drawn(r, scattered(r, 50, 45, 10, 5), usual, 12)
	covariate := make([][]float64, len(d.Sites))
	for i, s := range d.Sites {
		for j := range s.Values {
			covariate[i] = append(covariate[i], r.NormFloat64())
			s.Values[j] -= 0.7 * covariate[i][j]
		}
	}
	if got := must(Regress(d, usual, [][][]float64{covariate}, 100))[0]; math.Abs(got+0.7) > 0.05 {
		t.Errorf("got %g, want −0.7", got)
	}
}

func TestNeighboursAcrossTheDateLine(t *testing.T) {
	indices, km := Neighbours([]Position{{Longitude: 179.5}, {Longitude: 177}, {Longitude: -179.5}}, 5)
	if fmt.Sprint(indices[0]) != "[2 1]" || math.Abs(km[0][0]-111.19) > 0.01 {
		t.Errorf("got %v at %v km", indices[0], km[0])
	}
}

func Example() {
	// Temperatures that fall by 6 °C for each km of height.
	d := Data{Groups: []int{0}, Spread: 1}
	for i, z := range []float64{100, 1500, 400, 2200, 900, 50} {
		at := Position{Latitude: 46 + 0.3*float64(i%3), Longitude: 8 + 0.2*float64(i)}
		d.Sites = append(d.Sites, Site{Position: at, Elevation: z, Drift: []float64{z / 1000}, Values: []float64{15 - 6*z/1000}})
	}
	covariance, _ := Estimate(d)
	surface, _ := New(d, covariance)

	var column Column
	column.Move(surface, Position{Latitude: 46.2, Longitude: 8.5})
	value := make([]float64, 1)
	column.Values(1000, []float64{1}, value)
	fmt.Printf("%.0f °C\n", value[0])
	// Output: 9 °C
}

func BenchmarkEstimate(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	d := drawn(r, scattered(r, 100, 45, 10, 8), usual, 12)
	for b.Loop() {
		must(Estimate(d))
	}
}
