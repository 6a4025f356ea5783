package cli

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"solatlas/internal/example"
)

func newInit(con *console) *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Start a project from the built-in example",
		Long: `Init writes the example's stations, normals, DEM and boundary into a folder, with
a commented atlas.toml. Put your own files in their place. It replaces nothing.`,
		Example: "  solatlas init my-atlas && solatlas build my-atlas/atlas.toml",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := example.Write(args[0]); err != nil {
				return err
			}
			con.notef(coarseDEM)
			settings := filepath.Join(args[0], settingsName)
			return con.summary(fmt.Sprintf("Edit %s, then run: solatlas build %[1]s\n", settings), map[string]string{"settings": settings})
		},
	}
}
