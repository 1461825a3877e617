// Command rhoscope does the page's calculations from a terminal, for scripts
// and audits. Run it without arguments for its usage.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/web"
)

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// usageError is a mistake in the command itself, as against refused input.
type usageError struct{ error }

// run returns the exit status: 1 for refused input, 2 for a misused command.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c, err := parse(args, stdin, stdout)
	if err == nil {
		err = c.execute(stdout, stderr)
	}
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return 0
	}
	fmt.Fprintln(stderr, "rhoscope:", c.explain(err))
	if _, misuse := errors.AsType[usageError](err); misuse {
		return 2
	}
	return 1
}

// explain adds to a refusal the file or flag that it concerns.
func (c command) explain(err error) string {
	p, ok := errors.AsType[*report.Problem](err)
	switch {
	case !ok:
		return err.Error()
	case p.Option != "":
		return "--" + p.Option + ": " + p.Error()
	case p.Input == "":
		return p.Error()
	}
	text := p.Input + ": " + p.Error()
	if name := c.request.Inputs[p.Input].Name; name != "" {
		text = name + ": " + p.Error()
	}
	if p.Workspace != "" {
		text += ". It looks like data for “rhoscope " + p.Workspace + "”"
	}
	return text
}

func (c command) execute(stdout, stderr io.Writer) error {
	if c.strict {
		if r := calc.Start(c.request).Report(); r.Questions() != nil {
			writeNotes(stderr, c.request, &report.Report{Readings: r.Readings, Findings: r.Questions()})
			return errors.New("--strict allows no open question; add the flags of an answer")
		}
	}
	if c.save != "" {
		if err := os.WriteFile(c.save, c.request.File(), 0o644); err != nil {
			return err
		}
	}
	if c.link {
		_, err := fmt.Fprintln(stdout, c.request.Link())
		return err
	}
	r, err := calc.Run(context.Background(), c.request)
	if r != nil {
		writeNotes(stderr, c.request, r)
	}
	if err != nil {
		return err
	}
	if c.report != "" {
		if err := os.WriteFile(c.report, []byte(web.Document(c.request, r)), 0o644); err != nil {
			return err
		}
	}
	switch c.format {
	case "csv":
		return r.WriteCSV(stdout)
	case "json":
		return r.WriteJSON(stdout)
	}
	return writeTables(stdout, r, c.details)
}
