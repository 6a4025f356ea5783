package models

import (
	"fmt"
	"slices"
	"strings"

	"solatlas/stations"
)

const regressionName = "regression"

// predictor is a variable of the multiple regression.
type predictor struct {
	name, symbol string
	input        Inputs  // 0 for those that the sun gives
	bound        float64 // on the size of its coefficient, for a search
}

// predictors are in the order of Sample.predictors.
var predictors = [...]predictor{
	{"sin_declination", "sin δ", 0, 200},
	{"ra", "Ra", 0, 5},
	{"sunshine", "s", Sunshine, 50},
	{"rh", "RH", RH, 1},
	{"tmax", "Tmax", Tmax, 3},
	{"dewpoint", "Tdew", Dewpoint, 3},
	{"pressure", "p", Pressure, 2},
	{"tground", "Tground", Tground, 3},
}

func (s *Sample) predictors() [len(predictors)]float64 {
	w := &s.Weather
	return [...]float64{
		s.SinDeclination, s.Ra, s.Fraction, w[stations.RH], w[stations.Tmax],
		w[stations.Dewpoint], w[stations.Pressure], w[stations.Tground],
	}
}

// subset is a set of predictors, with a bit for each.
type subset uint8

const allPredictors subset = 1<<len(predictors) - 1

func (set subset) members() []int {
	var list []int
	for i := range predictors {
		if set&(1<<i) != 0 {
			list = append(list, i)
		}
	}
	return list
}

// regressionOn returns the linear regression on an intercept and a set of predictors.
func regressionOn(set subset) *Model {
	m := &Model{Name: regressionName, Source: "Safaripour 2009", Coefficients: []Coefficient{{"intercept", -2000, 2000}}}
	members, formula := set.members(), []string{"b0"}
	for n, i := range members {
		p := predictors[i]
		m.Inputs |= p.input
		m.Coefficients = append(m.Coefficients, Coefficient{p.name, -p.bound, p.bound})
		formula = append(formula, fmt.Sprintf("b%d %s", n+1, p.symbol))
	}
	m.Formula = strings.Join(formula, " + ")
	m.terms = func(s *Sample) terms {
		x, all := terms{1}, s.predictors()
		for n, i := range members {
			x[n+1] = all[i]
		}
		return x
	}
	return m
}

// For returns the model as it can be used where only some columns are recorded.
// The regression drops the predictors that are absent, and needs one column at
// least. For any other model an absent column is an error that names it.
func (m *Model) For(recorded Inputs) (*Model, error) {
	missing := m.Inputs & allVariables &^ recorded
	switch {
	case missing == 0:
		return m, nil
	case m.Name != regressionName:
		return nil, fmt.Errorf("the records have no %s", strings.ReplaceAll(missing.String(), ", ", " or "))
	case missing == m.Inputs:
		return nil, fmt.Errorf("the records have none of %v", missing)
	}
	return regressionOn(m.subset() & predictorsIn(recorded)), nil
}

// Restore returns the model that has the given name and coefficients. It
// undoes Name and CoefficientNames, also for a regression on fewer predictors.
func Restore(name string, coefficients []string) (*Model, error) {
	m, err := Find(name)
	if err != nil {
		return nil, err
	}
	if name == regressionName {
		m = regressionOn(predictorsNamed(coefficients))
	}
	if want := m.CoefficientNames(); !slices.Equal(coefficients, want) {
		return nil, fmt.Errorf("%s has the coefficients %s, not %s", name, strings.Join(want, ", "), strings.Join(coefficients, ", "))
	}
	return m, nil
}

// subset returns a regression's predictors.
func (m *Model) subset() subset { return predictorsNamed(m.CoefficientNames()) }

func predictorsNamed(names []string) (set subset) {
	for i, p := range predictors {
		if slices.Contains(names, p.name) {
			set |= 1 << i
		}
	}
	return set
}

func predictorsIn(recorded Inputs) (set subset) {
	for i, p := range predictors {
		if p.input&^recorded == 0 {
			set |= 1 << i
		}
	}
	return set
}
