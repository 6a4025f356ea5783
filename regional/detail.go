package regional

import (
	"math"
	"slices"
)

// Detail returns the spacings, in km on the ground and in m of height, between
// which a Smooth climate can be interpolated linearly to about 0.2%.
func (m *Model) Detail() (horizontalKm, verticalM float64) {
	m.detail.once.Do(func() {
		m.detail.horizontalKm = m.widestStep([]float64{25, 18, 13, 9, 6.5, 4.5, 3, 2}, func(km, lat float64) [][3]float64 {
			north := km / 2 / kmPerDegree
			east := north / max(0.1, math.Cos(lat*math.Pi/180))
			return [][3]float64{{north, east}, {north, -east}, {-north, east}, {-north, -east}}
		})
		m.detail.verticalM = m.widestStep([]float64{400, 300, 200, 150, 100, 70}, func(metres, _ float64) [][3]float64 {
			return [][3]float64{{2: metres / 2}, {2: -metres / 2}}
		})
	})
	return m.detail.horizontalKm, m.detail.verticalM
}

// widestStep returns the first of the steps at which the mean of a cell's
// corners is close to the value at its middle, for 19 in 20 of the months tried.
// The cells are put around stations, where the fields bend the most.
func (m *Model) widestStep(steps []float64, corners func(step, lat float64) [][3]float64) float64 {
	const probes, tolerance = 48, 0.002
	const dim = 5 // MJ/m²/day; below it the error is taken relative to this
	var sites [][3]float64
	for i, n := 0, min(probes, len(m.Stations)); i < n; i++ {
		s := m.Stations[i*len(m.Stations)/n]
		sites = append(sites, [3]float64{s.Latitude, s.Longitude, s.Elevation})
	}
	if len(sites) == 0 {
		sites = [][3]float64{{0, 0, 0}, {45, 0, 0}}
	}
	global := func(at, by [3]float64) [12]float64 {
		var out [1]Climate
		m.Column(max(-90, min(90, at[0]+by[0])), at[1]+by[1], []float64{at[2] + by[2]}, Smooth, out[:])
		return out[0].Global
	}
	for _, step := range steps {
		var misses []float64
		for _, at := range sites {
			middle, around := global(at, [3]float64{}), corners(step, at[0])
			var mean [12]float64
			for _, by := range around {
				for month, v := range global(at, by) {
					mean[month] += v / float64(len(around))
				}
			}
			for month, v := range middle {
				misses = append(misses, math.Abs(mean[month]-v)/max(dim, v))
			}
		}
		if slices.Sort(misses); misses[len(misses)*19/20] <= tolerance {
			return step
		}
	}
	return steps[len(steps)-1]
}
