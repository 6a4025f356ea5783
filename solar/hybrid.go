package solar

import "math"

// Sky is the cloudless atmosphere of the hybrid model. The zero value is the
// form of Yang, Huang and Tamai (2001) with its own turbidity.
type Sky struct {
	// Revised selects the form of Yang, Koike and Ye (2006).
	Revised bool
	// Turbidity is added to Ångström's β. The paper allows ±0.02 to 0.06.
	Turbidity float64
}

// Transmittances are the broadband shares of the sun's beam, 0 to 1, that pass
// each constituent of a clear sky (after Leckner 1978), and what they add up to.
type Transmittances struct {
	Ozone    float64 // exp(−0.0365 (m l)^0.7136)
	Water    float64 // min(1, 0.909 − 0.036 ln(m w))
	Gas      float64 // exp(−0.0117 m^0.3139)
	Rayleigh float64 // exp(−0.008735 m′ (0.547 + 0.014 m′ − 0.00038 m′² + 4.6e-6 m′³)^−4.08)
	Aerosol  float64 // exp(−x (0.6777 + 0.1464 x − 0.00626 x²)^−1.3), x = m β

	Beam    float64 // max(0, Ozone Water Gas Rayleigh Aerosol − 0.013)
	Diffuse float64 // Ozone Water Gas (1 − Rayleigh Aerosol) + 0.013; half of that in the revised form
}

// beamLoss is the share that the model moves from the beam to the diffuse.
const beamLoss = 0.013

// Transmittances returns the sky's transmittances at a latitude in degrees and
// an elevation in m, on a day of the year, for the sine of the sun's elevation
// (0 to 1) and the precipitable water in cm.
func (s Sky) Transmittances(latitude, elevation float64, day int, sinElevation, water float64) Transmittances {
	m := s.airMass(seaLevelAirMass(sinElevation), elevation)
	t := s.dry(m, PressureRatio(elevation), max(0, s.beta(latitude, elevation)))
	t.Ozone = math.Exp(-ozoneAbsorption * pow(m*Ozone(latitude, day), ozoneExponent))
	t.Water = waterTransmittance(math.Log(m * water))
	absorbed, scattered := t.Ozone*t.Water*t.Gas, t.Rayleigh*t.Aerosol
	t.Beam = max(0, absorbed*scattered-beamLoss)
	t.Diffuse = s.diffuseShare() * (absorbed*(1-scattered) + beamLoss)
	return t
}

const ozoneAbsorption, ozoneExponent = 0.0365, 0.7136

// dry returns the three transmittances that do not change with the day.
func (s Sky) dry(m, pressureRatio, beta float64) Transmittances {
	p := m * pressureRatio
	t := Transmittances{Rayleigh: math.Exp(-0.008735 * p * pow(0.547+p*(0.014+p*(-0.00038+p*4.6e-6)), -4.08))}
	// The bracket falls to zero near x = 27, long after the beam has gone.
	x := min(m*beta, 25)
	t.Aerosol = math.Exp(-x * pow(0.6777+x*(0.1464-0.00626*x), -1.3))
	if s.Revised {
		m = p
	}
	t.Gas = math.Exp(-0.0117 * pow(m, 0.3139))
	return t
}

func waterTransmittance(lnPath float64) float64 {
	if t := 0.909 - 0.036*lnPath; t < 1 || math.IsNaN(t) {
		return t
	}
	return 1
}

// seaLevelAirMass is 1/(sin h + 0.15 (h + 3.885)^−1.253), with h in degrees.
func seaLevelAirMass(sinElevation float64) float64 {
	sin := max(0, min(1, sinElevation))
	return 1 / (sin + 0.15*pow(math.Asin(sin)/degree+3.885, -1.253))
}

func (s Sky) airMass(atSeaLevel, elevation float64) float64 {
	if s.Revised {
		return atSeaLevel
	}
	return atSeaLevel * (1 - 0.0001*min(elevation, highest))
}

// beta is Ångström's turbidity, (0.025 + 0.1 cos φ) exp(−0.7 z/1000); the revised form has cos² φ.
// The offset can take it below 0.
func (s Sky) beta(latitude, elevation float64) float64 {
	cos := math.Cos(latitude * degree)
	if s.Revised {
		cos *= cos
	}
	return (0.025+0.1*cos)*math.Exp(-0.0007*elevation) + s.Turbidity
}

func (s Sky) diffuseShare() float64 {
	if s.Revised {
		return 0.5
	}
	return 1
}

// pow is math.Pow for a positive base, at a third of the cost.
func pow(x, y float64) float64 { return math.Exp(y * math.Log(x)) }

// PressureRatio returns the air pressure at an elevation in m, over that at sea level:
//
//	p/1013.25 = exp(−z/8430)
func PressureRatio(elevation float64) float64 { return math.Exp(-elevation / 8430) }

// Ozone returns the thickness of the ozone layer, in cm:
//
//	l = 0.44 − 0.16 √(((φ − 80)/60)² + ((d − 120)/(263 − φ))²), d = J, or J − 366 from day 300
//
// The formula is for the north (Yang, Huang and Tamai 2001). In the south it is
// given |φ| and the day half a year on, which is our own extension.
func Ozone(latitude float64, day int) float64 {
	if latitude < 0 {
		latitude, day = -latitude, (day+181)%daysPerYear+1
	}
	if day >= 300 {
		day -= 366
	}
	x, y := (latitude-80)/60, float64(day-120)/(263-latitude)
	return 0.44 - 0.16*math.Sqrt(x*x+y*y)
}

// PrecipitableWater returns the depth of water vapour in the air column, in cm,
// from the air temperature in °C and the relative humidity in percent:
//
//	w = 0.00493 (RH/T) exp(26.23 − 5416/T), T in kelvin (Leckner 1978)
//
// The dew point with a humidity of 100 serves as well.
func PrecipitableWater(celsius, humidity float64) float64 {
	kelvin := celsius + 273.15
	return 0.00493 * humidity / kelvin * math.Exp(26.23-5416/kelvin)
}
