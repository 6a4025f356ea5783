package terrain

import (
	"math"
	"sync"
	"unsafe"

	"solatlas/internal/calendar"
	"solatlas/solar"
)

// Sky knows how much light arrives from above any horizon, sector by sector, so
// that a cell's light is the sum of one row of a table for each azimuth. It is
// safe for concurrent use.
type Sky struct {
	months  [12]calendar.Month
	compass compass
	spacing float64 // degrees between the latitudes that have tables
	tables  *cache[int, *latitudeTables]
	// thinness says, every elevationStep metres, how far the beam's daily
	// course has gone from that at sea level to that at topElevation.
	thinness [topElevation/elevationStep + 1]float64
}

// latitudeTables are the tables of one latitude. Each has lastBin + 1 rows for
// each azimuth, and then one for the whole of an open sky.
type latitudeTables struct {
	extraterrestrial [12]float64
	light, time      func() []tableRow
}

// tableRow holds what arrives above one horizon angle in one sector, at sea
// level and at topElevation.
type tableRow [2]sums

// sums holds three quantities for the mean day of each month.
//
// In a light table they are the beam on planes that face east, north and up, in
// arbitrary units, so that its scalar product with any plane's normal is the
// beam on that plane. A thirteenth entry holds the same for an evenly bright sky.
//
// In a time table they are the beam on a plane that faces the sun, the hours
// for which the sun is up, and those for which a clear sky gives sunshine.
type sums [40]float32

// Where each quantity starts in sums, and where the sky is within it.
const (
	east, north, up        = 0, 13, 26
	normal, sunlit, bright = 0, 13, 26
	evenSky                = 12
)

const (
	lastBin                     = 127
	topElevation, elevationStep = 5000, 250
)

// tangentBin places a horizon among the rows of a sector. They are 0.45° apart
// near the horizontal, and 0.9° at 45°.
func tangentBin(tangent float32) float32 { return lastBin - lastBin/(1+tangent) }

// NewSky prepares the sky of a land, for the months of a calendar.
func NewSky(l *Land, cal calendar.Calendar) *Sky {
	s := &Sky{months: cal.Months(), compass: l.compass, spacing: 0.5}
	// Coarse grids get fewer latitudes, since all of those that a block of cells
	// spans must be at hand together.
	const blockCells, mostTables = 1024, 96
	lowest, highest, perCell := l.latitudes()
	for s.spacing < 2 && min(blockCells*perCell, highest-lowest) > s.spacing*mostTables/2 {
		s.spacing *= 2
	}
	s.tables = newCache(min(mostTables, int(min(blockCells*perCell, highest-lowest)/s.spacing)+6), s.newTables)
	for i := range s.thinness {
		s.thinness[i] = thinness(float64(i * elevationStep))
	}
	return s
}

// thinness returns the blend of the beam's courses at sea level and at
// topElevation that has the same ratio of normal to horizontal beam as the
// course at an elevation, on a day whose sun rises to 35°.
func thinness(elevation float64) float64 {
	day := func(elevation float64) (normal, level float64) {
		for hourAngle := 2.5; hourAngle < 90; hourAngle += 5 {
			sin := math.Sin(35*degree) * math.Cos(hourAngle*degree)
			beam := clearBeam(40, elevation, sin)
			normal, level = normal+beam, level+beam*sin
		}
		return normal, level
	}
	normal, level := day(elevation)
	lowNormal, lowLevel := day(0)
	highNormal, highLevel := day(topElevation)
	low, high := lowNormal*level-normal*lowLevel, highNormal*level-normal*highLevel
	return max(0, min(1, low/(low-high)))
}

// latitudes returns about the range of the land's latitudes, and the most
// degrees that lie between one cell and the next.
func (l *Land) latitudes() (lowest, highest, perCell float64) {
	lowest, highest = 90, -90
	for _, f := range l.outline {
		lowest, highest = min(lowest, f.latitude), max(highest, f.latitude)
		perCell = max(perCell, math.Hypot(f.perCell.x, f.perCell.y))
	}
	return min(lowest, highest), highest, perCell
}

// Bytes returns the most memory that the sky keeps, however many use it.
func (s *Sky) Bytes() int64 {
	return 2 * int64(s.tables.capacity*(s.openRow()+1)) * int64(unsafe.Sizeof(tableRow{}))
}

func (s *Sky) openRow() int { return len(s.compass) * (lastBin + 1) }

// thinnessAt returns the weight of a row's second half at an elevation.
func (s *Sky) thinnessAt(elevation float32) float64 {
	if elevation <= 0 {
		return 0
	}
	if elevation >= topElevation {
		return 1
	}
	at := float64(elevation) / elevationStep
	i := int(at)
	return s.thinness[i] + (at-float64(i))*(s.thinness[i+1]-s.thinness[i])
}

// clearBeam returns the transmittance t_b that shapes the beam's daily course.
// Water and ozone scale it almost alike at all hours, so usual amounts do. It
// stays above zero, so that a sun that barely rises still has a course.
func clearBeam(latitude, elevation, sinElevation float64) float64 {
	const equinox, water = 80, 1.5
	return max(1e-3, solar.Sky{}.Transmittances(math.Abs(latitude), elevation, equinox, sinElevation, water).Beam)
}

func (s *Sky) newTables(node int) *latitudeTables {
	latitude := float64(node) * s.spacing
	t := &latitudeTables{
		light: sync.OnceValue(func() []tableRow { return s.lightTable(latitude) }),
		time:  sync.OnceValue(func() []tableRow { return s.timeTable(latitude) }),
	}
	for m, month := range s.months {
		t.extraterrestrial[m], _ = solar.Span{First: month.First, Count: month.Count}.Mean(latitude)
	}
	return t
}

func (s *Sky) lightTable(latitude float64) []tableRow {
	table := s.followSun(latitude, func(row *sums, m int, at moment, beam float64) {
		row[east+m] += float32(at.hours * beam * at.east)
		row[north+m] += float32(at.hours * beam * at.north)
		row[up+m] += float32(at.hours * beam * at.up)
	})
	// The sky above a horizon h, in one of n sectors, gives cos² h / n on the
	// horizontal and (π/2 − h − sin h cos h) / n on a wall that faces the
	// sector (Dozier and Frew 1990).
	n := float64(len(s.compass))
	for bin := range lastBin + 1 {
		h := math.Atan2(float64(bin), float64(lastBin-bin))
		sin, cos := math.Sincos(h)
		wall := (math.Pi/2 - h - sin*cos) / n
		for k, direction := range s.compass {
			for half := range 2 {
				row := &table[k*(lastBin+1)+bin][half]
				row[east+evenSky], row[north+evenSky] = float32(wall*direction.sin), float32(wall*direction.cos)
				row[up+evenSky] = float32(cos * cos / n)
			}
		}
	}
	return s.withOpenRow(table)
}

func (s *Sky) timeTable(latitude float64) []tableRow {
	return s.withOpenRow(s.followSun(latitude, func(row *sums, m int, at moment, beam float64) {
		// Sunshine is a beam of 120 W/m² or more (WMO). The threshold is softened,
		// and never quite shuts, for a sun that stays below it all day.
		const watts, threshold, softness = solar.Constant * 1e6 / 60, 120, 60
		shining := max(1e-3, min(1, 0.5+(beam*watts-threshold)/softness))
		row[normal+m] += float32(at.hours * beam)
		row[sunlit+m] += float32(at.hours)
		row[bright+m] += float32(at.hours * shining)
	}))
}

// moment is a short time with the sun in one direction.
type moment struct{ east, north, up, hours float64 }

// followSun walks the sun through every day of the year. For each moment it
// calls add on the row of the highest horizon that the sun clears, with the
// month and the beam's transmittance. Then it adds each row to those below it.
func (s *Sky) followSun(latitude float64, add func(row *sums, month int, at moment, beam float64)) []tableRow {
	const steps = 64 // between noon and sunset
	table, n := make([]tableRow, s.openRow()+1), len(s.compass)
	beams := [2]curve{newCurve(latitude, 0), newCurve(latitude, topElevation)}
	for m, month := range s.months {
		days := solar.Span{First: month.First, Count: month.Count}
		for d := range days.Count {
			sun := solar.NewSun(latitude, days.Day(d))
			// Each day's steps are staggered, so that together they leave no gaps.
			stagger := 0.5 + math.Remainder((float64(d)-float64(days.Count-1)/2)*math.Phi, 1)
			at := moment{hours: sun.DayLength() / (2 * steps) / float64(days.Count)}
			for i := 0; i < steps && at.hours > 0; i++ {
				at.east, at.north, at.up = sun.Direction(latitude, (float64(i)+stagger)*sun.Sunset/steps)
				at.up = max(0, at.up)
				bin := min(lastBin-1, int(lastBin*at.up/(at.up+math.Sqrt(at.east*at.east+at.north*at.north))))
				sector := int(math.Round(math.Atan2(at.east, at.north)/(2*math.Pi)*float64(n))) + n
				morning := moment{-at.east, at.north, at.up, at.hours}
				for half := range beams {
					beam := beams[half].at(at.up)
					add(&table[sector%n*(lastBin+1)+bin][half], m, at, beam)
					add(&table[(2*n-sector)%n*(lastBin+1)+bin][half], m, morning, beam)
				}
			}
		}
	}
	for k := range n {
		for bin := lastBin - 1; bin >= 0; bin-- {
			table[k*(lastBin+1)+bin].add(&table[k*(lastBin+1)+bin+1])
		}
	}
	return table
}

// withOpenRow fills the last row. It adds in the order in which gather does, so
// that flat ground gets exactly the light of an open horizon.
func (s *Sky) withOpenRow(table []tableRow) []tableRow {
	for k := range s.compass {
		table[s.openRow()].add(&table[k*(lastBin+1)])
	}
	return table
}

func (r *tableRow) add(other *tableRow) {
	for i := range r[0] {
		r[0][i] += other[0][i]
		r[1][i] += other[1][i]
	}
}

// curve tabulates clearBeam against the sine of the sun's elevation.
type curve [curveSteps + 2]float64

const curveSteps = 256

func newCurve(latitude, elevation float64) (c curve) {
	for i := range c {
		c[i] = clearBeam(latitude, elevation, float64(i)/curveSteps)
	}
	return c
}

func (c *curve) at(sinElevation float64) float64 {
	x := sinElevation * curveSteps
	i := int(x)
	return c[i] + (x-float64(i))*(c[i+1]-c[i])
}
