package regional

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"solatlas/solar"
	"solatlas/stations"
)

// world is a made-up climate whose radiation is known everywhere. It follows
// the direct formulas of the hybrid model, not the tables that a fit uses.
type world struct {
	lat, lon, degrees float64 // the centre and the side of the region
	top               float64 // the highest station, m
	noise             float64 // relative error of each station's sensors
	// local, if set, multiplies the radiation at a place in a month.
	local func(lat, lon, z float64, month int) float64
}

var hybridTruth = []float64{0.39, 0.52, 0.31, 0.32, 0}

func season(lat float64, month int) float64 {
	return math.Copysign(1, lat) * math.Cos(2*math.Pi*(float64(month)-6)/12)
}

func (w world) sunshine(lat, lon, z float64, month int) float64 {
	north, east := (lat-w.lat)/w.degrees, eastOf(lon, w.lon)/w.degrees
	return 0.5 + 0.12*math.Sin(4*east+1) - 0.15*north + (0.1+0.06*math.Cos(5*north))*season(w.lat, month) + 0.02*z/1000
}

// weather returns one month's mean day, with the sunshine fraction raised by anomaly.
func (w world) weather(lat, lon, z float64, month int, anomaly float64) (v [stations.NumVariables]float64) {
	s := w.sunshine(lat, lon, z, month) + anomaly
	t := 28 - 0.4*math.Abs(lat) + 8*season(w.lat, month) - 6*z/1000
	v[stations.Tmean], v[stations.Tmax], v[stations.Tmin] = t, t+2+8*s, t-2-8*s
	v[stations.RH], v[stations.Cloud] = 90-50*s, 8*(1-s)
	day := solar.Sky{}.At(lat, z).Days(monthSpan(stations.Gregorian, month)).Mean(solar.PrecipitableWater(t, v[stations.RH]))
	c := hybridTruth
	v[stations.Sunshine], v[stations.Global] = s*day.DayLength, (c[0]+c[1]*s)*day.Beam+(c[2]+c[3]*s)*day.Diffuse
	if w.local != nil {
		v[stations.Global] *= w.local(lat, lon, z, month)
	}
	v[stations.Diffuse] = v[stations.Global] * (0.95 - 0.9*s)
	return v
}

func (w world) global(lat, lon, z float64) (months [12]float64) {
	for m := range months {
		months[m] = w.weather(lat, lon, z, m, 0)[stations.Global]
	}
	return months
}

func (w world) sites(n int, seed uint64) []stations.Station {
	r := rand.New(rand.NewPCG(seed, 1))
	sites := make([]stations.Station, n)
	for i := range sites {
		sites[i] = stations.Station{
			ID: fmt.Sprint(i + 1), Latitude: w.lat + w.degrees*(r.Float64()-0.5),
			Longitude: eastOf(w.lon+w.degrees*(r.Float64()-0.5), 0), Elevation: w.top * r.Float64() * r.Float64(),
		}
	}
	return sites
}

var usualColumns = []stations.Variable{stations.Global, stations.Sunshine, stations.Tmean, stations.RH}

// network returns normals of the given columns. Only the first stations have radiation.
func (w world) network(sites []stations.Station, radiation int, columns ...stations.Variable) []*stations.Series {
	r := rand.New(rand.NewPCG(uint64(len(sites)), 2))
	if columns == nil {
		columns = usualColumns
	}
	var network []*stations.Series
	for i, site := range sites {
		s := &stations.Series{Station: site}
		gain := [stations.NumVariables]float64{stations.Global: w.noise * r.NormFloat64(), stations.Sunshine: w.noise * r.NormFloat64()}
		for m := range 12 {
			start, _ := stations.Gregorian.Date(2001, m+1, 1)
			s.Rows = append(s.Rows, stations.Row{Start: start, Step: stations.Normal})
			day := w.weather(site.Latitude, site.Longitude, site.Elevation, m, 0)
			for _, v := range columns {
				if i < radiation || v != stations.Global && v != stations.Diffuse {
					s.Values[v] = append(s.Values[v], day[v]*(1+gain[v]+w.noise/2*r.NormFloat64()))
				}
			}
		}
		network = append(network, s)
	}
	return network
}

// errors returns a model's monthly and yearly errors, in percent, at places that are no stations.
func (w world) errors(m *Model) Score {
	s := scorer{}
	for _, p := range w.sites(30, 99) {
		s.add(m.At(p.Latitude, p.Longitude, p.Elevation).Global, w.global(p.Latitude, p.Longitude, p.Elevation))
	}
	return s.score()
}

// grid samples a function over the region and a margin, in n by n cells.
func (w world) grid(n int, value func(lat, lon float64) float64) *Grid {
	cell := 1.2 * w.degrees / float64(n)
	g := (&Grid{West: w.lon - 0.6*w.degrees, North: w.lat + 0.6*w.degrees, CellWidth: cell, CellHeight: cell, Width: n, Height: n}).blank()
	for i := range g.Values {
		g.Values[i] = float32(value(g.North-(float64(i/n)+0.5)*cell, g.West+(float64(i%n)+0.5)*cell))
	}
	return g
}

func mustFit(t testing.TB, series []*stations.Series, o Options) *Model {
	t.Helper()
	m, err := Fit(t.Context(), series, o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

var temperate = world{lat: 40, lon: 20, degrees: 6, top: 2000, noise: 0.01}
