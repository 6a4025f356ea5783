package contour

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/simplify"
)

// Prune drops the lines that are too small to read: those shorter than length,
// and rings that enclose less than a circle of half that circumference would.
// It reuses the slice.
func Prune(lines []Line, length float64) []Line {
	kept := lines[:0]
	for _, l := range lines {
		if planar.Length(l.Points) < length {
			continue
		}
		if l.Closed() && math.Abs(planar.Area(orb.Ring(l.Points))) < length*length/(16*math.Pi) {
			continue
		}
		kept = append(kept, l)
	}
	return kept
}

// Smooth rounds the corners of a line (Chaikin 1974), then drops the points
// that it can without straying more than tolerance. The ends of an open line
// stay where they are, and a ring stays closed.
func Smooth(l Line, tolerance float64) Line {
	closed := l.Closed()
	points := cutCorners(l.Points, closed)
	return Line{l.Level, simplify.DouglasPeucker(tolerance).LineString(points)}
}

func cutCorners(points orb.LineString, closed bool) orb.LineString {
	cut := make(orb.LineString, 0, 2*len(points))
	if !closed {
		cut = append(cut, points[0])
	}
	for i := 1; i < len(points); i++ {
		a, b := points[i-1], points[i]
		dx, dy := (b[0]-a[0])/4, (b[1]-a[1])/4
		cut = append(cut, orb.Point{a[0] + dx, a[1] + dy}, orb.Point{b[0] - dx, b[1] - dy})
	}
	if closed {
		return append(cut, cut[0])
	}
	return append(cut, points[len(points)-1])
}
