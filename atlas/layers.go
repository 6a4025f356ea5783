package atlas

import "solatlas/regional"

// layers are all that an atlas can hold, in the order in which they are shown.
var layers = []layerKind{
	{name: "ghi", title: "Global horizontal irradiation", quantity: energy},
	{name: "dif", title: "Diffuse horizontal irradiation", quantity: energy, need: regional.NeedSky},
	{name: "bhi", title: "Beam horizontal irradiation", quantity: energy, need: regional.NeedSky},
	{name: "dni", title: "Direct normal irradiation", quantity: energy, need: regional.NeedSky},
	{name: "surface", title: "Global irradiation on the ground's slope", quantity: energy, need: regional.NeedSky},
	{name: "gti", title: "Global tilted irradiation", quantity: energy, need: regional.NeedSky},
	{name: "pvout", title: "Photovoltaic output", quantity: yield, need: regional.NeedSky | regional.NeedTemperature},
	{name: "sunshine", title: "Sunshine duration", quantity: hours, need: regional.NeedSky},
	{name: "sunlit", title: "Time with the sun above the horizon", quantity: hours, need: regional.NeedSky},
	{name: "opta", title: "Best tilt", quantity: angle, single: true, need: regional.NeedSky},
	{name: "skyview", title: "Sky view factor", quantity: ratio, single: true, need: regional.NeedSky},
	{name: "uncertainty", title: "Standard error of the annual total", quantity: percent, single: true, need: regional.NeedUncertainty},
	{name: "p90", title: "Annual total exceeded with 90% probability", quantity: energy, single: true, need: regional.NeedUncertainty},
	{name: "extrapolation", title: "Extrapolation beyond the stations", quantity: ratio, single: true},
}

// layerKind defines a layer.
type layerKind struct {
	name, title string
	quantity    quantity
	single      bool // it is one raster, not twelve months with their seasons and year
	need        regional.Need
}

// quantity is what a layer measures: the unit of a total, or of a single layer.
// A month's raster is in that unit for each day.
type quantity string

const (
	energy  quantity = "MJ/m2" // or kWh/m2, as the settings say
	yield   quantity = "kWh/kWp"
	hours   quantity = "h"
	angle   quantity = "degrees"
	percent quantity = "%"
	ratio   quantity = "1"
)
