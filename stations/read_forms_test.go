package stations_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"solatlas/stations"
)

// Every form below holds these three rows.
const (
	cleanRecords = "station,date,global,sunshine,tmin\n007,2020-03-19,18.5,9.5,-2.5\n007,2020-03-20,12,,4\n40719,2020-03-02,9,3,5\n"
	cleanRows    = "007 2020-03-19 global=18.5 sunshine=9.5 tmin=-2.5\n007 2020-03-20 global=12 sunshine=NaN tmin=4\n" +
		"40719 2020-03-02 global=9 sunshine=3 tmin=5\n"
)

// respelt returns the clean records with each of the pairs of texts replaced.
func respelt(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanRecords) }

func redated(a, b, c string) string {
	return respelt("2020-03-19", a, "2020-03-20", b, "2020-03-02", c)
}

func TestReadGivesTheCleanResultForEveryForm(t *testing.T) {
	const header = "station,date,global,sunshine,tmin\n"
	forms := map[string]string{
		"clean":          cleanRecords,
		"tabs":           respelt(",", "\t"),
		"bars":           respelt(",", " | "),
		"decimal commas": respelt(",", ";", ".", ","),
		"quoted commas":  respelt("18.5", `"18,5"`, "9.5", `"9,5"`, "-2.5", `"-2,5"`),
		"all quoted":     strings.TrimSuffix(`"`+respelt(",", `","`, "\n", "\"\n\""), `"`),
		"single spaces":  respelt(",,", " NA ", ",", " "),
		"aligned, blank cell": "station  date        global  sunshine   tmin\n" +
			"007      2020-03-19    18.5       9.5   -2.5\n007      2020-03-20    12               4\n40719    2020-03-02     9         3      5\n",
		"aligned, words and units": "Station id Name       Date       Global radiation Sunshine  Tmin\n" +
			"                                            MJ/m2        h    °C\n" +
			"---------- ---------- ---------- ---------------- -------- -----\n" +
			"       007 Yazd Air   2020-03-19             18.5      9.5  -2.5\n" +
			"       007 Yazd Air   2020-03-20             12.0            4.0\n" +
			"     40719 Rasht      2020-03-02              9.0      3.0   5.0\n",
		"spaces and times":       respelt(",,", " NA ", ",", " ", "03-19", "03-19 00:00", "03-20", "03-20 00:00", "03-02", "03-02 00:00"),
		"spaces and blank lines": respelt(",,", " NA ", ",", " ", "\n", "\n\n \n"),
		"gzip":                   gzipped(t, cleanRecords),
		"zip":                    zipped(t, folder{"in/r.csv.gz": gzipped(t, cleanRecords), "__MACOSX/._r.csv": "\x00"}),
		"byte-order mark":        "\ufeff" + cleanRecords,
		"UTF-16":                 encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), cleanRecords),
		"UTF-16, no mark":        encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanRecords),
		"UTF-32":                 encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), cleanRecords),
		"Windows line ends":      respelt("\n", "\r\n") + "\x1a",
		"old Mac line ends":      respelt("\n", "\r"),
		"no last line end":       strings.TrimSpace(cleanRecords),
		"titles":                 "sep=,\nDaily sunshine by station and date, 2020\n# columns: station, date, global\n\n" + cleanRecords + "# the end\n",
		"commented header":       "# " + cleanRecords,
		"blank rows":             respelt("\n", "\n\n,,,,\n  \n"),
		"repeated header":        respelt("40719", header+"40719"),
		"row of units":           respelt(header, header+",,kJ/m2,0.1 h,°C\n", "18.5", "18500", ",12,", ",12000,", ",9,3,", ",9000,30,", "9.5", "95"),
		"two rows of header":     respelt(header, "Station,Date,Radiation,Sunshine,Temperature\n,,global,,min\n"),
		"headers as words":       respelt(header, "STATION ID, Date ,Global Radiation [MJ m-2 d-1],sunshine_hours,Temperature (min)\n"),
		"Persian headers":        respelt(header, "کد ایستگاه,تاریخ,تابش کل (مگاژول بر متر مربع),ساعات آفتابی,حداقل دما (درجه سانتی\u200cگراد)\n"),
		"Persian digits":         respelt("0", "۰", "1", "۱", "2", "۲", "3", "۳", "5", "۵", "7", "۷", "8", "۸", "9", "۹", ".", "٫"),
		"Persian slash":          respelt("18.5", "۱۸/۵", "-2.5", "\u200f۲/۵-"),
		"Arabic digits":          respelt("0", "٠", "1", "١", "2", "٢", "4", "٤", "5", "٥", "9", "٩", ".", "٫"),
		"typeset numbers":        respelt("-2.5", "−2.5", "18.5", "1.85E+01", "9.5", "9:30"),
		"units in cells":         respelt("18.5", "18500 kJ/m²", ",12,", ",\"12,000 kJ/m²\",", ",9,", ",9 MJ/m2,"),
		"ids without zeros":      respelt("007", "7", "40719", "40719.0"),
		"ids as Excel text":      respelt("007", `="007"`, "40719", `"40,719"`),
		"names for ids":          respelt("007", "YAZD", "40719", "rasht"),
		"line end in a cell":     respelt("tmin\n", "tmin,remark\n", "-2.5\n", "-2.5,\"two\nlines\"\n", "4\n", "4,\n", ",5\n", ",5,5\" of snow\n"),
		"compact dates":          redated("20200319", "20200320", "20200302"),
		"day first":              redated("19/03/2020", "20/03/2020", "02/03/2020"),
		"month first":            redated("3/19/2020", "3/20/2020", "3/2/2020"),
		"dots":                   redated("19.03.2020 00:00", "20.03.2020 00:00", "02.03.2020 00:00"),
		"named months":           redated("19 Mar 2020", `"March 20, 2020"`, "2-MAR-20"),
		"with times":             redated("2020-03-19T00:00:00Z", "2020-03-20 12:00:00+03:30", "2020/03/02 12:00 AM"),
		"days of the year":       respelt("date", "year,doy", "2020-03-19", "2020,79", "2020-03-20", "2020,80", "2020-03-02", "2020,62"),
		"split dates":            respelt("date", "Year,Month,Day", "2020-03-", "2020,3,"),
		"Solar Hijri":            redated("1398/12/29", "1399/01/01", "12/12/1398"),
		"Solar Hijri names":      redated("۲۹ اسفند ۱۳۹۸", "1 Farvardin 1399", "13981212"),
		"Solar Hijri, split":     respelt("date", "سال,ماه,روز", "2020-03-19", "1398,12,29", "2020-03-20", "1399,1,1", "2020-03-02", "1398,اسفند,12"),
		"no such day, empty":     cleanRecords + "007,2020-02-30,,NA,\n",
	}
	for _, missing := range []string{"NA", "-", "null", "n/a", "NaN", "-99.9", "-999", "-9999", "-999.0", "***"} {
		forms["missing as "+missing] = respelt(",,", ","+missing+",")
	}
	for name, text := range forms {
		t.Run(name, func(t *testing.T) { wantWarning(t, wantRows(t, withStations(text), options{}, cleanRows), "") })
	}
}

func TestReadSettingsSettleWhatAFileLeavesOpen(t *testing.T) {
	for name, c := range map[string]struct {
		text, refusal string
		opts          options
	}{
		"header":    {respelt("date", "when"), "columns.date", options{Columns: keys{"date": "When"}}},
		"unit":      {respelt("global", "global (furlongs)"), `units.global`, options{Units: keys{"global": "mj"}}},
		"missing":   {respelt(",,", ",fault,"), `missing = ["fault"]`, options{Missing: []string{"fault"}}},
		"two years": {redated("98/12/29", "99/01/01", "98/12/12"), "date-order", options{DateOrder: "ymd", DateCalendar: "persian"}},
		"rivals": {
			respelt("global", "Rs,GHI", "18.5", "18.5,1", ",12,", ",12,1,", ",9,", ",9,1,"), `"Rs") and 4 ("GHI") could both be global`,
			options{Columns: keys{"global": "Rs"}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			wantRefusal(t, withStations(c.text), options{}, "r.csv:", c.refusal)
			wantRows(t, withStations(c.text), c.opts, cleanRows)
		})
	}
	t.Run("order of dates", func(t *testing.T) {
		files := withStations("station,date,sunshine\n7,01/01/2020,5\n7,02/01/2020,6\n")
		wantRefusal(t, files, options{}, "r.csv:3: 02/01/2020", "date-order")
		wantRows(t, files, options{DateOrder: "dmy"}, "007 2020-01-01 sunshine=5\n007 2020-01-02 sunshine=6\n")
		wantRows(t, files, options{DateOrder: "mdy"}, "007 2020-01 sunshine=5\n007 2020-02 sunshine=6\n")
		files["s.csv"] = "station,date,sunshine\n7,31/12/2019,4\n"
		wantRows(t, files, options{}, "007 2019-12-31 sunshine=4\n007 2020-01-01 sunshine=5\n007 2020-01-02 sunshine=6\n")
	})
	t.Run("decimal mark", func(t *testing.T) {
		files := withStations("station;date;global (J/cm2)\n7;2020-03-19;1,850\n")
		wantRefusal(t, files, options{}, `r.csv:2: global: "1,850"`, "decimal")
		wantRows(t, files, options{Decimal: "point"}, "007 2020-03-19 global=18.5\n")
	})
	t.Run("calendar of normals", func(t *testing.T) {
		files := withStations("ایستگاه,ماه,ساعات آفتابی\n7,1,8\n")
		wantRefusal(t, files, options{}, "date-calendar")
		row := wantRows(t, files, options{DateCalendar: "persian"}, "007 01 sunshine=8\n").Series[0].Rows[0]
		if row.Start.String() != "2001-03-21" || row.Days() != 31 {
			t.Errorf("Farvardin starts on %s and has %d days", row.Start, row.Days())
		}
	})
	t.Run("code for missing", func(t *testing.T) {
		wantRows(t, withStations(respelt(",,", ",99.90,")), options{Missing: []string{"99.9"}}, cleanRows)
	})
}

func TestReadConvertsUnits(t *testing.T) {
	// FAO-56 gives 11.7 h for the day at 20° S on 3 September (its example 9).
	const place = "station,latitude,longitude,elevation\nA,-20,30,0\n"
	for _, c := range []struct{ header, date, cell, want string }{
		{"global (kJ/m2)", "09-03", "18000", "global=18"},
		{"global (J/cm²)", "09-03", "1800", "global=18"},
		{"global (cal/cm2/day)", "09-03", "500", "global=20.934"},
		{"GHI (kWh/m2/day)", "09-03", "5", "global=18"},
		{"diffuse_wh_m2", "09-03", "2000", "diffuse=7.2"},
		{"global [W m-2]", "09-03", "200", "global=17.28"},
		{"global (kWh/m2/month)", "09", "150", "global=18"},
		{"global (MJ/m2)", "09", "540", "global=18"},
		{"global (MJ/m2)", "09", "18", "global=18"},
		{"sunshine (0.1h)", "09-03", "95", "sunshine=9.5"},
		{"sunshine (minutes)", "09-03", "570", "sunshine=9.5"},
		{"sunshine (%)", "09-03", "50", "sunshine=5.8"},
		{"sunshine (h/month)", "02", "232", "sunshine=8\n"},
		{"Total sunshine (hours)", "09", "240", "sunshine=8\n"},
		{"cloud (tenths)", "09-03", "5", "cloud=4"},
		{"cloud (%)", "09-03", "75", "cloud=6"},
		{"cloud", "09-03", "3/8", "cloud=3"},
		{"tmax (°F)", "09-03", "86", "tmax=30"},
		{"tmin_k", "09-03", "283.15", "tmin=10"},
		{"tmin (0.1 C)", "09-03", "-99", "tmin=-9.9"},
		{"pressure (kPa)", "09-03", "101.3", "pressure=1013"},
		{"wind (knots)", "09-03", "10", "wind=5.14444"},
		{"rain (in)", "09-03", "1", "precipitation=25.4"},
		{"rain (mm/day)", "09", "2", "precipitation=60"},
		{"rain", "09-03", "Tr", "precipitation=0"},
	} {
		t.Run(c.header, func(t *testing.T) {
			records := fmt.Sprintf("station,date,%s\nA,2020-%s,%s\n", c.header, c.date, c.cell)
			in, err := readFolder(t, folder{"stations.csv": place, "r.csv": records}, options{})
			must(t, err)
			if got := rowsText(in); !strings.Contains(got, " "+c.want) || !strings.Contains(c.want, ".") && !strings.HasSuffix(got, strings.TrimSpace(c.want)+"\n") {
				t.Errorf("read %q, want %q", got, c.want)
			}
			wantWarning(t, in, "")
		})
	}
}

func TestReadStationsInEveryForm(t *testing.T) {
	const header, records = "station,name,latitude,longitude,elevation\n", "station,date,tmin\n1,2020-01-01,5\n"
	for name, c := range map[string]struct{ text, name, encoding string }{
		"clean":         {text: header + "1,A,-35.5,-70.25,304.8\n", name: "A"},
		"sexagesimal":   {text: header + "1,A,35°30'00\"S,W 70 15,304.8\n", name: "A"},
		"split":         {text: "id,lat deg,lat min,NS,lon deg,lon min,EW,alt\n1,35,30,S,70,15,W,304.8\n"},
		"feet":          {text: "Code;Station;Lat (°S);Long (°W);Altitude (ft)\n1;A;35,5;70,25;1000\n", name: "A"},
		"0 to 360":      {text: header + "1,'=A,-35.5,289.75,304.8 m\n", name: "=A"},
		"Persian":       {text: "کد ایستگاه,نام ایستگاه,عرض جغرافیایی,طول جغرافیایی,ارتفاع\n۱,یزد,۳۵° ۳۰′ جنوبی,۷۰/۲۵ غربی,۳۰۴٫۸\n", name: "یزد"},
		"windows-1252":  {text: encoded(t, charmap.Windows1252, header+"1,Zürich,35º30'S,70°15'W,304.8\n"), name: "Zürich"},
		"windows-1256":  {text: encoded(t, charmap.Windows1256, "ايستگاه,نام,عرض,طول,ارتفاع (متر)\n1,تهران,-35.5,-70.25,304.8\n"), name: "تهران"},
		"cp949":         {text: encoded(t, korean.EUCKR, header+"1,서울,-35.5,-70.25,304.8\n"), name: "서울"},
		"named page":    {encoded(t, charmap.Windows1251, header+"1,Омск,-35.5,-70.25,304.8\n"), "Омск", "cp1251"},
		"one odd byte":  {text: header + "1,Gen\xe8ve-Meyrin Aéroport,-35.5,-70.25,304.8\n", name: "Genève-Meyrin Aéroport"},
		"twice alike":   {text: header + "1,A,-35.5,-70.25,304.8\n1,A,-35.5,-70.25,304.8\n", name: "A"},
		"moved in time": {text: "station,from,until,lat,lon,elev\n1,2021-01-01,,-36,-70,9\n1,2010-01-01,2020-12-31,-35.5,-70.25,304.8\n1,1950,2009,-37,-70,9\n"},
	} {
		t.Run(name, func(t *testing.T) {
			in, err := readFolder(t, folder{"stations.csv": c.text, "r.csv": records}, options{Encoding: c.encoding})
			must(t, err)
			got := in.Series[0]
			want := stations.Station{ID: got.ID, Name: c.name, Latitude: -35.5, Longitude: -70.25, Elevation: 304.8}
			if len(in.Series) != 1 || got.Station != want || len(got.Rows) != 1 {
				t.Errorf("read %+v with %d rows, want %+v", got.Station, len(got.Rows), want)
			}
		})
	}
}

func TestReadWorkbooks(t *testing.T) {
	day := func(d int) time.Time { return time.Date(2020, time.March, d, 0, 0, 0, 0, time.UTC) }
	records := func(sheet string, row func(string, ...any)) {
		row(sheet, "Daily records")
		row(sheet, "station", "date", "global", "sunshine", "tmin")
		row(sheet, 7, day(19), 18.5, 9.5, -2.5)
		row(sheet, "007", day(20), 12, nil, 4)
		row(sheet, 40719, "2020-03-02", "9", 3, 5)
	}
	for _, mac := range []bool{false, true} {
		book := workbook(t, func(book *excelize.File, row func(string, ...any)) {
			must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &mac}))
			row("Sheet1", "Read me first")
			records("Daily", row)
			records("Draft", row)
			must(t, book.SetSheetVisible("Draft", false))
			row("Sites", "station", "lat", "lon", "elevation")
			row("Sites", "007", 31.9, 54.3, 1230)
			row("Sites", 40719, 37.3, 49.6, -8.6)
		})
		wantWarning(t, wantRows(t, folder{"all.xlsx": book}, options{}, cleanRows), "")
		both := folder{"stations.xlsx": book, "r.xlsx": book}
		in := wantRows(t, both, options{Sheet: "draft", StationsSheet: "4"}, cleanRows)
		if got := in.Series[0].Origin(1); got != "r.xlsx[Draft]:4" {
			t.Errorf("the second row is from %s", got)
		}
		wantRefusal(t, both, options{Sheet: "Monthly"}, `no sheet "Monthly"`, "Sheet1, Daily, Draft, Sites")
	}
	formatted := workbook(t, func(book *excelize.File, row func(string, ...any)) {
		row("Yazd", "date", "sunshine", "rh", "global")
		row("Yazd", day(19), 9.5/24, 0.455, 18.49)
		for cell, format := range map[string]int{"A2": 15, "B2": 20, "C2": 9, "D2": 1} { // d-mmm-yy, h:mm, 0%, 0
			style, err := book.NewStyle(&excelize.Style{NumFmt: format})
			must(t, err)
			must(t, book.SetCellStyle("Yazd", cell, cell, style))
		}
	})
	wantRows(t, withStations(formatted), options{}, "007 2020-03-19 global=18.49 sunshine=9.5 rh=45.5\n")
}

func TestReadMonthsAcross(t *testing.T) {
	const numbers = "1,2,3,4,5,6,7,8,9,10,11,12"
	const names, sun = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec", "5,6,7,8,9,10,11,10,9,8,7,6"
	rows := func(prefix, more string) (text string) {
		for m, hours := range strings.Split(sun, ",") {
			text += fmt.Sprintf("007 %s%02d sunshine=%s%s\n", prefix, m+1, hours, more)
		}
		return text
	}
	for name, c := range map[string]struct {
		file, text, want string
		opts             options
	}{
		"in the file's name": {"mean_sunshine.csv", "station," + names + ",Year\n7," + sun + ",8\n", rows("", ""), options{}},
		"in a title":         {"r.csv", "Sunshine (0.1 h)\nstation," + numbers + "\n7," + strings.ReplaceAll(sun, ",", "0,") + "0\n", rows("", ""), options{}},
		"in the settings":    {"r.csv", "station," + names + "\n7," + sun + "\n", rows("", ""), options{Columns: keys{"sunshine": "months"}}},
		"in the headers":     {"r.csv", "station,sun_" + strings.ReplaceAll(numbers, ",", ",sun_") + "\n7," + sun + "\n", rows("", ""), options{}},
		"with years":         {"sunshine_7.txt", strings.ReplaceAll("year,"+names+"\n2019,"+sun+"\n", ",", " "), rows("2019-", ""), options{}},
		"in a column": {
			"r.csv", "station,element,unit," + names + "\n7,Sunshine,h," + sun + "\n7,tmin,F" + strings.Repeat(",50", 12) + "\n", rows("", " tmin=10"), options{},
		},
		"Solar Hijri": {
			"r.csv", "ساعات آفتابی\nایستگاه,سال,فروردین,اردیبهشت,خرداد,تیر,مرداد,شهریور,مهر,آبان,آذر,دی,بهمن,اسفند\n7,1398," + sun + "\n", rows("1398-", ""), options{},
		},
	} {
		t.Run(name, func(t *testing.T) { wantRows(t, folder{"stations.csv": twoStations, c.file: c.text}, c.opts, c.want) })
	}
	wantRefusal(t, withStations("station,"+names+"\n7,"+sun+"\n"), options{}, `columns.sunshine = "months"`)
}

func TestReadTellsMonthsFromDays(t *testing.T) {
	const months = "007 2020-01 sunshine=5\n007 2020-02 sunshine=6\n007 2020-03 sunshine=7\n"
	for _, dates := range [][]any{
		{"2020-01", "2020-02", "2020-03"}, {"202001", "202002", "202003"}, {"Jan 2020", "02/2020", "2020M03"},
		{"2020-01-01", "2020-02-01", "2020-03-01"}, {"2020-01-31", "2020-02-29", "2020-03-31"},
	} {
		for _, header := range []string{"date", "month"} {
			wantRows(t, withStations("station,"+header+fmt.Sprintf(",sunshine\n7,%s,5\n7,%s,6\n7,%s,7\n", dates...)), options{}, months)
		}
	}
	// 1399 is a leap year, and 1398 is not.
	wantRows(t, withStations("station,date,sunshine\n7,1399/12/30,5\n"), options{}, "007 2021-03-20 sunshine=5\n")
	wantRefusal(t, withStations("station,date,sunshine\n7,1398/12/30,5\n"), options{}, "r.csv:2: there is no day 30 in month 12 of 1398")
}
