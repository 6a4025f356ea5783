package models

import (
	"math"

	"solatlas/solar"
	"solatlas/stations"
)

// WaterSource says what precipitable water was found from. A lower one is better.
type WaterSource uint8

// The sources of water.
const (
	FromDewpoint    WaterSource = iota
	FromHumidity                // relative humidity and mean temperature
	FromTemperature             // Tmin as the dew point, or else the mean temperature at 65% humidity
	FromElevation               // a zonal mean, thinned with height
)

// String names the source, to follow "water from".
func (w WaterSource) String() string {
	return [...]string{"dew point", "humidity", "temperature", "latitude and elevation"}[w]
}

// Measured reports whether the source is a record of the air's moisture.
func (w WaterSource) Measured() bool { return w <= FromHumidity }

// Water returns the precipitable water, in cm, from the best source that the
// weather holds. With no temperature it is (0.6 + 3.9 cos⁴ φ) exp(−z/2200), our
// own rough curve. That is enough, because twice the water takes only 3% off
// the clear sky.
func Water(weather *[stations.NumVariables]float64, latitude, elevation float64) (float64, WaterSource) {
	const driest, usualHumidity = 0.01, 65
	known := func(v stations.Variable) bool { return !math.IsNaN(weather[v]) }
	celsius, humidity, source := weather[stations.Tmean], 100.0, FromTemperature
	switch {
	case known(stations.Dewpoint):
		celsius, source = weather[stations.Dewpoint], FromDewpoint
	case known(stations.Tmean) && known(stations.RH):
		humidity, source = weather[stations.RH], FromHumidity
	case known(stations.Tmin):
		celsius = weather[stations.Tmin]
	case known(stations.Tmean):
		humidity = usualHumidity
	default:
		cos := math.Cos(latitude * math.Pi / 180)
		return (0.6 + 3.9*cos*cos*cos*cos) * math.Exp(-elevation/2200), FromElevation
	}
	if water := solar.PrecipitableWater(celsius, humidity); water > driest {
		return water, source
	}
	return driest, source
}
