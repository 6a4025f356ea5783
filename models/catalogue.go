package models

import (
	"math"

	"solatlas/stations"
)

const (
	mashhadStudy = "Mianabadi and Faridalhoseini 2012"
	mobinStudy   = "Mobin et al. 2015"
	atlasStudy   = "Safaii et al. 2005"
)

// catalogue is the one table of models. Every command takes them from here.
var catalogue = []*Model{
	{
		Name: "hybrid", Formula: "(a + b s) Hb + (c + d s) Hd + e",
		Source: "Yang, Huang and Tamai 2001; fitted for Iran by " + atlasStudy,
		Inputs: Sunshine | ClearSky, Coefficients: []Coefficient{{"a", -5, 5}, {"b", -5, 5}, {"c", -10, 10}, {"d", -10, 10}, {"e", -20, 20}},
		Presets: []Preset{
			{Name: "iran-2005", Values: []float64{0.0294, 1.05632, 0.4666, 0.06336, 0.89848}, Basis: "months"},
			{Name: "japan-2001", Values: []float64{0.391, 0.518, 0.308, 0.320, 0}, Reconstructed: true},
		},
		terms: func(s *Sample) terms { return terms{s.Hb, s.Fraction * s.Hb, s.Hd, s.Fraction * s.Hd, 1} },
	},
	{
		Name: "hybrid-2006", Formula: "(Hb + Hd) (a + b u + c u²)", Source: "Yang, Koike and Ye 2006",
		Inputs: Sunshine | ClearSky2006, Curved: true, Coefficients: []Coefficient{{"a", -2, 2}, {"b", -5, 5}, {"c", -5, 5}},
		Presets: []Preset{
			{Name: "monthly", Values: []float64{0.2777, 0.8636, -0.1413}, Basis: "months"},
			{Name: "daily", Values: []float64{0.2505, 1.1468, -0.3974}, Basis: "days"},
		},
		terms: func(s *Sample) terms { return quadratic(s.Clear2006, s.brightFraction()) },
	},
	{
		Name: "angstrom-prescott", Formula: "Ra (a + b s)", Source: "Ångström and Prescott; presets from FAO-56, " + atlasStudy + ", " + mashhadStudy,
		Inputs: Sunshine, Coefficients: []Coefficient{{"a", -1, 1}, {"b", -1, 2}},
		Presets: []Preset{
			{Name: "fao", Values: []float64{0.25, 0.50}},
			{Name: "iran-2005", Values: []float64{0.2515, 0.446}, Basis: "months"},
			{Name: "mashhad", Values: []float64{0.25, 0.42}},
		},
		terms: func(s *Sample) terms { return terms{s.Ra, s.Ra * s.Fraction} },
	},
	{
		Name: "sunshine-quadratic", Formula: "Ra (a + b s + c s²)", Source: atlasStudy,
		Inputs: Sunshine, Curved: true, Coefficients: []Coefficient{{"a", -2, 2}, {"b", -5, 5}, {"c", -5, 5}},
		Presets: []Preset{{Name: "iran-2005", Values: []float64{0.1088, 0.9749, -0.4421}, Basis: "months"}},
		terms:   func(s *Sample) terms { return quadratic(s.Ra, s.Fraction) },
	},
	{
		Name: "garg-garg", Formula: "Ra (X + Y s + Z W)", Source: "Garg and Garg; preset from " + mashhadStudy,
		Inputs: Sunshine | Tmean | RH, Curved: true, Coefficients: []Coefficient{{"X", -1, 1}, {"Y", -1, 2}, {"Z", -0.1, 0.1}},
		Presets: []Preset{{Name: "mashhad", Values: []float64{0.27, 0.43, -0.0028}}},
		terms:   func(s *Sample) terms { return terms{s.Ra, s.Ra * s.Fraction, s.Ra * s.absoluteHumidity()} },
	},
	{
		Name: "cloud-quadratic", Formula: "Ra (A C² + B C + D)", Source: mashhadStudy,
		Inputs: Cloud, Curved: true, Coefficients: []Coefficient{{"A", -0.1, 0.1}, {"B", -0.5, 0.5}, {"D", -1, 2}},
		Presets: []Preset{{Name: "mashhad", Values: []float64{-0.0056, -0.0157, 0.7079}}},
		terms: func(s *Sample) terms {
			cloud := s.Weather[stations.Cloud]
			return terms{s.Ra * cloud * cloud, s.Ra * cloud, s.Ra}
		},
	},
	{
		Name: "cloud-exponential", Formula: "Ra (1 − K exp(M C/8))", Source: mashhadStudy,
		Inputs: Cloud, Curved: true, Coefficients: []Coefficient{{"K", 0.01, 1}, {"M", -2, 5}},
		Presets: []Preset{{Name: "mashhad", Values: []float64{0.2803, 0.9527}}},
		curve:   &curve{func(s *Sample) float64 { return s.Weather[stations.Cloud] / 8 }, cloudExponential, []float64{0.28, 0.95}},
	},
	{
		Name: "hargreaves-samani", Formula: "a Ra √ΔT", Source: "Hargreaves and Samani; presets from FAO-56",
		Inputs: Tmax | Tmin, Curved: true, Coefficients: []Coefficient{{"a", 0, 1}},
		Presets: []Preset{{Name: "inland", Values: []float64{0.16}}, {Name: "coastal", Values: []float64{0.19}}},
		terms:   func(s *Sample) terms { return terms{s.Ra * math.Sqrt(s.temperatureRange())} },
	},
	{
		Name: "hunt", Formula: "a Ra √ΔT + b", Source: "Hunt; presets from " + mobinStudy,
		Inputs: Tmax | Tmin, Curved: true, Coefficients: []Coefficient{{"a", -1, 1}, {"b", -30, 30}},
		Presets: []Preset{
			{Name: "isfahan", Values: []float64{0.141, 1.5}},
			{Name: "kerman", Values: []float64{0.163, -1.1}},
			{Name: "mashhad", Values: []float64{0.15, 0.36}},
			{Name: "tabas", Values: []float64{0.164, 0.5}},
			{Name: "khur", Values: []float64{0.15, 0.13}},
		},
		terms: func(s *Sample) terms { return terms{s.Ra * math.Sqrt(s.temperatureRange()), 1} },
	},
	{
		Name: "chen-log", Formula: "Ra (a ln ΔT + b)", Source: "Chen", Reconstructed: true,
		Inputs: Tmax | Tmin, Curved: true, Coefficients: []Coefficient{{"a", -2, 2}, {"b", -3, 3}},
		terms: func(s *Sample) terms {
			const resolution = 0.1 // of a thermometer; a smaller range has no logarithm worth taking
			return terms{s.Ra * math.Log(max(resolution, s.temperatureRange())), s.Ra}
		},
	},
	{
		Name: "chen-root", Formula: "Ra (a √ΔT + b)", Source: "Chen",
		Inputs: Tmax | Tmin, Curved: true, Coefficients: []Coefficient{{"a", -2, 2}, {"b", -3, 3}},
		terms: func(s *Sample) terms { return terms{s.Ra * math.Sqrt(s.temperatureRange()), s.Ra} },
	},
	{
		Name: "tmax-tmin", Formula: "Ra (a Tmax + b Tmin) + c", Source: mobinStudy, Reconstructed: true,
		Inputs: Tmax | Tmin, Coefficients: []Coefficient{{"a", -0.5, 0.5}, {"b", -0.5, 0.5}, {"c", -30, 30}},
		terms: func(s *Sample) terms {
			return terms{s.Ra * s.Weather[stations.Tmax], s.Ra * s.Weather[stations.Tmin], 1}
		},
	},
	{
		Name: "tmax", Formula: "a Tmax + b Ra + c", Source: mobinStudy, Reconstructed: true,
		Inputs: Tmax, Coefficients: []Coefficient{{"a", -3, 3}, {"b", -2, 2}, {"c", -100, 100}},
		Presets: []Preset{
			{Name: "isfahan", Values: []float64{0.111, 0.51, -0.66}},
			{Name: "kerman", Values: []float64{0.276, 0.477, -0.125}},
			{Name: "mashhad", Values: []float64{0.296, 0.352, -0.14}},
			{Name: "tabas", Values: []float64{0.21, 0.45, -0.68}},
			{Name: "khur", Values: []float64{0.07, 0.532, -1.25}},
		},
		terms: func(s *Sample) terms { return terms{s.Weather[stations.Tmax], s.Ra, 1} },
	},
	{
		Name: "bristow-campbell", Formula: "Ra a (1 − exp(−b ΔT^c))", Source: "Bristow and Campbell",
		Inputs: Tmax | Tmin, Curved: true, Coefficients: []Coefficient{{"a", 0.1, 1}, {"b", 0.0001, 2}, {"c", 0.1, 4}},
		curve: &curve{(*Sample).temperatureRange, bristowCampbell, []float64{0.7, 0.05, 1.5}},
	},
	{
		Name: "mubiru", Formula: "Ra (d + e RH)", Source: "Mubiru",
		Inputs: RH, Coefficients: []Coefficient{{"d", -5, 5}, {"e", -0.1, 0.1}},
		terms: func(s *Sample) terms { return terms{s.Ra, s.Ra * s.Weather[stations.RH]} },
	},
	{
		Name: "chen-li", Formula: "Ra (f + g s + h Tmin + i Tmax + j RH)", Source: "Chen and Li",
		Inputs:       Sunshine | Tmax | Tmin | RH,
		Coefficients: []Coefficient{{"f", -2, 2}, {"g", -1, 2}, {"h", -0.1, 0.1}, {"i", -0.1, 0.1}, {"j", -0.05, 0.05}},
		terms: func(s *Sample) terms {
			w := &s.Weather
			return terms{s.Ra, s.Ra * s.Fraction, s.Ra * w[stations.Tmin], s.Ra * w[stations.Tmax], s.Ra * w[stations.RH]}
		},
	},
	regressionOn(allPredictors),
}

func quadratic(scale, x float64) terms { return terms{scale, scale * x, scale * x * x} }

func cloudExponential(c []float64, cover float64) (float64, terms) {
	growth := math.Exp(c[1] * cover)
	return 1 - c[0]*growth, terms{-growth, -c[0] * growth * cover}
}

func bristowCampbell(c []float64, spread float64) (float64, terms) {
	if spread == 0 {
		return 0, terms{}
	}
	ln := math.Log(spread)
	power := math.Exp(c[2] * ln)
	decay := math.Exp(-c[1] * power)
	return c[0] * (1 - decay), terms{1 - decay, c[0] * decay * power, c[0] * decay * power * c[1] * ln}
}

// temperatureRange returns ΔT = Tmax − Tmin, and no less than 0.
func (s *Sample) temperatureRange() float64 {
	return max(0, s.Weather[stations.Tmax]-s.Weather[stations.Tmin])
}

// absoluteHumidity returns Garg and Garg's W, in g/m³:
//
//	W = RH/100 (4.7923 + 0.3647 T + 0.0055 T² + 0.0003 T³)
func (s *Sample) absoluteHumidity() float64 {
	t := s.Weather[stations.Tmean]
	return s.Weather[stations.RH] / 100 * (4.7923 + t*(0.3647+t*(0.0055+t*0.0003)))
}

// brightFraction returns u: the sunshine over the time that a clear sky would give, up to 1.
func (s *Sample) brightFraction() float64 {
	const minute = 1.0 / 60
	return min(1, s.Fraction*s.DayLength/max(s.Bright, minute))
}
