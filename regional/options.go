package regional

import "solatlas/stations"

// Auto is the Options.Model that picks the station model by cross-validation.
const Auto = "auto"

// Method is the way in which a station model's coefficients are made regional.
type Method string

// The methods.
const (
	// GLS weights each station's coefficients by how well its record determines
	// them, and shrinks their dependence on position. It is the default.
	GLS Method = "gls"
	// OLS regresses each coefficient on latitude, longitude and elevation, as published.
	OLS Method = "ols"
	// Pooled fits one set of coefficients to all the stations.
	Pooled Method = "pooled"
	// Preset takes published coefficients.
	Preset Method = "preset"
)

// Options says how a Model is fitted. The zero value is the default.
type Options struct {
	Model    string // a name from package models, or Auto; "hybrid" if empty
	Preset   string // published coefficients to use in place of a fit
	Method   Method // GLS if empty
	Calendar stations.Calendar

	// Sunshine is a fraction of the day's length, and Water is precipitable water
	// in cm. Either, if set, holds everywhere in place of the stations' values.
	Sunshine, Water *float64
	// TurbidityOffset is added to Ångström's turbidity in the hybrid models.
	TurbidityOffset float64

	// Relief is the region's elevation in m, with NaN for sea, in cells of a few
	// km. It is optional.
	Relief *Grid
	// Covariates are further layers that may steer the interpolation.
	Covariates []Covariate

	// Shade, if set, is what each station's horizon leaves it, by station id.
	// It is taken out of the records, so that the model is that of an open horizon.
	Shade map[string]Shade

	// Folds is the number of folds of a blind cross-validation, whose result
	// becomes Model.Validation. With 0 there is none.
	Folds int
}

// Shade is the share, 0 to 1, of the open horizon's sunshine and radiation that
// reaches a station in each month of the model's calendar.
type Shade struct {
	Sunshine [12]float64 // of the hours of sunshine
	Beam     [12]float64 // of the beam radiation on the horizontal
	Diffuse  [12]float64 // of the diffuse radiation, with what the terrain reflects
}

// Covariate is a layer, such as a satellite's estimate of radiation, whose
// pattern the climate may follow between the stations.
type Covariate struct {
	Name  string `json:"name"`
	Bands []Grid `json:"bands"` // one for the year, or one for each month
}

// Grid is a coarse raster in longitude and latitude.
type Grid struct {
	// West and North are the outer edges of the first cell, in degrees. The grid
	// may run on past 180°.
	West, North           float64
	CellWidth, CellHeight float64 // degrees
	Width, Height         int
	Values                []float32 // by rows from the north; NaN where there is none
}
