package solar

import (
	"math"
	"sync"
)

// The axes of a Table.
const (
	rowsPerDegree = 2
	tableRows     = 180*rowsPerDegree + 1

	// Day length turns sharply at the edge of the polar night, so it has closer rows.
	sunRowsPerRow = 8

	lowest, highest = -500, 9000 // m
	elevationStep   = 100
	elevations      = (highest-lowest)/elevationStep + 1

	driest    = -4.6 // ln of 0.01 cm
	waterStep = 0.3
	waters    = 24 // to 10 cm
)

// Table holds twelve months of a clear sky against latitude, elevation and
// water. It agrees with the formulas to 0.3% or 0.01 MJ/m²/day from −500 to
// 9000 m and from 0.01 to 10 cm of water; beyond those it holds the edge value.
//
// Entries are worked out when they are first needed. A Table is safe for
// concurrent use, and its answers do not depend on the order of the calls.
type Table struct {
	sky    Sky
	months [12]Span
	// A negative offset brings β to 0, where it is held. No entry could follow that
	// kink, so the entries let β run on, and a second table has it at 0 throughout.
	beta     func(latitude, elevation float64) float64
	spotless *Table
	rows     [tableRows]lazy[tableRow]
	suns     [(tableRows-1)*sunRowsPerRow + 1]lazy[[12]sunMean]
}

type sunMean struct{ extraterrestrial, dayLength float64 }

// tableRow is one latitude.
type tableRow struct {
	courses [12]course
	hours   [12][levels]float64 // the time above each level, for the revised sky
	nodes   [elevations]lazy[tableNode]
}

// tableNode is one latitude and elevation.
type tableNode [12][waters]struct{ beam, diffuse, bright float32 }

// lazy is a value that is made once, on first use.
type lazy[T any] struct {
	once  sync.Once
	value *T
}

func (l *lazy[T]) get(fill func(*T)) *T {
	l.once.Do(func() {
		l.value = new(T)
		fill(l.value)
	})
	return l.value
}

// NewTable returns a table of the sky for twelve months.
func NewTable(sky Sky, months [12]Span) *Table {
	t := &Table{sky: sky, months: months, beta: sky.beta}
	if sky.Turbidity < 0 {
		t.spotless = &Table{sky: sky, months: months, beta: func(_, _ float64) float64 { return 0 }}
	}
	return t
}

// Sun sets the Extraterrestrial and DayLength of each month at a latitude in
// degrees, and clears the rest. It is for callers that need no atmosphere.
func (t *Table) Sun(latitude float64, months *[12]Clear) {
	i, f := locate((latitude+90)*rowsPerDegree*sunRowsPerRow, len(t.suns))
	south, north := t.sun(i), t.sun(i+1)
	for m := range months {
		months[m] = Clear{
			Extraterrestrial: between(south[m].extraterrestrial, north[m].extraterrestrial, f),
			DayLength:        between(south[m].dayLength, north[m].dayLength, f),
		}
	}
}

// Lookup sets each month's mean day at a latitude in degrees and an elevation
// in m, given the natural logarithm of each month's precipitable water in cm.
func (t *Table) Lookup(latitude, elevation float64, lnWater *[12]float64, months *[12]Clear) {
	t.Sun(latitude, months)
	if t.spotless != nil && t.beta(latitude, max(lowest, min(highest, elevation))) <= 0 {
		t = t.spotless
	}
	i, fi := locate((latitude+90)*rowsPerDegree, tableRows)
	j, fj := locate((elevation-lowest)/elevationStep, elevations)
	corners := [4]*tableNode{t.node(i, j), t.node(i, j+1), t.node(i+1, j), t.node(i+1, j+1)}
	weights := [4]float64{(1 - fi) * (1 - fj), (1 - fi) * fj, fi * (1 - fj), fi * fj}
	for m := range months {
		k, fk := locate((lnWater[m]-driest)*(1/waterStep), waters)
		var beam, diffuse, bright float64
		for c, node := range &corners {
			dry, wet := &node[m][k], &node[m][k+1]
			a, b := weights[c]*(1-fk), weights[c]*fk
			beam += a*float64(dry.beam) + b*float64(wet.beam)
			diffuse += a*float64(dry.diffuse) + b*float64(wet.diffuse)
			bright += a*float64(dry.bright) + b*float64(wet.bright)
		}
		months[m].Beam, months[m].Diffuse, months[m].Bright = beam, diffuse, bright
	}
}

// locate splits a position on an axis of n nodes into the node below and the
// fraction beyond it. NaN gives a NaN fraction.
func locate(at float64, n int) (int, float64) {
	switch {
	case at >= float64(n-1):
		return n - 2, 1
	case at >= 0:
		i := int(at)
		return i, at - float64(i)
	}
	return 0, math.Max(0, at)
}

func between(a, b, fraction float64) float64 { return a + fraction*(b-a) }

func (t *Table) sun(i int) *[12]sunMean {
	return t.suns[i].get(func(means *[12]sunMean) {
		for m, span := range t.months {
			means[m].extraterrestrial, means[m].dayLength = span.Mean(float64(i)/(rowsPerDegree*sunRowsPerRow) - 90)
		}
	})
}

func (t *Table) node(i, j int) *tableNode {
	latitude := float64(i)/rowsPerDegree - 90
	row := t.rows[i].get(func(row *tableRow) { t.fillRow(row, latitude) })
	return row.nodes[j].get(func(node *tableNode) {
		elevation := float64(lowest + j*elevationStep)
		row.fillNode(node, t.sky.at(latitude, elevation, t.beta(latitude, elevation)))
	})
}

func (t *Table) fillRow(row *tableRow, latitude float64) {
	for m, span := range t.months {
		row.courses[m] = newCourse(latitude, span)
		for k := 0; k < levels && t.sky.Revised; k++ {
			row.hours[m][k] = row.courses[m].hoursAbove(float64(k))
		}
	}
}

func (row *tableRow) fillNode(node *tableNode, air *Atmosphere) {
	for m := range node {
		days := ClearDays{course: row.courses[m]}
		days.under(air)
		for k := range node[m] {
			entry, lnWater := &node[m][k], driest+float64(k)*waterStep
			beam, diffuse := days.radiation(lnWater)
			entry.beam, entry.diffuse = float32(beam), float32(diffuse)
			if air.sky.Revised {
				level, f := locate(days.brightLevel(lnWater), levels)
				entry.bright = float32(between(row.hours[m][level], row.hours[m][level+1], f))
			}
		}
	}
}
