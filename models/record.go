package models

import (
	"math"

	"solatlas/solar"
	"solatlas/stations"
)

// Record is a station's series in the form that models read.
type Record struct {
	Series *stations.Series
	Rows   []Sample // one for each row of the series
	// Recorded holds the columns that have any value.
	Recorded Inputs
	// WaterFrom is the source of water in most rows. Rows without humidity take
	// the station's mean for that time of year, if there is one.
	WaterFrom WaterSource
}

// NewRecord prepares a series. Of the clear skies it computes those named in
// skies, with the turbidity added to Ångström's β.
func NewRecord(series *stations.Series, skies Inputs, turbidity float64) *Record {
	r := &Record{Series: series, Rows: make([]Sample, len(series.Rows))}
	sky := newStationSky(series.Station, skies, turbidity)
	spans := make([]*spanSky, len(r.Rows))
	for i, row := range series.Rows {
		s := &r.Rows[i]
		spans[i] = sky.over(row)
		*s = spans[i].sample
		s.Start, s.Step = row.Start, row.Step
		r.readWeather(i)
		s.setFraction()
	}
	r.findWater(spans)
	for i, span := range spans {
		span.setClearSky(&r.Rows[i])
	}
	return r
}

func (r *Record) readWeather(i int) {
	weather := &r.Rows[i].Weather
	for v := range stations.NumVariables {
		weather[v] = r.Series.Value(v, i)
		if v == stations.Tmean && math.IsNaN(weather[v]) {
			weather[v] = (weather[stations.Tmax] + weather[stations.Tmin]) / 2
		}
		if !math.IsNaN(weather[v]) {
			r.Recorded |= 1 << v
		}
	}
}

func (r *Record) findWater(spans []*spanSky) {
	var rows [FromElevation + 1]int
	var sum, count [12]float64 // of measured water, for each twelfth of the year
	var estimated []int
	for i := range r.Rows {
		s := &r.Rows[i]
		var source WaterSource
		if s.Water, source = Water(&s.Weather, r.Series.Latitude, r.Series.Elevation); source.Measured() {
			sum[spans[i].twelfth] += s.Water
			count[spans[i].twelfth]++
		} else {
			estimated = append(estimated, i)
		}
		rows[source]++
	}
	for _, i := range estimated {
		if t := spans[i].twelfth; count[t] > 0 {
			r.Rows[i].Water = sum[t] / count[t]
		}
	}
	r.WaterFrom = FromElevation
	for source, n := range rows {
		if n > rows[r.WaterFrom] {
			r.WaterFrom = WaterSource(source)
		}
	}
}

// stationSky keeps the sun and clear sky of each span of days that a station's rows cover.
type stationSky struct {
	latitude     float64
	air, air2006 *solar.Atmosphere
	spans        map[solar.Span]*spanSky
}

type spanSky struct {
	sample           Sample // the sun's part
	twelfth          int    // of the year, in which its middle falls
	clear, clear2006 *solar.ClearDays
}

func newStationSky(at stations.Station, skies Inputs, turbidity float64) *stationSky {
	sky := &stationSky{latitude: at.Latitude, spans: map[solar.Span]*spanSky{}}
	if skies&ClearSky != 0 {
		sky.air = solar.Sky{Turbidity: turbidity}.At(at.Latitude, at.Elevation)
	}
	if skies&ClearSky2006 != 0 {
		sky.air2006 = solar.Sky{Revised: true, Turbidity: turbidity}.At(at.Latitude, at.Elevation)
	}
	return sky
}

func (sky *stationSky) over(row stations.Row) *spanSky {
	span := solar.Span{First: row.Start.YearDay(), Count: row.Days()}
	if known := sky.spans[span]; known != nil {
		return known
	}
	s := &spanSky{sample: blankSample(span), twelfth: (span.Day(span.Count/2) - 1) * 12 / 366}
	s.sample.Ra, s.sample.DayLength = span.Mean(sky.latitude)
	if sky.air != nil {
		s.clear = sky.air.Days(span)
	}
	if sky.air2006 != nil {
		s.clear2006 = sky.air2006.Days(span)
	}
	sky.spans[span] = s
	return s
}

func (span *spanSky) setClearSky(s *Sample) {
	if span.clear != nil {
		day := span.clear.Mean(s.Water)
		s.Hb, s.Hd = day.Beam, day.Diffuse
	}
	if span.clear2006 != nil {
		day := span.clear2006.Mean(s.Water)
		s.Clear2006, s.Bright = day.Beam+day.Diffuse, day.Bright
	}
}

// blankSample returns a sample that holds only what the days themselves decide.
func blankSample(span solar.Span) Sample {
	s := Sample{Days: float64(span.Count)}
	for field := range numFields {
		*s.field(field) = math.NaN()
	}
	s.Fraction, s.SinDeclination = math.NaN(), 0
	for i := range span.Count {
		s.SinDeclination += math.Sin(solar.Declination(span.Day(i))) / s.Days
	}
	return s
}
