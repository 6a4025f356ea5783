package cli

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const settingsName = "atlas.toml"

// One of these in a command's Use line says that its argument is a file of settings.
const (
	settingsArgument         = "[" + settingsName + "]"       // or the folder that holds it
	folderOrSettingsArgument = "[DIR | " + settingsName + "]" // unless it is a folder
)

// settingsFormat is the version of atlas.toml, which its optional key "format" may state.
const settingsFormat = 1

// loadSettings gives each flag that the command line left alone its value from
// atlas.toml. The flags are the only definition of the settings: a key is a
// flag's name. One file serves every command, so a key of another command is
// passed over, and a key of none is an error.
func loadSettings(cmd *cobra.Command, path string, args []string) error {
	if argument := settingsIn(cmd, args); argument != "" {
		if path != "" {
			return usagef("two files of settings: %s and %s", path, argument)
		}
		path = argument
	}
	if path == "" {
		return nil
	}
	text, values, err := readSettings(path)
	if err != nil {
		return err
	}
	known := settingNames(cmd.Root())
	for _, key := range slices.Sorted(maps.Keys(values)) {
		name := strings.ReplaceAll(key, "_", "-")
		switch flag := cmd.Flags().Lookup(name); {
		case key == "format":
			if values[key] != int64(settingsFormat) {
				err = fmt.Errorf("this solatlas reads format %d, not %v; install a newer one", settingsFormat, values[key])
			}
		case !slices.Contains(known, name):
			err = fmt.Errorf("unknown setting%s", suggestion(name, known))
		case flag != nil:
			err = applySetting(flag, values[key], filepath.Dir(path))
		}
		if err != nil {
			return usagef("%s:%d: %s: %w", path, keyLine(text, key), key, err)
		}
	}
	return nil
}

// settingsIn returns the file of settings that a command's argument names, if any.
func settingsIn(cmd *cobra.Command, args []string) string {
	switch {
	case len(args) == 0:
		return ""
	case strings.Contains(cmd.Use, settingsArgument) && isFolder(args[0]):
		return filepath.Join(args[0], settingsName)
	case strings.Contains(cmd.Use, settingsArgument), strings.Contains(cmd.Use, folderOrSettingsArgument) && !isFolder(args[0]):
		return args[0]
	}
	return ""
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func readSettings(path string) ([]byte, map[string]any, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	if text, _, err = transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), text); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	var values map[string]any
	err = toml.Unmarshal(text, &values)
	var syntax *toml.DecodeError
	if errors.As(err, &syntax) {
		line, _ := syntax.Position()
		return nil, nil, usagef("%s:%d: %w", path, line, err)
	} else if err != nil {
		return nil, nil, usagef("%s: %w", path, err)
	}
	return text, values, nil
}

// settingNames lists the flags of every command.
func settingNames(root *cobra.Command) []string {
	var names []string
	add := func(f *pflag.Flag) {
		if f.Name != "help" && f.Name != "config" {
			names = append(names, f.Name)
		}
	}
	root.PersistentFlags().VisitAll(add)
	for _, cmd := range root.Commands() {
		cmd.Flags().VisitAll(add)
	}
	return names
}

func applySetting(flag *pflag.Flag, value any, dir string) error {
	words, err := settingWords(value)
	if err != nil {
		return err
	}
	if table, ok := flag.Value.(*pairs); ok {
		for _, word := range words {
			if err := table.put(word, false); err != nil {
				return err
			}
		}
		return nil
	}
	if _, isTable := value.(map[string]any); isTable {
		return errors.New("this setting is not a table")
	}
	if _, isList := flag.Value.(pflag.SliceValue); !isList && len(words) != 1 {
		return errors.New("this setting takes one value, not a list")
	}
	if flag.Changed {
		return nil
	}
	for _, word := range words {
		if isPathFlag(flag) && word != "" && !filepath.IsAbs(word) {
			word = filepath.Join(dir, word)
		}
		if err := flag.Value.Set(word); err != nil {
			if errors.As(err, new(*strconv.NumError)) {
				err = errors.New(expected(flag.Value.Type()))
			}
			return fmt.Errorf("%q is not valid: %w", word, err)
		}
	}
	flag.Changed = true
	return nil
}

func expected(flagType string) string {
	switch {
	case flagType == "bool":
		return "use true or false"
	case strings.Contains(flagType, "int"):
		return "use a whole number"
	}
	return "use a number"
}

// settingWords writes a TOML value as it would be typed after its flag.
func settingWords(value any) ([]string, error) {
	var words []string
	switch v := value.(type) {
	case []any:
		for _, item := range v {
			if !isScalar(item) {
				return nil, errors.New("a list holds only words and numbers")
			}
			words = append(words, fmt.Sprint(item))
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			if !isScalar(v[key]) {
				return nil, fmt.Errorf("%s takes one word or number", key)
			}
			words = append(words, fmt.Sprint(key, "=", v[key]))
		}
	default:
		words = append(words, fmt.Sprint(v))
	}
	return words, nil
}

func isScalar(value any) bool {
	switch value.(type) {
	case []any, map[string]any:
		return false
	}
	return true
}

// keyLine returns the line on which a top-level key or table first stands.
func keyLine(text []byte, key string) int {
	pattern := regexp.MustCompile(`(?m)^[ \t\["']*` + regexp.QuoteMeta(key) + `["' \t]*[=.\]]`)
	at := pattern.FindIndex(text)
	if at == nil {
		return 1
	}
	return 1 + bytes.Count(text[:at[0]], []byte("\n"))
}

// suggestion names the known word that a mistyped one is nearest to, if any is near.
func suggestion(word string, known []string) string {
	finder := &cobra.Command{SuggestionsMinimumDistance: 2}
	for _, name := range known {
		finder.AddCommand(&cobra.Command{Use: name, Run: func(*cobra.Command, []string) {}})
	}
	if near := finder.SuggestionsFor(word); len(near) > 0 {
		return "; did you mean " + near[0] + "?"
	}
	return ""
}
