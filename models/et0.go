package models

import "math"

// Evaporation is the weather of a day, or of a month's mean day, from which ET0
// is found. Equation numbers are those of FAO-56 (Allen et al. 1998).
type Evaporation struct {
	Elevation  float64 // m
	Ra         float64 // extraterrestrial radiation, MJ/m²/day
	Tmax, Tmin float64 // °C
	Vapour     float64 // actual vapour pressure, kPa
	Wind       float64 // at 2 m, m/s
	SoilHeat   float64 // G, MJ/m²/day: 0 for a day
}

// SaturationPressure returns the vapour pressure of saturated air, in kPa:
//
//	e° = 0.6108 exp(17.27 T/(T + 237.3)), T in °C (FAO-56, equation 11)
func SaturationPressure(celsius float64) float64 {
	return 0.6108 * math.Exp(17.27*celsius/(celsius+237.3))
}

// WindAt2m brings a wind speed over grass from a height in m to 2 m:
//
//	u2 = uz 4.87/ln(67.8 z − 5.42) (FAO-56, equation 47)
func WindAt2m(speed, height float64) float64 {
	if height == 2 {
		return speed
	}
	return speed * 4.87 / math.Log(67.8*height-5.42)
}

// NetRadiation returns the net radiation of grass, whose albedo is 0.23, from
// the global radiation, both in MJ/m²/day:
//
//	Rn = 0.77 Rs − σ (Tmax⁴ + Tmin⁴)/2 (0.34 − 0.14 √ea) (1.35 Rs/Rso − 0.35) (equations 37 to 40)
//
// Rs/Rso is held between 0.3 and 1, so that the ground never gains heat from the
// sky. In the polar night, where it is undefined, the middle of that range is taken.
func (e Evaporation) NetRadiation(global float64) float64 {
	const albedo, stefanBoltzmann, kelvin = 0.23, 4.903e-9, 273.16
	relative := 0.65
	if clearSky := (0.75 + 2e-5*e.Elevation) * e.Ra; clearSky > 0 {
		relative = max(0.3, min(1, global/clearSky))
	}
	high, low := (e.Tmax+kelvin)*(e.Tmax+kelvin), (e.Tmin+kelvin)*(e.Tmin+kelvin)
	longwave := stefanBoltzmann * (high*high + low*low) / 2 * (0.34 - 0.14*math.Sqrt(e.Vapour)) * (1.35*relative - 0.35)
	return (1-albedo)*global - longwave
}

// IrmakNetRadiation is NetRadiation by the regression of Irmak et al. (2003), in
// the form that the study at Ahvaz and Hamedan prints. Humidity is in percent.
//
//	Rn = 0.462 Rs − 0.09 Tmax + 0.203 Tmin − 0.101 RH + 3.97
func (e Evaporation) IrmakNetRadiation(global, humidity float64) float64 {
	return 0.462*global - 0.09*e.Tmax + 0.203*e.Tmin - 0.101*humidity + 3.97
}

// ET0 returns the reference evapotranspiration of grass, in mm/day, from the net
// radiation, by the Penman-Monteith equation. Dew does not make it negative.
//
//	ET0 = (0.408 Δ (Rn − G) + γ 900/(T + 273) u2 (es − ea)) / (Δ + γ (1 + 0.34 u2)) (equation 6)
func (e Evaporation) ET0(netRadiation float64) float64 {
	t := (e.Tmax + e.Tmin) / 2
	slope := 4098 * SaturationPressure(t) / ((t + 237.3) * (t + 237.3))          // equation 13
	psychrometric := 0.665e-3 * 101.3 * math.Pow(1-0.0065*e.Elevation/293, 5.26) // equations 7 and 8
	deficit := max(0, (SaturationPressure(e.Tmax)+SaturationPressure(e.Tmin))/2-e.Vapour)
	radiative := 0.408 * slope * (netRadiation - e.SoilHeat)
	aerodynamic := psychrometric * 900 / (t + 273) * e.Wind * deficit
	return max(0, (radiative+aerodynamic)/(slope+psychrometric*(1+0.34*e.Wind)))
}
