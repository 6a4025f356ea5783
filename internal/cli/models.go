package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"solatlas/models"
)

func newModels(con *console) *cobra.Command {
	return &cobra.Command{
		Use:   "models [MODEL...]",
		Short: "List the station models, with their formulas, inputs, presets and sources",
		Long: `Lists the models that estimate global radiation from a station's weather.

Any of them can be calibrated with "fit --models", and mapped with "build
--model". "build --coefficients" takes one of its presets in place of a fit.`,
		Example: `  solatlas models
  solatlas models hybrid tmax --json`,
		ValidArgs: models.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				args = []string{allModels}
			}
			chosen, err := chooseModels(args)
			if err != nil {
				return err
			}
			var text strings.Builder
			var entries []modelEntry
			for _, m := range chosen {
				entry := newModelEntry(m)
				entries = append(entries, entry)
				text.WriteString(entry.String())
			}
			return con.answer(text.String()+modelSymbols, entries)
		},
	}
}

const modelSymbols = `Rs is global and Ra extraterrestrial radiation, and Hb and Hd are the beam and
diffuse of a clear sky, all in MJ/m²/day. s is sunshine over day length, and u is
sunshine over that of a clear day. T is in °C, ΔT is Tmax − Tmin, RH is in %, W
is absolute humidity in g/m³, C is cloud in oktas, p is pressure in hPa and δ is
the sun's declination. † marks what is reconstructed, not read in its source.
`

const allModels = "all"

// chooseModels returns the models with the given names, each once; "all" names them all.
func chooseModels(names []string) ([]*models.Model, error) {
	var chosen []*models.Model
	for _, name := range names {
		named := models.All()
		if name = strings.TrimSpace(name); name != allModels {
			m, err := models.Find(name)
			if near := suggestion(name, models.Names()); err != nil && near != "" {
				return nil, usagef("unknown model %q%s", name, near)
			} else if err != nil {
				return nil, usageError{err}
			}
			named = []*models.Model{m}
		}
		for _, m := range named {
			if !slices.Contains(chosen, m) {
				chosen = append(chosen, m)
			}
		}
	}
	if chosen == nil {
		return nil, usagef("no model is named; give all, or some of %s", strings.Join(models.Names(), ", "))
	}
	return chosen, nil
}

// modelEntry describes a model to the user.
type modelEntry struct {
	Name          string        `json:"name"`
	Formula       string        `json:"formula"`
	Inputs        []string      `json:"inputs"`
	UsesWater     bool          `json:"uses_water"`
	Coefficients  []string      `json:"coefficients"`
	Bounds        [][2]float64  `json:"bounds"`
	Presets       []presetEntry `json:"presets"`
	Source        string        `json:"source"`
	Curved        bool          `json:"curved"`
	Reconstructed bool          `json:"reconstructed"`
}

type presetEntry struct {
	Name          string    `json:"name"`
	Values        []float64 `json:"values"`
	Basis         string    `json:"fitted_on,omitempty"`
	Reconstructed bool      `json:"reconstructed"`
}

func newModelEntry(m *models.Model) modelEntry {
	e := modelEntry{
		Name: m.Name, Formula: "Rs = " + m.Formula, UsesWater: m.Inputs.NeedsWater(), Coefficients: m.CoefficientNames(),
		Presets: []presetEntry{}, Source: m.Source, Curved: m.Curved, Reconstructed: m.Reconstructed,
	}
	for _, v := range m.Inputs.Variables() {
		e.Inputs = append(e.Inputs, v.String())
	}
	for _, c := range m.Coefficients {
		e.Bounds = append(e.Bounds, [2]float64{c.Min, c.Max})
	}
	for _, p := range m.Presets {
		e.Presets = append(e.Presets, presetEntry(p))
	}
	return e
}

func (e modelEntry) String() string {
	dagger := map[bool]string{true: " †"}
	inputs := strings.Join(e.Inputs, ", ")
	switch {
	case e.UsesWater:
		inputs += "; and, if recorded, dewpoint or rh with tmean"
	case e.Name == "regression":
		inputs = "whichever are recorded of " + inputs
	}
	presets := []string{}
	for _, p := range e.Presets {
		var values []string
		for i, value := range p.Values {
			values = append(values, e.Coefficients[i]+" "+strconv.FormatFloat(value, 'f', -1, 64))
		}
		line := p.Name + dagger[p.Reconstructed] + ": " + strings.Join(values, ", ")
		if e.Curved && p.Basis != "" {
			line += " (for " + p.Basis + ")"
		}
		presets = append(presets, line)
	}
	if len(presets) == 0 {
		presets = []string{"none"}
	}
	return fmt.Sprintf("%s%s\n  formula  %s\n  inputs   %s\n  presets  %s\n  source   %s\n\n",
		e.Name, dagger[e.Reconstructed], e.Formula, inputs, strings.Join(presets, "\n           "), e.Source)
}
