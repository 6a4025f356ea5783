package stations

import "math"

// Rule is a test of quality control.
type Rule uint8

// The rules.
const (
	RuleRange            Rule = iota // outside what has been observed on Earth
	RuleAboveRa                      // more radiation than reaches the top of the atmosphere
	RuleBelowMinimum                 // less than 0.03 of that
	RuleAboveDayLength               // more sunshine than the day has hours
	RuleAboveGlobal                  // more diffuse than global radiation
	RuleTemperatureOrder             // the day's temperatures contradict one another
	RuleDuplicate                    // a date occurs twice
	RuleStuck                        // one value repeats for too long
	RuleClearness                    // brighter or darker than any month can be
	RuleSunshine                     // radiation and sunshine contradict one another
	RuleCloud                        // radiation contradicts the cloud cover
	RuleRain                         // the radiation of a clear day, in heavy rain
	RuleShift                        // the sensor reads high or low for a time
	RuleDrift                        // the sensor's error grows with time
	RuleErratic                      // the sensor does not follow the weather
	RuleLevel                        // the whole record is high or low beside the neighbours'
	RuleOutlier                      // one month is far from its reference
	numRules
)

var ruleNames = [numRules]string{
	"range", "above-ra", "below-minimum", "above-day-length", "above-global", "temperature-order",
	"duplicate", "stuck", "clearness", "against-sunshine", "against-cloud", "against-rain",
	"shift", "drift", "erratic", "level", "outlier",
}

// String returns the rule's name, as in tables.
func (r Rule) String() string { return ruleNames[r] }

// Action is what quality control did about a finding.
type Action uint8

// The actions.
const (
	Dropped   Action = iota // the value is now missing
	Corrected               // the value was divided by the sensor's error
	Flagged                 // the value is doubtful, but was kept
)

// String returns the action's name, as in tables.
func (a Action) String() string { return [...]string{"dropped", "corrected", "flagged"}[a] }

// Finding is one value that failed a rule.
type Finding struct {
	Row      Row
	Variable Variable
	Rule     Rule
	Action   Action
	Value    float64 // as it was read
	// Expected is the limit that the value passed, or what the rule expected in
	// its place; for a corrected value, the new one. It is NaN if there is none.
	Expected float64
}

// Fault is a stretch of time in which an instrument was out of order. Each of
// its values is also a Finding.
type Fault struct {
	First, Last Date
	Variable    Variable // Global, or Sunshine if another reference bore the radiation out
	Rule        Rule
	Action      Action
	Reference   Reference
	// Ratio is the radiation measured over that expected, on the first day, and
	// FinalRatio on the last. They are NaN for an erratic sensor.
	Ratio, FinalRatio float64
	Values            int // that were acted on
}

// CurvePoint is one month of a double-mass curve.
type CurvePoint struct {
	First, Last Date
	Reference   Reference
	// Measured and Expected are totals of global radiation over the same days, in MJ/m².
	Measured, Expected float64
}

// Report is the outcome of checking one station.
type Report struct {
	Raw      *Series      // as it was given
	Clean    *Series      // shares with Raw the columns that did not change
	Findings []Finding    // in order of time
	Faults   []Fault      // in order of time
	Curve    []CurvePoint // of the radiation sensor, before its faults were acted on
}

// Count returns how many values of v met with the action.
func (r *Report) Count(v Variable, action Action) int {
	n := 0
	for _, f := range r.Findings {
		if f.Variable == v && f.Action == action {
			n++
		}
	}
	return n
}

// Count returns how many rows have a value of v.
func (s *Series) Count(v Variable) int {
	n := 0
	for _, x := range s.Values[v] {
		if !math.IsNaN(x) {
			n++
		}
	}
	return n
}
