package cli

import (
	"errors"
	"strconv"
)

// quantity is a flag for a number within limits, which may be left unset.
type quantity struct {
	value *float64
	parse func(string) (float64, error)
}

func (q *quantity) Type() string { return "number" }

func (q *quantity) String() string {
	if q.value == nil {
		return ""
	}
	return strconv.FormatFloat(*q.value, 'f', -1, 64)
}

func (q *quantity) Set(text string) error {
	v, err := q.parse(text)
	q.value = &v
	return err
}

// or returns the value, or fallback if there is none.
func (q *quantity) or(fallback float64) float64 {
	if q.value == nil {
		return fallback
	}
	return *q.value
}

// ranging returns an unset quantity that takes numbers from low to high.
func ranging(low, high float64) quantity {
	return quantity{parse: func(text string) (float64, error) {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || !(v >= low && v <= high) {
			return 0, errors.New("give a number from " + strconv.FormatFloat(low, 'f', -1, 64) + " to " + strconv.FormatFloat(high, 'f', -1, 64))
		}
		return v, nil
	}}
}

// preset returns the quantity with a default.
func (q quantity) preset(v float64) quantity { return quantity{&v, q.parse} }
