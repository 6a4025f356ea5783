package stations_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"solatlas/solar"
	"solatlas/stations"
)

// weatherYear writes a year of daily rows at a latitude, with one column as change makes it.
func weatherYear(id string, latitude float64, column string, change func(x float64, sun solar.Sun) float64) string {
	names := []string{"global", "sunshine", "tmax", "rh", "pressure", "cloud", "wind"}
	var text strings.Builder
	text.WriteString("station,date," + strings.Join(names, ",") + "\n")
	random := rand.New(rand.NewPCG(7, 7))
	for d := range stations.Date(365) {
		sun, bright := solar.NewSun(latitude, d.YearDay()), 0.1+0.85*random.Float64()
		fmt.Fprintf(&text, "%s,%s", id, d)
		for i, x := range []float64{sun.Extraterrestrial() * (0.25 + bright/2), sun.DayLength() * bright, 10 + 20*bright, 90 - 50*bright, 875, 8.8 - 8*bright, 3} {
			if names[i] == column {
				x = change(x, sun)
			}
			fmt.Fprintf(&text, ",%.3f", x)
		}
		text.WriteString("\n")
	}
	return text.String()
}

func times(factor float64) func(float64, solar.Sun) float64 {
	return func(x float64, _ solar.Sun) float64 { return x * factor }
}

func TestReadNamesTheLikelyUnit(t *testing.T) {
	for _, c := range []struct {
		column, unit string
		change       func(float64, solar.Sun) float64
	}{
		{"global", "kWh/m2", times(1 / 3.6)}, {"global", "J/cm2", times(100)}, {"global", "W/m2", times(1 / 0.0864)},
		{"global", "cal/cm2", times(23.88)}, {"global", "Wh/m2", times(1000 / 3.6)}, {"global", "kJ/m2", times(1000)},
		{"sunshine", "0.1h", times(10)}, {"sunshine", "min", times(60)},
		{"sunshine", "%", func(x float64, sun solar.Sun) float64 { return 100 * x / sun.DayLength() }},
		{"sunshine", "fraction", func(x float64, sun solar.Sun) float64 { return x / sun.DayLength() }},
		{"tmax", "F", func(x float64, _ solar.Sun) float64 { return 32 + 1.8*x }}, {"tmax", "0.1C", times(10)},
		{"rh", "fraction", times(0.01)}, {"pressure", "kPa", times(0.1)}, {"pressure", "mmHg", times(0.75)},
		{"cloud", "tenths", times(1.25)}, {"cloud", "%", times(12.5)}, {"wind", "0.1m/s", times(10)},
	} {
		t.Run(c.column+" in "+c.unit, func(t *testing.T) {
			files := withStations(weatherYear("7", 31.9, c.column, c.change))
			wantRefusal(t, files, options{}, "r.csv:", fmt.Sprintf("set units.%s = %q", c.column, c.unit))
			in, err := readFolder(t, files, options{Units: keys{c.column: c.unit}})
			must(t, err)
			wantWarning(t, in, "")
			in, err = readFolder(t, files, options{TrustInput: true})
			must(t, err)
			wantWarning(t, in, c.unit)
		})
	}
	totals := "station,month,sunshine\n7,1,210\n7,4,260\n7,7,350\n7,10,290\n"
	wantRefusal(t, withStations(totals), options{}, `units.sunshine = "h/month"`)
	sound := withStations(weatherYear("7", 31.9, "", nil))
	wantRefusal(t, sound, options{Units: keys{"global": "J/cm2"}}, `units.global = "MJ/m2"`)
	wantRefusal(t, sound, options{Units: keys{"temperature": "F"}}, `units.tmax = "C"`)
}

func TestReadFindsOneFileOrStationInAnotherUnit(t *testing.T) {
	sound, odd := weatherYear("7", 31.9, "", nil), weatherYear("40719", 37.3, "global", times(1/3.6))
	files := folder{"stations.csv": twoStations, "a.csv": sound, "b.csv": odd}
	wantRefusal(t, files, options{}, "b.csv:", `units."b.csv:global" = "kWh/m2"`)
	in, err := readFolder(t, files, options{Units: keys{"b.csv:global": "kWh/m2"}})
	must(t, err)
	wantWarning(t, in, "")

	in, err = readFolder(t, withStations(sound+odd), options{})
	must(t, err)
	wantWarning(t, in, "station 40719 alone may be in kWh/m2")
}

func TestReadPassesSoundRecordsAnywhere(t *testing.T) {
	for _, p := range [][2]float64{{0, 37}, {-33, -70}, {-12, 18}, {47, 8}, {60, 25}, {78, 15}, {-89, 0}, {-17, 180}} {
		n := 0
		faulty := func(x float64, _ solar.Sun) float64 { // a fifth of the values are impossible
			n++
			return x * []float64{0, 1, 1, 1, 1, 30, 1, 1, 1, 1}[n%10]
		}
		list := fmt.Sprintf("station,lat,lon,elevation\nA,%g,%g,1230\n", p[0], p[1])
		in, err := readFolder(t, folder{"stations.csv": list, "r.csv": weatherYear("A", p[0], "global", faulty)}, options{})
		must(t, err)
		wantWarning(t, in, "")
	}
}

func TestReadPassesAFoggyMonthAndASunnySummit(t *testing.T) {
	const header = "station,lat,lon,elevation,date,global,sunshine\n"
	fog, summit := header, header
	for day := 1; day <= 28; day++ {
		sun, clearness := solar.NewSun(47, day), 0.15
		if day%10 == 0 {
			clearness = 0.5
		}
		fog += fmt.Sprintf("A,47,8,490,2020-01-%02d,%.2f,\n", day, clearness*sun.Extraterrestrial())
		summit += fmt.Sprintf("A,47,8,3000,2020-01-%02d,,%.1f\n", day, sun.DayLength()+0.5)
	}
	for _, text := range []string{fog, summit} {
		_, err := readFolder(t, folder{"r.csv": text}, options{})
		must(t, err)
	}
}

func TestReadStopsAtMisplacedStations(t *testing.T) {
	for _, c := range []struct {
		latitude       float64
		position, want string
	}{
		{31.9, "54.3,31.9,1230", "follow the seasons of latitude 31.9, not 54.3"},
		{47, "8,47,1230", "latitude and longitude look swapped"},
		{-33.4, "33.4,151,1230", "the wrong sign"},
		{31.9, "31.9,54.3,4035", `units.elevation = "ft"`},
	} {
		files := folder{"stations.csv": "station,lat,lon,elevation\nA," + c.position + "\n", "r.csv": weatherYear("A", c.latitude, "", nil)}
		wantRefusal(t, files, options{}, "stations.csv:2:", c.want)
	}
	network := "station,lat,lon,elevation,date,tmin\n"
	for i, position := range []string{"30,52", "35,51", "37,49", "32,58", "53,33"} {
		network += fmt.Sprintf("%d,%s,900,2020-01-05,3\n", i, position)
	}
	wantRefusal(t, folder{"r.csv": network}, options{}, "r.csv:6: station 4", "look swapped")
}
