// Package cli is the command line: one file for each verb, and the settings
// that they share.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// Main runs the program and returns its exit status: 0, 1 for a failed job
// and 2 for wrong usage.
func Main(args []string, stdout, stderr io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the program at once

	con := &console{stdout: stdout, stderr: stderr}
	root := newRoot(con)
	root.SetArgs(spreadRecords(args))
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	var usage usageError
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		con.printf("solatlas: interrupted; earlier results are as they were\n")
		return 1
	case errors.As(err, &usage) || !con.started:
		con.printf("solatlas: %v\nRun '%s --help' for usage.\n", err, cmd.CommandPath())
		return 2
	}
	con.printf("solatlas: %v\n", err)
	return 1
}

func newRoot(con *console) *cobra.Command {
	root := &cobra.Command{
		Use:   "solatlas",
		Short: "Make a solar radiation atlas from weather stations and an elevation model",
		Example: `  solatlas demo
  solatlas init my-atlas && solatlas build my-atlas/atlas.toml
  solatlas point my-atlas/atlas --lat 31.9 --lon 54.3`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	flags := root.PersistentFlags()
	flags.BoolVarP(&con.quiet, "quiet", "q", false, "print no progress, notes or summary; warnings and errors still appear")
	flags.BoolVar(&con.json, "json", false, "print the summary as JSON")
	flags.IntVar(&con.threads, "threads", 0, "`number` of cores to use (default: all)")
	flags.Var(&con.memory, "memory", "memory to stay within, as 800M or 4G (default: what the threads need)")
	flags.StringVar(&con.config, "config", "", "`file` of settings, for commands whose argument is not atlas.toml")
	root.PersistentPreRunE = func(cmd *cobra.Command, args []string) error {
		con.started = true
		if err := loadSettings(cmd, con.config, args); err != nil {
			return err
		}
		if con.threads < 0 {
			return usagef("threads is %d; it must be 1 or more", con.threads)
		}
		if con.threads > 0 {
			runtime.GOMAXPROCS(con.threads)
		}
		applyMemory(con.memory)
		return nil
	}
	addGroup(root, "Making an atlas", newDemo(con), newInit(con), newBuild(con), newMerge(con), newSubmit(con))
	addGroup(root, "Working with stations", newCheck(con), newModels(con), newFit(con), newValidate(con), newEstimate(con))
	addGroup(root, "Using an atlas", newPoint(con), newSites(con), newZones(con))
	return root
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}

// usageError is a mistake in the command line or the settings: exit status 2.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// spreadRecords lets --records take several files, as a shell's wildcard
// gives them, by repeating the flag before each one.
func spreadRecords(args []string) []string {
	spread := []string{}
	inList := false
	for i, arg := range args {
		switch {
		case strings.HasPrefix(arg, "-") || strings.HasSuffix(arg, ".toml"):
			inList = arg == "--records" || strings.HasPrefix(arg, "--records=")
		case inList && args[i-1] != "--records":
			spread = append(spread, "--records")
		}
		spread = append(spread, arg)
	}
	return spread
}
