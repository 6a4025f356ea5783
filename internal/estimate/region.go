package estimate

import (
	"solatlas/models"
	"solatlas/stations"
)

// regional applies the regional coefficients to the station's weather, with the
// correction that the map makes there. They come from monthly means, so a model
// with curvature is not applied to days.
func (e *Estimator) regional(record *models.Record) []predictor {
	if e.Preset != nil {
		return nil
	}
	region, at := e.Region(), record.Series.Station
	if region == nil || region.Formula().Curved && record.Series.Rows[0].Step == stations.Daily {
		return nil
	}
	m := region.Formula()
	coefficients := region.CoefficientsAt(at.Latitude, at.Longitude, at.Elevation)
	correction := region.Correction(at.Latitude, at.Longitude, at.Elevation)
	return []predictor{{Method{m.Name, "regional"}, func(s *models.Sample) float64 {
		return m.Predict(coefficients, s) * overDays(s, region.Calendar, &correction)
	}}}
}

// regionalNormals gives a row with no weather what the atlas shows at the station.
func (e *Estimator) regionalNormals(at stations.Station) []predictor {
	region := e.Region()
	if region == nil {
		return nil
	}
	return []predictor{fromNormals(at.Latitude, region.Calendar, region.At(at.Latitude, at.Longitude, at.Elevation).Global, "regional")}
}

// overDays returns the mean, over a row's days, of a quantity that is given for
// each month of a calendar.
func overDays(s *models.Sample, c stations.Calendar, months *[12]float64) float64 {
	days, sum := max(1, int(s.Days)), 0.0
	for d := range days {
		_, month, _ := c.Split(s.Start + stations.Date(d))
		sum += months[month-1]
	}
	return sum / float64(days)
}
