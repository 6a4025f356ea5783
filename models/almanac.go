package models

import (
	"math"

	"solatlas/solar"
	"solatlas/stations"
)

// Climate is the weather of a place in each month of the average year. Only
// what the model reads need be set.
type Climate struct {
	Fraction [12]float64 // of the possible sunshine; it stands for Weather[stations.Sunshine]
	LnWater  [12]float64 // natural logarithm of the precipitable water in cm
	Weather  [stations.NumVariables][12]float64
}

// Almanac makes a model's samples for any place on a map, from tables of the
// sun and the clear sky. It is safe for concurrent use.
type Almanac struct {
	inputs    Inputs
	variables []stations.Variable
	table     *solar.Table
	blank     [12]Sample
}

// Almanac returns the model's almanac for the months of a calendar, with the
// turbidity added to Ångström's β.
func (m *Model) Almanac(c stations.Calendar, turbidity float64) *Almanac {
	a := &Almanac{inputs: m.Inputs, variables: (m.Inputs &^ Sunshine).Variables()}
	var spans [12]solar.Span
	for i, month := range c.Months() {
		spans[i] = solar.Span{First: month.First, Count: month.Count}
		a.blank[i] = blankSample(spans[i])
		a.blank[i].Start, a.blank[i].Step = normalStart(c, i), stations.Normal
	}
	a.table = solar.NewTable(solar.Sky{Revised: m.Inputs&ClearSky2006 != 0, Turbidity: turbidity}, spans)
	return a
}

// Samples sets the twelve months at a latitude in degrees and an elevation in
// m. Interpolated values that stray past their physical limits are held there.
// Water is left unknown: the models read it only through the clear sky.
func (a *Almanac) Samples(latitude, elevation float64, climate *Climate, months *[12]Sample) {
	var sky [12]solar.Clear
	if a.inputs.NeedsWater() {
		a.table.Lookup(latitude, elevation, &climate.LnWater, &sky)
	} else {
		a.table.Sun(latitude, &sky)
	}
	*months = a.blank
	for m := range months {
		s, day := &months[m], &sky[m]
		s.Ra, s.DayLength = day.Extraterrestrial, day.DayLength
		s.Fraction = max(0, min(1, climate.Fraction[m]))
		s.Weather[stations.Sunshine] = s.Fraction * s.DayLength
		for _, v := range a.variables {
			s.Weather[v] = withinLimits(v, climate.Weather[v][m])
		}
		if a.inputs&ClearSky != 0 {
			s.Hb, s.Hd = day.Beam, day.Diffuse
		} else if a.inputs&ClearSky2006 != 0 {
			s.Clear2006, s.Bright = day.Beam+day.Diffuse, day.Bright
		}
	}
}

func withinLimits(v stations.Variable, x float64) float64 {
	switch v {
	case stations.Cloud:
		return math.Max(0, math.Min(8, x))
	case stations.RH:
		return math.Max(0, math.Min(100, x))
	}
	return x
}
