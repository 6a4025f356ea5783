package siting

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"solatlas/internal/gis"
	"solatlas/internal/table"
)

// tableExtensions are the files that may list points by latitude and longitude.
var tableExtensions = []string{".csv", ".tsv", ".txt", ".xlsx"}

// readFeatures returns the features of a vector file, or the places of a
// table, in longitude and latitude.
func (l *Land) readFeatures(path string) ([]gis.Feature, error) {
	found, err := gis.ReadFeatures(path, gis.WGS84)
	if len(found) > 0 || !slices.Contains(tableExtensions, strings.ToLower(filepath.Ext(path))) {
		return found, err
	}
	places, err := table.ReadPlaces(path, table.Options{Warn: func(text string) { l.Warnings = append(l.Warnings, text) }})
	for _, p := range places {
		found = append(found, gis.Feature{Geometry: orb.Point{p.Longitude, p.Latitude}, Fields: map[string]string{"id": p.ID, "name": p.Name}})
	}
	return found, err
}

// choose returns the features that the source means.
func (s Source) choose(all []gis.Feature) ([]gis.Feature, error) {
	if s.Layer != "" {
		layers := map[string]bool{}
		all = slices.DeleteFunc(all, func(f gis.Feature) bool {
			layers[f.Layer] = true
			return !strings.EqualFold(f.Layer, s.Layer)
		})
		if len(all) == 0 {
			return nil, fmt.Errorf("%s has no features in a layer %q; its layers are: %s", s.Path, s.Layer, listOf(layers))
		}
	}
	if len(s.Classes) == 0 || len(all) == 0 {
		return all, nil
	}
	field, err := findField(s.Path, all, s.Field, "field=")
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(all, func(f gis.Feature) bool { return !s.Classes.hasAttribute(f.Fields[field]) }), nil
}

// findField returns the features' own spelling of a field's name.
func findField(path string, all []gis.Feature, name, setting string) (string, error) {
	fields := map[string]bool{}
	for _, f := range all {
		for field := range f.Fields {
			if field == name {
				return field, nil
			}
			fields[field] = true
		}
	}
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		if strings.EqualFold(field, name) {
			return field, nil
		}
	}
	switch {
	case len(fields) == 0:
		return "", fmt.Errorf("%s has no fields; if it is a shapefile, put its .dbf file beside it", path)
	case name == "":
		return "", fmt.Errorf("%s: name one of its fields with %s: %s", path, setting, listOf(fields))
	}
	return "", fmt.Errorf("%s has no field %q; its fields are: %s", path, name, listOf(fields))
}

func listOf(set map[string]bool) string { return strings.Join(slices.Sorted(maps.Keys(set)), ", ") }
