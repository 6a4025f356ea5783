package stations

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/interp"
)

// convertTo moves sums over the other calendar's months to those of c. A month
// that overlaps one with no record gets none.
func (from *monthSums) convertTo(c Calendar, bounds span) monthSums {
	var to monthSums
	if from.days == to.days {
		return to
	}
	other := Persian
	if c == Persian {
		other = Gregorian
	}
	edges := monthEdges(other)
	total := runningTotal(edges, from.bridgedMeans(), bounds)
	start := float64(c.Months()[0].First - 1)
	for m, month := range c.Months() {
		end := start + month.Days
		to.days[m] = from.daysWithin(edges, start, end)
		to.sum[m] = (total(end) - total(start)) / month.Days * to.days[m]
		start = end
	}
	return to
}

// monthEdges returns the days, from a 1 January, on which the months of four
// average years begin. They start a year early, so that a curve through them is
// periodic where it is read.
func monthEdges(c Calendar) []float64 {
	months := c.Months()
	edges := make([]float64, 4*12+1)
	edges[0] = float64(months[0].First-1) - 365.25
	for i := range edges[1:] {
		edges[i+1] = edges[i] + months[i%12].Days
	}
	return edges
}

// bridgedMeans returns the monthly means, with straight lines across any gaps.
func (from *monthSums) bridgedMeans() (means [12]float64) {
	nearest := func(m, step int) (mean, distance float64) {
		for ; from.days[m] == 0; m = (m + step) % 12 {
			distance++
		}
		return from.sum[m] / from.days[m], distance
	}
	for m := range means {
		before, back := nearest(m, 11)
		after, ahead := nearest(m, 1)
		means[m] = before
		if back > 0 {
			means[m] += (after - before) * back / (back + ahead)
		}
	}
	return means
}

// daysWithin returns the days of record between two days of the average year,
// or 0 if some month there has none.
func (from *monthSums) daysWithin(edges []float64, start, end float64) float64 {
	var days float64
	for i := range edges[1:] {
		overlap := min(end, edges[i+1]) - max(start, edges[i])
		if overlap <= 0 {
			continue
		}
		if from.days[i%12] == 0 {
			return 0
		}
		days += from.days[i%12] * overlap / (edges[i+1] - edges[i])
	}
	return days
}

// runningTotal returns a smooth curve of the sum over time whose rise in each
// month matches that month's mean. It is a cubic spline with its slopes limited
// as by Hyman (1983), so that the daily value stays within bounds: radiation
// remains 0 through a polar night.
func runningTotal(edges []float64, means [12]float64, bounds span) func(day float64) float64 {
	totals := make([]float64, len(edges))
	for i := range edges[1:] {
		totals[i+1] = totals[i] + means[i%12]*(edges[i+1]-edges[i])
	}
	var spline interp.NaturalCubic
	_ = spline.Fit(edges, totals) // its system is diagonally dominant, so never singular
	return func(day float64) float64 {
		i := sort.SearchFloat64s(edges, day) - 1
		mean, length := means[i%12], edges[i+1]-edges[i]
		// Every year takes the slopes of a middle one, which the ends do not disturb.
		left := bounds.limitSlope(spline.PredictDerivative(edges[24+i%12]), mean)
		right := bounds.limitSlope(spline.PredictDerivative(edges[24+(i+1)%12]), mean)
		t := (day - edges[i]) / length
		return totals[i] + length*t*(mean+(1-t)*((left-mean)*(1-t)-(right-mean)*t))
	}
}

// limitSlope returns the daily value nearest to x with which a month of the
// given mean can begin or end, and stay within the span.
func (s span) limitSlope(x, mean float64) float64 {
	if !math.IsInf(s.high, 0) {
		x = min(max(x, s.high-3*max(0, s.high-mean)), max(s.high, mean))
	}
	if !math.IsInf(s.low, 0) {
		x = max(min(x, s.low+3*(mean-s.low)), s.low)
	}
	return x
}
