package output

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"solatlas/internal/carto"
	"solatlas/internal/lang"
	"solatlas/regional"
)

var sheetTitles = []lang.Text{{En: "Twelve months", Fa: "دوازده ماه"}, {En: "Four seasons", Fa: "چهار فصل"}}

// measures say what a raster's values are, by the number of months in its period.
var measures = map[int]lang.Text{
	1:  {En: "Mean daily total", Fa: "میانگین روزانه"},
	3:  {En: "Mean seasonal total", Fa: "میانگین مجموع فصلی"},
	12: {En: "Mean yearly total", Fa: "میانگین مجموع سالانه"},
}

func (e *Edition) caption(p Plate) carto.Caption {
	l := e.Language
	c := carto.Caption{Heading: l.Layer(p.Layer.Name, p.Layer.Title), Unit: l.Unit(p.Layer.Unit(p.Period.ID))}
	if p.Layer.Single {
		c.Measure = c.Heading
		return c
	}
	c.Period, c.Measure = l.Period(p.Period), l.Say(measures[len(p.Period.Months)])

	// The second scale is the daily mean, in the unit that engineers use.
	const megajoulesPerKWh = 3.6
	unit, perDay := p.Layer.Unit("01"), 1.0
	if len(p.Period.Months) > 1 {
		perDay /= e.Atlas.Calendar.Total(p.Period, [12]float64(slices.Repeat([]float64{1}, 12)))
	}
	switch {
	case strings.HasPrefix(unit, "MJ/"):
		c.Second = carto.Scale{Unit: l.Unit("kWh" + unit[2:]), Factor: perDay / megajoulesPerKWh}
	case perDay != 1:
		c.Second = carto.Scale{Unit: l.Unit(unit), Factor: perDay}
	}
	return c
}

// Notes returns sentences on the model, the records' period, the blind error and the credit.
func (e *Edition) Notes() []string {
	notes := modelNotes(e.Model, e.Language)
	if e.Credit != "" {
		notes = append(notes, strings.TrimRight(e.Credit, ". ")+".")
	}
	return notes
}

func modelNotes(m *regional.Model, l lang.Language) (notes []string) {
	say := func(en, fa string, args ...any) { notes = append(notes, l.Fill(lang.Text{En: en, Fa: fa}, args...)) }
	fitted := 0
	for _, s := range m.Stations {
		if s.Radiation {
			fitted++
		}
	}
	switch {
	case len(m.Stations) == 0:
		say("Model: %s, with published coefficients and a uniform climate.", "مدل: %s، با ضرایب منتشرشده و اقلیم یکنواخت.", m.Name)
	case m.Method == regional.Preset:
		say("Model: %s, with published coefficients.", "مدل: %s، با ضرایب منتشرشده.", m.Name)
	default:
		say("Model: %s, fitted at %d of %d stations.", "مدل: %s، برازش‌یافته در %d ایستگاه از %d ایستگاه.", m.Name, fitted, len(m.Stations))
	}
	if m.Period != "" {
		say("Records: %s.", "دورهٔ آماری: \u2066%s\u2069.", l.Digits(m.Period))
	}
	if m.Validation != nil {
		blind := m.Validation.Scores[regional.Blind]
		say("Blind error at left-out stations: %.1f%% for a year, %.1f%% for a month.",
			"خطای کور در ایستگاه‌های کنارگذاشته: سالانه %.1f٪، ماهانه %.1f٪.", blind.Yearly, blind.Monthly)
	}
	return notes
}

var (
	radiationSymbol = carto.Symbol{Fill: color.RGBA{20, 20, 20, 255}, Edge: color.RGBA{255, 255, 255, 255}, Size: 1.9}
	weatherSymbol   = carto.Symbol{Fill: color.RGBA{255, 255, 255, 255}, Edge: color.RGBA{20, 20, 20, 255}, Size: 1.35}
)

// stationOverlay marks the stations. Those that measure radiation are named first.
func (e *Edition) stationOverlay() (o carto.Overlay) {
	// The symbols of a dense network shrink.
	shrink := max(0.5, min(1, math.Sqrt(300/float64(len(e.Model.Stations)))))
	for _, kind := range []struct {
		radiation bool
		symbol    carto.Symbol
		name      lang.Text
	}{
		{true, radiationSymbol, lang.Text{En: "Radiation station", Fa: "ایستگاه تابش‌سنجی"}},
		{false, weatherSymbol, lang.Text{En: "Weather station", Fa: "ایستگاه هواشناسی"}},
	} {
		kind.symbol.Size *= shrink
		before := len(o.Marks)
		for _, s := range e.Model.Stations {
			if s.Radiation == kind.radiation {
				o.Marks = append(o.Marks, carto.Mark{Symbol: kind.symbol, Place: orb.Point{s.Longitude, s.Latitude}, Label: stationName(s.Station)})
			}
		}
		if len(o.Marks) > before {
			o.Key = append(o.Key, carto.Entry{Symbol: kind.symbol, Label: e.Language.Say(kind.name)})
		}
	}
	if len(e.Provinces) > 0 {
		o.Key = append(o.Key, carto.Entry{Symbol: carto.ProvinceSymbol, Label: e.Language.Say(lang.Text{En: "Province", Fa: "مرز استان"})})
	}
	return o
}
