//go:build deps

// Package deps pins the modules that packages still to be written will import.
package deps

import (
	_ "codeberg.org/go-pdf/fpdf"
	_ "github.com/airbusgeo/godal"
	_ "github.com/chromedp/chromedp"
	_ "github.com/fogleman/gg"
	_ "github.com/go-text/typesetting/fontscan"
	_ "github.com/go-text/typesetting/shaping"
	_ "github.com/klauspost/compress/zlib"
	_ "github.com/paulmach/orb/geojson"
	_ "github.com/paulmach/orb/encoding/wkb"
	_ "github.com/pelletier/go-toml/v2"
	_ "github.com/rogpeppe/go-internal/testscript"
	_ "github.com/spf13/cobra"
	_ "github.com/vbauerster/mpb/v8"
	_ "github.com/xuri/excelize/v2"
	_ "golang.org/x/image/vector"
	_ "golang.org/x/sync/errgroup"
	_ "golang.org/x/sys/cpu"
	_ "golang.org/x/term"
	_ "golang.org/x/text/encoding/korean"
	_ "gonum.org/v1/gonum/optimize"
	_ "gonum.org/v1/gonum/stat/distuv"
	_ "gonum.org/v1/plot/plotter"
	_ "gonum.org/v1/plot/vg/vgimg"
	_ "pgregory.net/rapid"
)
