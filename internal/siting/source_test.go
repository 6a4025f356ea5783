package siting

import (
	"fmt"
	"strings"
	"testing"
)

func ExampleParseSource() {
	s, _ := ParseSource("data/land, cover.tif,classes=10,50..80,buffer=0.2km,uncovered=exclude")
	fmt.Println(s.Path, s.Buffer, s.Strict, s.Classes.hasPixel(60), s.Classes.hasPixel(20))
	// Output: data/land, cover.tif 200 true true false
}

func TestClasses(t *testing.T) {
	classes := must(parseClasses("..-5, 0.1,10-12,311, Nature reserve,900.."))
	for text, want := range map[string]bool{
		"-6": true, "-4": false, "0.1": true, "11": true, "13": false, "311.000": true, "nature RESERVE": true, "reserve": false, "1e3": true, "": false,
	} {
		if got := classes.hasAttribute(text); got != want {
			t.Errorf("%q: %v, want %v", text, got, want)
		}
	}
	if !classes.hasPixel(0.1) || classes.hasPixel(0) || Classes(nil).hasPixel(0) || !Classes(nil).hasPixel(-1) {
		t.Error("a pixel is misjudged")
	}
}

func TestMistakesInASource(t *testing.T) {
	for text, want := range map[string]string{
		"a.shp,bufer=5":       "no option bufer",
		"a.shp,buffer=1,5km":  "not a distance",
		"a.shp,buffer=5mi":    "not a distance",
		"a.shp,buffer=-1":     "not a distance",
		"a.shp,buffer=NaN":    "not a distance",
		"a.shp,buffer=":       "no value",
		"a.tif,classes=9..1":  "not a range",
		"a.tif,classes=1,,2":  "empty",
		"a.tif,uncovered=yes": "keep or exclude",
		"a.shp,field=kind":    "classes=",
		",buffer=1":           "names no file",
	} {
		if _, err := ParseSource(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", text, err, want)
		}
	}
}
