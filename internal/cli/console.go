package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// console is where a command talks to its user. Results go to standard
// output; progress, notes and warnings go to standard error.
type console struct {
	stdout, stderr io.Writer
	quiet, json    bool
	threads        int
	memory         byteSize // the budget; 0 if there is none
	config         string
	started        bool // the command line was accepted, so an error is the job's
	mu             sync.Mutex
}

func (c *console) printf(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	_, _ = fmt.Fprintf(c.stderr, format, args...) // there is nowhere left to report a failure
}

// notef says what is being done, unless --quiet is set.
func (c *console) notef(format string, args ...any) {
	if !c.quiet {
		c.printf(format+"\n", args...)
	}
}

// warnf says what the user should know before trusting the result.
func (c *console) warnf(format string, args ...any) {
	c.printf("warning: "+format+"\n", args...)
}

// summary prints the outcome of a job that wrote files: value with --json,
// nothing with --quiet, and otherwise text.
func (c *console) summary(text string, value any) error {
	if c.quiet && !c.json {
		return nil
	}
	return c.answer(text, value)
}

// answer prints what a query asked for: value with --json, and otherwise text.
func (c *console) answer(text string, value any) error {
	if !c.json {
		_, err := io.WriteString(c.stdout, text)
		return err
	}
	encoder := json.NewEncoder(c.stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// progress shows a bar while work runs, if standard error is a terminal.
// work may call report from any goroutine.
func (c *console) progress(name string, work func(report func(done, total int)) error) error {
	file, ok := c.stderr.(*os.File)
	if c.quiet || !ok || !term.IsTerminal(int(file.Fd())) {
		return work(func(int, int) {})
	}
	bars := mpb.New(mpb.WithOutput(file), mpb.WithWidth(40))
	bar := bars.AddBar(0,
		mpb.PrependDecorators(decor.Name(name, decor.WC{W: 12, C: decor.DindentRight})),
		mpb.AppendDecorators(decor.Percentage(decor.WC{W: 5}), decor.Elapsed(decor.ET_STYLE_GO, decor.WCSyncSpace)))
	err := work(func(done, total int) {
		bar.SetTotal(int64(total), false)
		bar.SetCurrent(int64(done))
	})
	if err != nil {
		bar.Abort(false)
	} else {
		bar.SetTotal(-1, true)
	}
	bars.Wait()
	return err
}
