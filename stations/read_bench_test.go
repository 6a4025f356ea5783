package stations_test

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"

	"solatlas/solar"
	"solatlas/stations"
)

// writeLargeNetwork writes daily records with all 13 variables, station by
// station or day by day, and returns the options that read them.
func writeLargeNetwork(b *testing.B, count, days int, byDay bool) stations.ReadOptions {
	b.Helper()
	list := "station,latitude,longitude,elevation\n"
	for s := range count {
		list += fmt.Sprintf("%d,%.2f,%.2f,100\n", 10000+s, 35+float64(s%40)/40, 120+float64(s)/40)
	}
	opts := stations.ReadOptions{Stations: filepath.Join(b.TempDir(), "stations.csv"), Records: []string{filepath.Join(b.TempDir(), "records.csv")}}
	file, err := os.Create(opts.Records[0])
	if err != nil {
		b.Fatal(err)
	}
	dates, suns := make([]string, days), make([]solar.Sun, days)
	for d := range days {
		dates[d], suns[d] = stations.Date(d).String(), solar.NewSun(35, stations.Date(d).YearDay())
	}
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	line := []byte("station,date,global,diffuse,sunshine,tmax,tmin,tmean,dewpoint,tground,rh,pressure,cloud,wind,precipitation\n")
	for i := range count * days {
		s, d := i/days, i%days
		if byDay {
			s, d = i%count, i/count
		}
		line = append(append(strconv.AppendInt(line, int64(10000+s), 10), ','), dates[d]...)
		u, ra := random.Float64(), suns[d].Extraterrestrial()
		for v, x := range []float64{
			ra * (0.25 + u/2), ra * 0.2, u * suns[d].DayLength(), 20 + 9*u, 9 * u, 10 + 9*u, 5 * u, 12 + 9*u, 90 - 50*u, 990 + 20*u, 8 - 8*u, 6 * u, 9 - 9*u,
		} {
			scale := 10.0
			if v < 2 {
				scale = 100
			}
			line = strconv.AppendFloat(append(line, ','), math.Round(x*scale)/scale, 'f', -1, 64)
		}
		_, _ = out.Write(append(line, '\n')) // Flush reports a failure
		line = line[:0]
	}
	for _, err := range []error{out.Flush(), file.Close(), os.WriteFile(opts.Stations, []byte(list), 0o666)} {
		if err != nil {
			b.Fatal(err)
		}
	}
	return opts
}

// BenchmarkReadTenMillionRows reports, as peak-MB, all the memory that the
// process has taken from the system. Run one case at a time, with -benchtime 1x.
func BenchmarkReadTenMillionRows(b *testing.B) {
	const count, days = 1000, 10_000
	for _, order := range []string{"station", "day"} {
		b.Run("by="+order, func(b *testing.B) {
			opts := writeLargeNetwork(b, count, days, order == "day")
			for b.Loop() {
				in, err := stations.Read(b.Context(), opts)
				if err != nil || len(in.Series) != count || len(in.Series[0].Rows) != days || len(in.Warnings) > 0 {
					b.Fatalf("the network was not read whole and without warnings: %v", err)
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		})
	}
}
