package regional

import (
	"math"
	"slices"

	"solatlas/models"
	"solatlas/solar"
	"solatlas/stations"
)

// observed is all that a fit takes from one station's records. It owes nothing
// to any other station, and is that of an open horizon.
type observed struct {
	stations.Station
	ra      [12]float64 // each month's extraterrestrial radiation
	normals [numQuantities]*normal
	// paired holds, for the inputs of each model, the normals over the rows that
	// have them and the radiation; and for models.Diffuse likewise.
	paired    map[models.Inputs]*[12]models.Sample
	waterFrom models.WaterSource
}

// normal is a quantity's mean in each month, or NaN, and the days behind it.
type normal struct {
	mean, days [12]float64
	// history holds the mean of each month of each year, if the rows are dated.
	history map[yearMonth]float64
}

// yearMonth is twelve times the year, plus the month counted from 0.
type yearMonth int

func (n *normal) months() int {
	if n == nil {
		return 0
	}
	return countKnown(n.mean)
}

func countKnown(months [12]float64) int {
	count := 0
	for _, v := range months {
		if !math.IsNaN(v) {
			count++
		}
	}
	return count
}

// columns returns a model's inputs without the clear skies.
func columns(m *models.Model) models.Inputs {
	return m.Inputs &^ (models.ClearSky | models.ClearSky2006)
}

func monthSpan(c stations.Calendar, m int) solar.Span {
	month := c.Months()[m]
	return solar.Span{First: month.First, Count: month.Count}
}

// observe averages a station's records for the given models. It returns nil if there are none.
func observe(series *stations.Series, candidates []*models.Model, o *Options) *observed {
	record := models.NewRecord(series, 0, 0)
	if record.Recorded == 0 {
		return nil
	}
	s := &observed{Station: series.Station, waterFrom: record.WaterFrom, paired: map[models.Inputs]*[12]models.Sample{}}
	for m := range s.ra {
		s.ra[m], _ = monthSpan(o.Calendar, m).Mean(s.Latitude)
	}
	wanted, pairings := []quantity{clearness, sunshine, temperature}, []models.Inputs{models.Diffuse, models.Diffuse | models.Sunshine}
	if record.WaterFrom != models.FromElevation {
		wanted = append(wanted, water)
	}
	for _, m := range candidates {
		wanted, pairings = append(wanted, drivers(m)...), append(pairings, columns(m))
	}
	when := rowMonths(series, o.Calendar)
	for _, q := range wanted {
		if s.normals[q] == nil && (q == water || record.Recorded&(1<<q) != 0) {
			s.normals[q] = s.average(record, q, o.Calendar, when)
		}
	}
	for _, inputs := range pairings {
		if all := inputs | models.Global; s.paired[inputs] == nil && record.Recorded&all == all {
			normals := record.Normals(o.Calendar, all)
			s.paired[inputs] = &normals
		}
	}
	if shade, ok := o.Shade[s.ID]; ok {
		s.openHorizon(&shade, o.Calendar)
	}
	return s
}

// rowMonths returns the month that holds the middle of each row, or nil if any row is undated.
func rowMonths(series *stations.Series, c stations.Calendar) []yearMonth {
	if slices.ContainsFunc(series.Rows, func(r stations.Row) bool { return r.Step == stations.Normal }) {
		return nil
	}
	when := make([]yearMonth, len(series.Rows))
	for i, row := range series.Rows {
		year, month, _ := c.Split(row.Start + stations.Date(row.Days()/2))
		when[i] = yearMonth(12*year + month - 1)
	}
	return when
}

func (s *observed) average(record *models.Record, q quantity, c stations.Calendar, when []yearMonth) *normal {
	// A share is the mean of the amounts over the mean of what was possible.
	amounts, possible := make([]float64, len(record.Rows)), make([]float64, len(record.Rows))
	share := q == clearness || q == sunshine
	for i := range record.Rows {
		row := &record.Rows[i]
		switch q {
		case clearness:
			amounts[i], possible[i] = row.Global(), row.Ra+0*row.Global()
		case sunshine:
			amounts[i], possible[i] = row.Fraction*row.DayLength, row.DayLength+0*row.Fraction
		default:
			amounts[i], possible[i] = q.of(row), 1
		}
	}
	n := &normal{history: history(record.Rows, when, amounts, possible)}
	n.mean, n.days = record.Series.Average(c, amounts)
	if share {
		whole, _ := record.Series.Average(c, possible)
		for m := range n.mean {
			if n.mean[m] /= whole[m]; s.ra[m] < darkRa || whole[m] == 0 {
				n.mean[m] = math.NaN()
			}
		}
	}
	return n
}

// history returns the mean of each month of each year that has 15 days of record.
func history(rows []models.Sample, when []yearMonth, amounts, possible []float64) map[yearMonth]float64 {
	means := map[yearMonth]float64{}
	var amount, whole, days float64
	for i, month := range when {
		if !math.IsNaN(amounts[i]) {
			amount, whole, days = amount+amounts[i], whole+possible[i], days+rows[i].Days
		}
		if i+1 == len(when) || when[i+1] != month {
			if days >= 15 && whole > 0 {
				means[month] = amount / whole
			}
			amount, whole, days = 0, 0, 0
		}
	}
	return means
}
