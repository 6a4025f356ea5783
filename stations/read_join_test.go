package stations_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"solatlas/stations"
)

func ExampleRead() {
	in, err := stations.Read(context.Background(), stations.ReadOptions{Records: []string{"testdata/irimo.csv"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	s := in.Series[0]
	fmt.Println(in.Notes[0])
	fmt.Println(s.Name, s.Rows[0].Start, s.Value(stations.Global, 0))
	// Output:
	// testdata/irimo.csv: 2 daily rows (IRIMO layout, Solar Hijri dates)
	//   read: station = station_id, name = station_name, latitude = lat, longitude = lon,
	//     elevation = station_elevation (m), date = data, tmean = tm (C), dewpoint = td_m (C), wind = ffm (m/s),
	//     pressure = p0m (hPa), global = radglo24 (J/cm2), sunshine = sshn (h)
	// Yazd 2020-03-19 21.5
}

func TestReadFindsTheStationOfEachFile(t *testing.T) {
	const header = "date,global,sunshine,tmin\n"
	yazd, rasht := header+"2020-03-20,12,,4\n2020-03-19,18.5,9.5,-2.5\n", header+"2020-03-02,9,3,5\n"
	folderOnly := options{Records: []string{"in"}}
	for name, c := range map[string]struct {
		files folder
		opts  options
	}{
		"ids":        {folder{"7.csv": yazd, "daily_40719_2020-07.csv": rasht}, options{}},
		"names":      {folder{"Yazd 2020.txt": yazd, "rasht.csv.gz": gzipped(t, rasht)}, options{}},
		"folder":     {folder{"in/007/2020.csv": yazd, "in/st40719.csv": rasht, "in/.hidden": "x", "in/out/.solatlas/lock": "", "in/out/7.csv": yazd}, folderOnly},
		"pattern":    {folder{"in/7.csv": yazd, "in/40719.csv": rasht}, options{Records: []string{"in/*.csv", "in/7.csv"}}},
		"archive":    {folder{"all.zip": zipped(t, folder{"007.csv": yazd, "40719.csv": rasht})}, options{}},
		"title":      {folder{"a.csv": "Station: 7\n" + yazd, "b.csv": "Station name,Rasht,,\n" + rasht}, options{}},
		"by weather": {folder{"7_a.csv": "date,global\n2020-03-19,18.5\n2020-03-20,12\n", "7_b.csv": "date,sunshine,tmin\n2020-03-19,9.5,-2.5\n2020-03-20,,4\n", "40719.csv": rasht}, options{}},
	} {
		t.Run(name, func(t *testing.T) {
			c.files["stations.csv"] = twoStations
			wantWarning(t, wantRows(t, c.files, c.opts, cleanRows), "")
		})
	}
	t.Run("positions in the records", func(t *testing.T) {
		text := respelt("station", "station,lat,lon,elevation", "007", "007,31.9,54.3,1230", "40719", "40719,37.3,49.6,-8.6")
		if s := wantRows(t, folder{"r.csv": text}, options{}, cleanRows).Series[1]; s.Latitude != 37.3 || s.Elevation != -8.6 {
			t.Errorf("read %+v", s.Station)
		}
	})
	t.Run("positions above the header", func(t *testing.T) {
		text := "Latitude: 31°54'N\nLongitude = 54.3\nElevation (ft): 1000\n" + rasht
		s := wantRows(t, folder{"Yazd.csv": text}, options{}, "Yazd 2020-03-02 global=9 sunshine=3 tmin=5\n").Series[0]
		if s.Latitude != 31.9 || s.Elevation != 304.8 {
			t.Errorf("read %+v", s.Station)
		}
	})
}

func TestReadKeepsDuplicatesAndIdleStations(t *testing.T) {
	in := wantRows(t, withStations("station,date,sunshine\n7,2020-03-20,5\n7,2020-03-19,6\n7,2020-03-20,5\n"), options{},
		"007 2020-03-19 sunshine=6\n007 2020-03-20 sunshine=5\n007 2020-03-20 sunshine=5\n")
	if s := in.Series[0]; len(in.Series) != 2 || s.Origin(0) != "r.csv:3" || s.Origin(2) != "r.csv:4" {
		t.Errorf("%d stations, with rows from %s and %s", len(in.Series), s.Origin(0), s.Origin(2))
	}
}

func TestReadWarnsOfWhatItLeavesOut(t *testing.T) {
	for text, warning := range map[string]string{
		cleanRecords + "99,2020-03-01,9,3,5\n99,2020-03-02,9,3,5\n": "r.csv:5: 2 rows of 1 station are left out for want of a position: 99",
		cleanRecords + "Total,,39.5,12.5,\n":                        "r.csv:5: a row of totals",
		cleanRecords + "Source: the archive\n":                      "r.csv:5: a line that is not a row",
		cleanRecords + "007,2020-03-21,1":                           "r.csv:5: the file ends in the middle",
		cleanRecords + "#007,2020-03-21,9,3,5\n":                    "r.csv:5: a row that starts with #",
		respelt(",,", ",#DIV/0!,"):                                  "r.csv:3: a spreadsheet's error",
		redated("43909", "43910", "43892"):                          "a spreadsheet's days since 1900",
		"Z\xfcrich\n" + cleanRecords:                                "is read as windows-1252",
	} {
		wantWarning(t, wantRows(t, withStations(text), options{}, cleanRows), warning)
	}
	files := folder{"stations.csv": twoStations + "9,Nowhere,30,50,\n", "in/r.csv": cleanRecords, "in/notes.txt": "Ask the archive.\n"}
	in := wantRows(t, files, options{Records: []string{"in"}, Units: keys{"wind": "km/h"}}, cleanRows)
	for _, warning := range []string{"not read: in/notes.txt", "station 9 has no elevation", "units.wind is set, but applies to no column"} {
		wantWarning(t, in, warning)
	}
}

func TestReadRefusesWithTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                                 "r.csv: it is empty",
		"station,date,global\n":                            "a header but no rows",
		"7,2020-03-19,18.5\n":                              "no header is recognised",
		strings.Repeat("\x00\x01\x02a", 99):                "not a table of text",
		"\xd0\xcf\x11\xe0":                                 "save it as xlsx",
		gzipped(t, cleanRecords)[:60]:                      "damaged or cut short",
		zipped(t, withStations("x"))[:90]:                  "damaged or cut short",
		respelt("18.5", "18,5"):                            "r.csv:2: the row has 6 cells and the header 5",
		respelt("18.5", "18.5.1"):                          `r.csv:2: global: "18.5.1" is not a number`,
		respelt("18.5", `"18.5`):                           "r.csv:2: a quotation mark",
		respelt("-2.5", `"`, ",4\n", ",\"\n"):              "r.csv:2: a quotation mark",
		respelt("03-20", "02-30"):                          "r.csv:3: there is no day 30",
		respelt("2020-03-20", ""):                          "r.csv:3: the row has values but no date",
		respelt("2020-03-20", "1441-07-25"):                "r.csv:3: the year 1441 is neither",
		respelt("40719", ""):                               "r.csv:4: the row has no station",
		respelt("007", "8", "40719", "9"):                  "no station of the records (8, 9) is among the stations (007, 40719)",
		"date,sunshine\n2020-01-01,5\n":                    "nothing says which station",
		respelt("global", "global (MJ/m2/month)"):          "but the row is one day",
		redated("19/03/2020", "03/20/2020", "02/03/2020"):  "r.csv:3: the date has the day and month in another order",
		"station date sunshine tmin\n7 2020-01-01 5\n":     "r.csv:2: the row does not line up",
		cleanRecords + strings.Repeat("9", 1<<20+1) + "\n": "r.csv:5: the line is longer than the limit",
	} {
		wantRefusal(t, withStations(text), options{}, want)
	}
	for list, want := range map[string]string{
		twoStations + "007,Other,33,54.3,1230\n":                       "station 007 is also at stations.csv:2",
		strings.Replace(twoStations, "1230", "", 1):                    "stations.csv:2: station 007 has no elevation",
		strings.Replace(twoStations, "1230", "9900", 1):                `units.elevation = "ft"`,
		strings.Replace(twoStations, "31.9,54.3", "126.9,37.5", 1):     "stations.csv:2: latitude is 126.9 and longitude 37.5: latitude and longitude look swapped",
		strings.Replace(twoStations, "31.9,54.3", "54.3E,31.9N", 1):    "look swapped",
		strings.Replace(twoStations, "31.9,54.3", "3532000,245000", 1): "not projected coordinates",
		strings.Replace(twoStations, "latitude", "northing", 1):        "columns.latitude",
		strings.Replace(twoStations, "007", "07", 1) + "7,X,30,50,9\n": `"007" fits several stations: 07, 7`,
	} {
		wantRefusal(t, folder{"stations.csv": list, "r.csv": cleanRecords}, options{}, want)
	}
	for _, name := range []string{"999_07.csv", "Tabriz (7).csv", "part-7.csv"} {
		wantRefusal(t, folder{"stations.csv": twoStations, name: "date,tmin\n2020-01-01,5\n"}, options{}, "nothing says which station")
	}
	wantRefusal(t, withStations(redated("2018-01-01", "2019-01-01", "2020-01-01")), options{}, "one date a year")
	wantRefusal(t, folder{"r.csv": cleanRecords}, options{}, "give --stations")
	wantRefusal(t, withStations(cleanRecords), options{Records: []string{"lost.csv"}}, "lost.csv: no such file")
	wantRefusal(t, withStations(cleanRecords), options{Columns: keys{"rh": "Hum"}}, `columns.rh is "Hum", but no file has`)
}

// hours writes a row for each hour from first to last, counted from the start of 1 June 2020.
func hours(first, last int, row func(day, hour int) string) (text string) {
	for h := first; h <= last; h++ {
		text += row(1+h/24, h%24) + "\n"
	}
	return text
}

// noonWatts is 600 W/m² for ten hours, which is 21.6 MJ/m².
func noonWatts(hour int) int {
	if hour >= 7 && hour < 17 {
		return 600
	}
	return 0
}

func TestReadSumsHoursIntoCompleteDays(t *testing.T) {
	const day = " global=21.6 sunshine=10\n"
	const twoDays = "007 2020-06-01" + day + "007 2020-06-02" + day
	watts := func(d, h int) string {
		return fmt.Sprintf("7,2020-06-%02d %02d:00,%d,%d", d, h, noonWatts(h), noonWatts(h)/10)
	}
	const header = "station,time,global (W/m2),sunshine (min)\n"
	for name, text := range map[string]string{
		"from midnight":     header + hours(0, 47, watts),
		"up to midnight":    header + hours(1, 48, watts),
		"a row given twice": header + hours(0, 47, watts) + watts(2, 9) + "\n",
		"hours 1 to 24": "station,date,hour,global,sunshine\n" + hours(0, 47, func(d, h int) string {
			return fmt.Sprintf("7,202006%02d,%d,%g,%d", d, h+1, 0.0036*float64(noonWatts(h)), noonWatts(h)/600)
		}),
		"half hours": header + hours(0, 47, func(d, h int) string {
			return fmt.Sprintf("7,6/%d/2020 %d:00,%d,%d\n7,6/%[1]d/2020 %d:30,%d,%d", d, h, noonWatts(h), noonWatts(h)/20)
		}),
		"a far clock": header + hours(4, 51, func(d, h int) string {
			return fmt.Sprintf("7,2020-06-%02dT%02d:00+08:00,%d,%d", d, h, noonWatts((h+20)%24), noonWatts((h+20)%24)/10)
		}),
	} {
		t.Run(name, func(t *testing.T) {
			wantWarning(t, wantRows(t, withStations(text), options{DateOrder: "mdy"}, twoDays), "")
		})
	}
	gaps := strings.NewReplacer(watts(2, 12)+"\n", "", watts(3, 12), "7,2020-06-03 12:00,,60").Replace(header + hours(0, 80, watts))
	in := wantRows(t, withStations(gaps), options{}, "007 2020-06-01"+day+"007 2020-06-03 global=NaN sunshine=10\n")
	wantWarning(t, in, "for missing rows: 2 days; for empty cells: 1 daily values")
	wantRefusal(t, withStations(header+hours(6, 18, watts)), options{}, "no day is complete")
	temperatures := "station,time,temperature (F)\n" + hours(0, 23, func(d, h int) string { return fmt.Sprintf("7,2020-06-%02d %d:00,%d", d, h, 50+18*(h/12)) })
	wantRows(t, withStations(temperatures), options{}, "007 2020-06-01 tmax=20 tmin=10 tmean=15\n")
}

func TestReadIsTheSameAcrossBlocksAndCores(t *testing.T) {
	const days = 30_000 // some blocks' worth, with line ends in quotes on their borders
	var text strings.Builder
	text.WriteString("station,date,remark,precipitation\r\n")
	for d := days - 1; d >= 0; d-- {
		fmt.Fprintf(&text, "7,%s,\"%s\r\n.\",%d.125\r\n", stations.Date(d), strings.Repeat("x", 70), d)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		in, err := readFolder(t, withStations(text.String()), options{})
		must(t, err)
		s := in.Series[0]
		for d := range days {
			if row := s.Rows[d]; int(row.Start) != d || int(row.Line) != 2*(days-d) || s.Value(stations.Precipitation, d) != float64(d)+0.125 {
				t.Fatalf("on %d cores, row %d is %+v", cores, d, row)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := stations.Read(ctx, options{Stations: "stations.csv", Records: []string{"r.csv"}}); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted reading gave %v", err)
	}
}

func TestReadStopsAtTheLimitOfStations(t *testing.T) {
	var text strings.Builder
	text.WriteString("station,date,tmin\n")
	for id := range 100_001 {
		fmt.Fprintf(&text, "%d,2020-01-01,5\n", id)
	}
	wantRefusal(t, withStations(text.String()), options{}, "r.csv:100002: the table passes the limit of 100000 stations")
}

// FuzzRead checks that any file either is refused, or gives sound series.
func FuzzRead(f *testing.F) {
	const place = "Latitude: 31.9\nLongitude: 54.3\nElevation: 1230\n"
	for _, seed := range []string{
		cleanRecords, respelt(",", ";", ".", ","), respelt(",,", " NA ", ",", "  "), redated("19/03/2020", "1399/1/1", "2 Mar 2020"),
		"station,element,1,2,3,4,5,6,7,8,9,10,11,12\n7,sun (%),50,50,50,50,50,50,50,50,50,50,50,50\n",
		place + "time,global (W/m2),t\n2020-06-01T00:00Z,0,9\n2020-06-01T06:00Z,500,9\n2020-06-01T12:00Z,500,9\n2020-06-01T18:00Z,0,9\n",
		"id,lat,lon,alt,year,month,day,cloud,rain\n1,35 30 N,51E,9,1398,1,1,3/8,Tr\n",
		"\"1\",\"A\",9,34.08,\"N.L.\",74.83\n" + strings.Repeat("7 -2 92 86 1.3 5.9 0.6\n", 12),
	} {
		f.Add(seed)
	}
	dir := f.TempDir()
	must(f, os.WriteFile(dir+"/stations.csv", []byte(twoStations), 0o666))
	f.Fuzz(func(t *testing.T, text string) {
		must(t, os.WriteFile(dir+"/r.csv", []byte(text), 0o666))
		in, err := stations.Read(t.Context(), options{Stations: dir + "/stations.csv", Records: []string{dir + "/r.csv"}})
		if err != nil {
			if !strings.Contains(err.Error(), "r.csv") && !strings.Contains(err.Error(), "stations.csv") {
				t.Fatalf("the error names no file: %v", err)
			}
			return
		}
		for _, s := range in.Series {
			for v, values := range s.Values {
				if values != nil && len(values) != len(s.Rows) {
					t.Fatalf("station %s has %d rows and %d of variable %d", s.ID, len(s.Rows), len(values), v)
				}
			}
			for i, row := range s.Rows {
				if i > 0 && row.Start < s.Rows[i-1].Start || row.Line < 1 {
					t.Fatalf("row %d of station %s is %+v", i, s.ID, row)
				}
			}
		}
	})
}
