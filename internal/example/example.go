// Package example holds a small, complete set of inputs for an atlas of Iran.
// data/CREDITS gives their sources and licences.
package example

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
)

//go:generate ./remake.sh

//go:embed data
var files embed.FS

// Write copies the example's files into dir, creating it if need be. It fails
// rather than overwrite a file.
func Write(dir string) error {
	data, err := fs.Sub(files, "data")
	if err == nil {
		err = os.CopyFS(dir, data)
	}
	if err != nil {
		return fmt.Errorf("writing the example: %w", err)
	}
	return nil
}
