package interp

import (
	"cmp"
	"slices"
)

// A large network is solved piecewise. Blocks are disjoint, and serve for what
// all the sites share: the covariance and the drift. Patches overlap, and serve
// for the rest.
const (
	blockSites = 200 // at most; a network no larger is solved exactly
	coreSites  = 32  // at most, in the part of the map that a patch answers for
	patchSites = 128 // nearest to a core's centre
	rimSites   = 6   // nearest to each site of a core
)

// partition halves the points along their longest side until no part has more than limit.
func partition(points []point, limit int) [][]int {
	var parts [][]int
	var halve func(part []int)
	halve = func(part []int) {
		if len(part) <= limit {
			parts = append(parts, part)
			return
		}
		axis := longestAxis(points, part)
		slices.SortStableFunc(part, func(i, j int) int { return cmp.Compare(points[i][axis], points[j][axis]) })
		halve(part[:len(part)/2])
		halve(part[len(part)/2:])
	}
	halve(sequence(len(points)))
	return parts
}

func sequence(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func longestAxis(points []point, part []int) int {
	best, longest := 0, 0.0
	for axis := range len(point{}) {
		low, high := points[part[0]][axis], points[part[0]][axis]
		for _, i := range part {
			low, high = min(low, points[i][axis]), max(high, points[i][axis])
		}
		if high-low > longest {
			best, longest = axis, high-low
		}
	}
	return best
}

func centroid(points []point, part []int) point {
	var c point
	for _, i := range part {
		for axis, v := range points[i] {
			c[axis] += v / float64(len(part))
		}
	}
	return c
}

// nearest returns the n candidates that are nearest to p, the nearest first.
func nearest(points []point, candidates []int, p point, n int) []int {
	found, distances := make([]int, 0, n+1), make([]float64, 0, n+1)
	for _, i := range candidates {
		d := p.distance(&points[i])
		if len(found) == n && d >= distances[n-1] {
			continue
		}
		at, _ := slices.BinarySearch(distances, d)
		found, distances = slices.Insert(found, at, i), slices.Insert(distances, at, d)
		found, distances = found[:min(n, len(found))], distances[:min(n, len(distances))]
	}
	return found
}

// surround returns a core's sites and those around it. The rim matters where a
// sparse core borders on a cluster, which would otherwise fill the whole patch.
func surround(points []point, all, core []int, centre point) []int {
	near := nearest(points, all, centre, 4*patchSites)
	members := slices.Concat(core, near[:min(patchSites, len(near))])
	for _, i := range core {
		members = append(members, nearest(points, near, points[i], rimSites)...)
	}
	slices.Sort(members)
	return slices.Compact(members)
}

// Neighbours returns, for each position, the indices of the n others that are
// nearest to it, the nearest first, and their distances in km.
func Neighbours(positions []Position, n int) (indices [][]int, distances [][]float64) {
	points := make([]point, len(positions))
	for i, p := range positions {
		points[i] = p.point()
	}
	indices, distances = make([][]int, len(points)), make([][]float64, len(points))
	all := sequence(len(points))
	for i := range points {
		near := slices.DeleteFunc(nearest(points, all, points[i], n+1), func(j int) bool { return j == i })
		indices[i] = near[:min(n, len(near))]
		for _, j := range indices[i] {
			distances[i] = append(distances[i], points[i].distance(&points[j]))
		}
	}
	return indices, distances
}
