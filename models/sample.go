package models

import (
	"math"
	"math/bits"
	"strings"

	"solatlas/stations"
)

// Sample is what a model sees: one day, or the mean of some days. Whatever is
// unknown is NaN.
type Sample struct {
	Start stations.Date // the first day of its row or month
	Step  stations.Step
	Days  float64 // the days of record behind it

	Ra             float64 // extraterrestrial radiation, MJ/m²/day
	DayLength      float64 // N, h
	SinDeclination float64
	Fraction       float64 // s: sunshine over DayLength, 0 to 1
	Water          float64 // precipitable water, cm; the geometric mean of several days

	Hb, Hd    float64 // clear-sky beam and diffuse of the hybrid model, MJ/m²/day
	Clear2006 float64 // Hb + Hd of the 2006 form
	Bright    float64 // hours in which that form's clear beam counts as sunshine

	// Weather holds the records, with the measured radiation. A missing mean
	// temperature is filled with the middle of Tmax and Tmin.
	Weather [stations.NumVariables]float64
}

// Global returns the measured global radiation, in MJ/m²/day.
func (s *Sample) Global() float64 { return s.Weather[stations.Global] }

// Has reports whether the sample holds all the variables among the inputs.
func (s *Sample) Has(in Inputs) bool {
	for rest := uint32(in & allVariables); rest != 0; rest &= rest - 1 {
		if math.IsNaN(s.Weather[bits.TrailingZeros32(rest)]) {
			return false
		}
	}
	return true
}

// setFraction derives the sunshine fraction from the hours.
func (s *Sample) setFraction() {
	s.Fraction = s.Weather[stations.Sunshine] * 0 // stays NaN if the hours are
	if s.DayLength > 0 {
		s.Fraction = max(0, min(1, s.Weather[stations.Sunshine]/s.DayLength))
	}
}

// Inputs is a set of things that a model reads: columns of the records, and
// the clear skies, which are computed.
type Inputs uint32

// The members of Inputs. Each column's bit is its stations.Variable.
const (
	Global   Inputs = 1 << stations.Global
	Diffuse  Inputs = 1 << stations.Diffuse
	Sunshine Inputs = 1 << stations.Sunshine
	Tmax     Inputs = 1 << stations.Tmax
	Tmin     Inputs = 1 << stations.Tmin
	Tmean    Inputs = 1 << stations.Tmean
	Dewpoint Inputs = 1 << stations.Dewpoint
	Tground  Inputs = 1 << stations.Tground
	RH       Inputs = 1 << stations.RH
	Pressure Inputs = 1 << stations.Pressure
	Cloud    Inputs = 1 << stations.Cloud

	// ClearSky is Hb and Hd, and ClearSky2006 is Clear2006 and Bright. Both
	// depend on water, which is estimated where humidity is not recorded.
	ClearSky     Inputs = 1 << 30
	ClearSky2006 Inputs = 1 << 31

	allVariables Inputs = 1<<stations.NumVariables - 1
)

// Variables returns the columns among the inputs.
func (in Inputs) Variables() []stations.Variable {
	var list []stations.Variable
	for v := range stations.NumVariables {
		if in&(1<<v) != 0 {
			list = append(list, v)
		}
	}
	return list
}

// NeedsWater reports whether the inputs hold a clear sky.
func (in Inputs) NeedsWater() bool { return in&(ClearSky|ClearSky2006) != 0 }

// String lists the columns among the inputs.
func (in Inputs) String() string {
	var names []string
	for _, v := range in.Variables() {
		names = append(names, v.String())
	}
	return strings.Join(names, ", ")
}
