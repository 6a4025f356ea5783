package regional

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"solatlas/solar"
	"solatlas/stations"
)

// Model gives the radiation climate at any place of a region.
type Model struct {
	Name     string            `json:"model"` // of the station model
	Method   Method            `json:"method"`
	Calendar stations.Calendar `json:"calendar"`
	Equation string            `json:"equation"` // for people to read
	Period   string            `json:"period,omitempty"`
	Notes    []string          `json:"notes,omitempty"` // what the user should know of the fit
	Stations []Station         `json:"stations"`

	Sunshine, Water float64
}

// Station is a station that took part in the fit.
type Station struct {
	stations.Station
	Radiation bool `json:"radiation"` // whether it gave radiation, and not only weather
}

// Fit fits a model to checked records.
func Fit(_ context.Context, _ []stations.Series, o Options) (*Model, error) {
	if o.Sunshine == nil || o.Water == nil {
		return nil, errors.New("a uniform climate needs a sunshine fraction and water")
	}
	return &Model{Name: "angstrom-prescott", Method: Preset, Calendar: o.Calendar,
		Equation: "Rs = Ra (0.25 + 0.5 s)", Sunshine: *o.Sunshine, Water: *o.Water}, nil
}

// Column sets out[i] to the climate at elevations[i], in m, above one position.
// It is safe for concurrent use, and no result depends on the other elevations.
func (m *Model) Column(lat, _ float64, elevations []float64, _ Need, out []Climate) {
	var c Climate
	for i, month := range m.Calendar.Months() {
		ra, hours := solar.Span{First: month.First, Count: month.Count}.Mean(lat)
		k := 0.25 + 0.5*m.Sunshine
		c.Global[i] = ra * k
		c.Diffuse[i] = ra * k * solar.DiffuseErbs(k, 7.5*hours)
		c.Sunshine[i], c.Water[i], c.Temperature[i] = m.Sunshine, m.Water, 15
	}
	for i := range elevations {
		out[i] = c
	}
}

// Detail returns the spacings, in km on the ground and in m of height, between
// which the climate can be interpolated linearly to about 0.2%.
func (m *Model) Detail() (horizontalKm, verticalM float64) { return 25, 250 }

// Save writes the model as JSON.
func (m *Model) Save(path string) error {
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(data, '\n'), 0o644)
}

// Load reads a model that Save wrote.
func Load(path string) (*Model, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var m Model
	if err := json.Unmarshal(data, &m); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &m, nil
}
