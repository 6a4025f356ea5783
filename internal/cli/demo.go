package cli

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"solatlas/internal/example"
)

const coarseDEM = "The example's DEM is coarse (ETOPO5, cells of about 9 km): too coarse for slopes, shade or siting. docs/rasters.md says where to get a finer one."

func newDemo(con *console) *cobra.Command {
	var s buildSettings
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Make the atlas of Iran from the built-in example",
		Long: `Demo makes a whole atlas of Iran from 77 stations' monthly normals, which are
built in. It needs no files and no network, and takes the settings of build.`,
		Example: `  solatlas demo
  solatlas demo --out iran --lang fa --calendar persian`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			inputs, err := os.MkdirTemp("", "solatlas-example-")
			if err != nil {
				return err
			}
			defer func() { _ = os.RemoveAll(inputs) }() // the system clears its own folder in time
			if err := example.Write(inputs); err != nil {
				return err
			}
			if s.out == "" {
				s.out = cmd.Flag("out").DefValue
			}
			cmd.Flag("out").Changed = true
			if err := loadSettings(cmd, filepath.Join(inputs, settingsName), nil); err != nil {
				return err
			}
			if err := s.check(); err != nil {
				return err
			}
			if filepath.Dir(s.ground.ground.DEM[0]) == inputs {
				con.notef(coarseDEM)
			}
			return s.build(cmd.Context(), con)
		},
	}
	s.bind(cmd)
	cmd.Flag("out").DefValue = "solatlas-demo"
	return cmd
}
