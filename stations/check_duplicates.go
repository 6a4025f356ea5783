package stations

import (
	"math"
	"slices"
)

// mergeDuplicates leaves one row for each date. Rows that hold different
// columns are joined, and a repeated value is kept once. Where two values
// disagree, neither can be trusted, and both go.
func (c *checker) mergeDuplicates() {
	groups := duplicateRows(c.Clean.Rows)
	if len(groups) == 0 {
		return
	}
	surplus := make([]bool, len(c.Clean.Rows))
	for _, rows := range groups {
		for v := range NumVariables {
			if c.Clean.Values[v] != nil {
				c.mergeValues(v, rows)
			}
		}
		for _, i := range rows[1:] {
			surplus[i] = true
		}
	}
	var keep []int
	for i, drop := range surplus {
		if !drop {
			keep = append(keep, i)
		}
	}
	*c.Clean = *c.Clean.pick(keep)
	for v := range c.owned {
		c.owned[v] = true
	}
}

// mergeValues leaves in the first of the rows what they agree on for v.
func (c *checker) mergeValues(v Variable, rows []int) {
	values := c.column(v)
	kept := slices.IndexFunc(rows, func(i int) bool { return !math.IsNaN(values[i]) })
	if kept < 0 {
		return
	}
	value, agree := values[rows[kept]], true
	for _, i := range rows[kept+1:] {
		if !math.IsNaN(values[i]) {
			agree = agree && values[i] == value
			c.note(i, v, RuleDuplicate, Dropped, value)
		}
	}
	if !agree {
		c.note(rows[kept], v, RuleDuplicate, Dropped, math.NaN())
	}
	values[rows[0]] = values[rows[kept]]
}

// duplicateRows returns each set of rows that cover the very same days.
func duplicateRows(rows []Row) (groups [][]int) {
	for first, end := 0, 0; first < len(rows); first = end {
		for end = first + 1; end < len(rows) && rows[end].Start == rows[first].Start; {
			end++
		}
		if end-first == 1 {
			continue
		}
		// No two calendars start a month on one day, so the step tells the rows apart.
		var byStep [Normal + 1][]int
		for i := first; i < end; i++ {
			byStep[rows[i].Step] = append(byStep[rows[i].Step], i)
		}
		for _, same := range byStep {
			if len(same) > 1 {
				groups = append(groups, same)
			}
		}
	}
	return groups
}
