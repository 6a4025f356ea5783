package output

import (
	"strings"

	"solatlas/internal/webatlas"
	"solatlas/stations"
)

func (e *Edition) subtitle() string { return strings.Join(modelNotes(e.Model, e.Language), " ") }

func (e *Edition) webSections([]stations.Report) []webatlas.Section { return nil }
