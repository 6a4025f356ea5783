package cli

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// flagWords returns what to set a flag to, one word at a time, for it to have
// its present value in another process and folder. A flag that is not set has none.
func flagWords(flag *pflag.Flag) []string {
	var words []string
	switch value := flag.Value.(type) {
	case *pairs:
		for _, key := range slices.Sorted(maps.Keys(value.values)) {
			words = append(words, key+"="+value.values[key])
		}
		return words
	case pflag.SliceValue:
		words = slices.Clone(value.GetSlice())
	default:
		words = []string{value.String()}
	}
	if !flag.Changed {
		return nil
	}
	for i, word := range words {
		if full, err := filepath.Abs(word); err == nil && word != "" && isPathFlag(flag) {
			words[i] = full
		}
	}
	return words
}

func isPathFlag(flag *pflag.Flag) bool {
	_, ok := flag.Annotations[pathAnnotation]
	return ok
}

// stored returns the settings that say what the atlas holds.
func (s *buildSettings) stored() map[string][]string {
	settings := map[string][]string{}
	for _, flag := range slices.Concat(s.decisive, s.shown) {
		if words := flagWords(flag); len(words) > 0 {
			settings[flag.Name] = words
		}
	}
	return settings
}

// restore gives stored settings to the flags that are not set.
func (s *buildSettings) restore(settings map[string][]string) error {
	for _, flag := range slices.Concat(s.decisive, s.shown) {
		if len(flagWords(flag)) > 0 {
			continue
		}
		for _, word := range settings[flag.Name] {
			if err := s.cmd.Flags().Set(flag.Name, word); err != nil {
				return fmt.Errorf("%s: %w", s.jobPath(), err)
			}
		}
	}
	return nil
}

// hashInputs hashes the settings that decide the pixels, with the content of the
// files that they name. It leaves the DEM and the boundary to atlas.Job's ID.
func (s *buildSettings) hashInputs() (string, error) {
	hash := sha256.New()
	hash.Write([]byte(version()))
	for _, flag := range s.decisive {
		if flag.Name == "dem" || flag.Name == "boundary" {
			continue
		}
		for _, word := range flagWords(flag) {
			if !isPathFlag(flag) {
				hash.Write(fmt.Appendf(nil, "%s=%q", flag.Name, word))
			} else if err := copyTree(hash, word); err != nil {
				return "", err
			}
		}
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// copyTree writes out the name and content of each file that a path or pattern
// covers. A name counts, as it may hold a station's id.
func copyTree(w io.Writer, pattern string) error {
	roots := []string{pattern}
	if _, err := os.Stat(pattern); err != nil {
		if roots, _ = filepath.Glob(pattern); len(roots) == 0 {
			return err
		}
	}
	for _, root := range roots {
		root, err := filepath.EvalSymlinks(root)
		if err != nil {
			return err
		}
		err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			file, err := os.Open(path)
			if err != nil {
				return err
			}
			_, err = io.Copy(w, io.MultiReader(strings.NewReader(entry.Name()+"\x00"), file))
			return errors.Join(err, file.Close())
		})
		if err != nil {
			return err
		}
	}
	return nil
}
