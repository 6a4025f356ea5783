package regional

import (
	"math"

	"solatlas/stations"
)

// The drift terms of a field. A term for each covariate follows, and then those
// of the height profile.
const (
	termNorth = iota
	termEast
	termUp
	termBroad
	termSlopeEast
	termSlopeNorth
	termDepth
	termRise
	termCovariates
)

// drift makes a field's drift terms. Each is held at the edge of its range among
// the field's stations, so that no trend is followed beyond what they show.
type drift struct {
	extent             Extent
	perNorth, perEast  float64
	broad, east, north span
	covariates         []span
	// levels is the number of overlapping bumps that let the field bend with
	// height, as it does at the top of a winter fog.
	levels int
}

func newDrift(sites []stations.Station, places []place, profile bool) *drift {
	d := &drift{extent: extentOf(sites)}
	// The trend across the whole network is expected to be modest: near things
	// are better told by the kriging.
	d.perNorth, d.perEast = 0.6/max(1, span(d.extent.North).width()), 0.6/max(1, span(d.extent.East).width())
	rangeOf := func(value func(*place) float64) span {
		values := make([]float64, len(places))
		for i := range places {
			values[i] = value(&places[i])
		}
		return spanOf(values)
	}
	d.broad = rangeOf(func(p *place) float64 { return p.broad })
	d.east = rangeOf(func(p *place) float64 { return p.east })
	d.north = rangeOf(func(p *place) float64 { return p.north })
	for k := range places[0].covariates {
		// The user chose a covariate for what it shows between the stations, so it reaches further.
		s := rangeOf(func(p *place) float64 { return p.covariates[k] })
		d.covariates = append(d.covariates, span{s[0] - s.width()/2, s[1] + s.width()/2})
	}
	const levelKm = 0.5
	if steps := int(math.Round(span(d.extent.Up).width() / levelKm)); profile && steps >= 2 {
		d.levels = min(steps, 12) + 1
	}
	return d
}

// groups returns the group of each term: one for the land, one for each
// covariate, and one for the profile.
func (d *drift) groups() []int {
	groups := make([]int, termCovariates)
	for k := range d.covariates {
		groups = append(groups, 1+k)
	}
	for range d.levels {
		groups = append(groups, 1+len(d.covariates))
	}
	return groups
}

// terms appends the terms at an elevation above a place, for level ground.
func (d *drift) terms(terms []float64, p *place, elevation float64) []float64 {
	o := d.extent.held(p.Latitude, p.Longitude, elevation)
	terms = append(terms, o[0]*d.perNorth, o[1]*d.perEast, o[2]/2,
		d.broad.hold(p.broad)/1000, d.east.hold(p.east)/12, d.north.hold(p.north)/12, 0, 0)
	for k, s := range d.covariates {
		terms = append(terms, s.hold(p.covariates[k]))
	}
	for level := range d.levels {
		t := ((o[2]-d.extent.Up[0])/span(d.extent.Up).width()*float64(d.levels-1) - float64(level)) / 2
		bump := max(0, 1-t*t)
		terms = append(terms, 0.65*bump*bump)
	}
	return terms
}
