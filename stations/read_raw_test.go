package stations_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"solatlas/internal/testenv"
	"solatlas/stations"
)

// rawFiles describes one station of each provider's file. The count and mean
// of each variable were worked out from the file with Python's csv module.
var rawFiles = []struct {
	records, stations string
	station           stations.Station
	span, means       string
}{
	{
		"irimo_rasht_daily.csv", "raw/meteomanz_stations.csv", stations.Station{ID: "40719", Name: "RASHT", Latitude: 37.3167, Longitude: 49.6167, Elevation: -8.6},
		"21915 from 1959-01-01 to 2018-12-31",
		"global 668 14.033428, sunshine 13785 4.669155, tmax 21842 20.732314, tmin 21836 11.755573, tmean 21865 16.290020, dewpoint 21865 12.757726, " +
			"rh 14549 83.290322, pressure 21865 1016.557169, cloud 14342 4.818165, wind 21831 1.305645, precipitation 21850 3.641240",
	},
	{
		"kma_108_2020.csv", "raw/kma_stations_cp949.csv", stations.Station{ID: "108", Name: "서울", Latitude: 37.5714, Longitude: 126.9658, Elevation: 85.8},
		"366 from 2020-01-01 to 2020-12-31",
		"global 366 13.978825, sunshine 366 6.184973, tmax 366 17.867213, tmin 366 9.389617, tmean 366 13.271858, dewpoint 366 5.722678, " +
			"tground 366 14.670765, rh 366 63.244536, pressure 365 1006.263836, cloud 366 4.041311, wind 366 2.363388, precipitation 151 10.934437",
	},
	{
		"etmgeg_215.txt", "", stations.Station{ID: "215", Latitude: 52.1396, Longitude: 4.4364, Elevation: -1},
		"4359 from 2014-07-15 to 2026-06-20",
		"global 4358 11.225796, sunshine 4357 5.451710, tmax 4358 14.852386, tmin 4357 7.022332, tmean 4358 11.192726, rh 4358 81.191831, " +
			"cloud 4340 5.922120, wind 4356 4.436846, precipitation 4272 2.452645",
	},
	{
		"produkt_st_tag_19790101_20220831_05906.txt", "germany/stations.csv", stations.Station{ID: "5906", Name: "Mannheim", Latitude: 49.509, Longitude: 8.5541, Elevation: 96},
		"13757 from 1979-01-01 to 2022-08-31",
		"global 13625 10.899663, diffuse 13521 5.611474, sunshine 13606 4.804116",
	},
	{
		"PAY.csv", "raw/ogd-smn_meta_stations.csv", stations.Station{ID: "PAY", Name: "Payerne", Latitude: 46.811581, Longitude: 6.942469, Elevation: 490},
		"20607 from 1964-08-01 to 2020-12-31",
		"global 14610 12.096680, sunshine 20607 4.743449, tmax 20607 13.952992, tmin 20607 5.008643, tmean 20607 9.319755, rh 20607 79.005061, " +
			"pressure 20607 959.726646, cloud 19631 5.485565, precipitation 20607 2.413141",
	},
	{
		"ogd-smn_bas_d_recent.csv", "raw/ogd-smn_meta_stations.csv", stations.Station{ID: "BAS", Name: "Basel / Binningen", Latitude: 47.541142, Longitude: 7.583525, Elevation: 316},
		"143 from 2025-01-01 to 2025-05-23",
		"global 143 11.507513, diffuse 143 4.982199, sunshine 143 4.749650, tmax 143 12.988112, tmin 143 3.636364, tmean 143 8.144755, " +
			"rh 143 72.008392, pressure 143 979.997902, wind 143 1.911189, precipitation 142 1.853521",
	},
	{
		"ogd-smn_dav_m.csv", "raw/ogd-smn_meta_stations.csv", stations.Station{ID: "DAV", Name: "Davos", Latitude: 46.812969, Longitude: 9.843558, Elevation: 1594},
		"1940 from 1864-01 to 2025-08",
		"global 536 13.460346, sunshine 1692 4.692888, tmean 1940 3.211804, rh 1496 74.621858, pressure 1875 840.844800, wind 1496 1.397594, precipitation 1876 83.323454",
	},
	{
		"meteomanz_2015.csv", "raw/meteomanz_stations.csv", stations.Station{ID: "40831", Name: "ABADAN", Latitude: 30.3772, Longitude: 48.2147, Elevation: 6.6},
		"365 from 2015-01-01 to 2015-12-31",
		"sunshine 332 8.343976, tmax 365 34.551233, tmin 365 20.466849, tmean 365 27.509041, cloud 365 1.709589, wind 365 3.064688, precipitation 365 0.398630",
	},
	{
		"CLIMWAT_example.pen", "none", stations.Station{ID: "SRINAGAR", Latitude: 34.08, Longitude: 74.83, Elevation: 1587},
		"12 from 01 to 12",
		"sunshine 12 5.145833, tmax 12 19.725000, tmin 12 7.266667, rh 12 77.416667, wind 12 1.485958",
	},
}

func seriesNamed(t *testing.T, in *stations.Input, id string) *stations.Series {
	t.Helper()
	i := slices.IndexFunc(in.Series, func(s *stations.Series) bool { return s.ID == id })
	if i < 0 {
		t.Fatalf("there is no station %s", id)
	}
	return in.Series[i]
}

func meansText(s *stations.Series) string {
	var list []string
	for v, values := range s.Values {
		var n, sum float64
		for _, x := range values {
			if !math.IsNaN(x) {
				n, sum = n+1, sum+x
			}
		}
		if values != nil {
			list = append(list, fmt.Sprintf("%s %g %.6f", stations.Variable(v), n, sum/n))
		}
	}
	return strings.Join(list, ", ")
}

func TestReadProvidersFilesWithNoSettings(t *testing.T) {
	for _, c := range rawFiles {
		t.Run(c.records, func(t *testing.T) {
			opts := options{Records: []string{testenv.Data(t, "raw/"+c.records)}}
			if s := c.station; c.stations == "" {
				opts.Stations = filepath.Join(t.TempDir(), "stations.csv")
				must(t, os.WriteFile(opts.Stations, fmt.Appendf(nil, "station,lat,lon,elevation\n%s,%g,%g,%g\n", s.ID, s.Latitude, s.Longitude, s.Elevation), 0o666))
			} else if c.stations != "none" {
				opts.Stations = testenv.Data(t, c.stations)
			}
			in, err := stations.Read(t.Context(), opts)
			must(t, err)
			s := seriesNamed(t, in, c.station.ID)
			span := fmt.Sprintf("%d from %s to %s", len(s.Rows), s.Rows[0].Label(stations.Gregorian), s.Rows[len(s.Rows)-1].Label(stations.Gregorian))
			if s.Station != c.station || span != c.span || meansText(s) != c.means {
				t.Errorf("read %+v, %s:\n%s", s.Station, span, meansText(s))
			}
			// KMA's list has stations with no elevation.
			if c.station.ID == "108" {
				wantWarning(t, in, "447 stations without records")
			} else {
				wantWarning(t, in, "")
			}
		})
	}
}

// networkLines returns the lines of a network's stations or records.
func networkLines(t *testing.T, name string) (header string, rows []string) {
	t.Helper()
	text, err := os.ReadFile(testenv.Data(t, name))
	must(t, err)
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return lines[0], lines[1:]
}

func TestReadPassesRealNetworksWithFaultySensors(t *testing.T) {
	for _, name := range []string{"iran", "korea", "switzerland", "germany"} {
		t.Run(name, func(t *testing.T) {
			opts := options{Stations: testenv.Data(t, name+"/stations.csv"), Records: []string{testenv.Data(t, name+"/records.csv")}}
			in, err := stations.Read(t.Context(), opts)
			must(t, err)
			wantWarning(t, in, "")

			// With a file to each station, a faulty sensor fills a whole column.
			header, rows := networkLines(t, name+"/records.csv")
			byStation, files := map[string][]string{}, folder{}
			for _, row := range rows {
				id, _, _ := strings.Cut(row, ",")
				byStation[id] = append(byStation[id], row)
			}
			for id, rows := range byStation {
				files[id+".csv"] = header + "\n" + strings.Join(rows, "\n")
			}
			apart, err := readFolder(t, files, options{Stations: opts.Stations})
			must(t, err)
			for i, s := range apart.Series {
				if meansText(s) != meansText(in.Series[i]) {
					t.Errorf("station %s differs when it has its own file", s.ID)
				}
			}
		})
	}
}

func TestReadStopsAtRealNetworksMisdescribed(t *testing.T) {
	for _, name := range []string{"iran", "switzerland", "germany"} {
		t.Run(name, func(t *testing.T) {
			header, rows := networkLines(t, name+"/stations.csv")
			list := header + "\n" + strings.Join(rows, "\n")
			records := []string{testenv.Data(t, name+"/records.csv")}
			for _, c := range []struct{ column, wrong, right string }{
				{"global", "kWh/m2", "MJ/m2"}, {"global", "W/m2", "MJ/m2"}, {"global", "J/cm2", "MJ/m2"}, {"sunshine", "0.1h", "h"}, {"sunshine", "min", "h"},
			} {
				wantRefusal(t, folder{"stations.csv": list}, options{Records: records, Units: keys{c.column: c.wrong}}, fmt.Sprintf("= %q", c.right))
			}
			swapped := strings.Replace(list, "latitude,longitude", "longitude,latitude", 1)
			wantRefusal(t, folder{"stations.csv": swapped}, options{Records: records}, "look swapped")
		})
	}
}
