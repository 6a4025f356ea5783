package webatlas

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/paulmach/orb"
)

// Sites are plots to show on the map, and to list below it.
type Sites struct {
	Columns []string `json:"columns"`
	Sites   []Site   `json:"sites"`
}

// Site is one plot, in WGS 84.
type Site struct {
	Label   string     `json:"label"`
	Lat     float64    `json:"lat"`
	Lon     float64    `json:"lon"`
	Outline []orb.Ring `json:"outline"`
	Cells   []string   `json:"cells"` // its row of the list
}

// WriteSites sets the sites of the page in dir. They have a file to
// themselves, so that the rest of the page need not be written again.
func WriteSites(dir string, s Sites) error {
	data := []byte("null")
	if len(s.Sites) > 0 {
		var err error
		if data, err = json.Marshal(s); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Join(dir, folder), 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, folder, "sites.js"), fmt.Appendf(nil, "const sites = %s;\n", data), 0o644)
}
