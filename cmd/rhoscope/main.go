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

// shared returns the request for a link or saved file, once --strict and --counts have had the inputs read.
func (c command) shared(stderr io.Writer) (calc.Request, error) {
	if !c.strict && !c.counts {
		return c.request, nil
	}
	r := calc.Start(c.request).Report()
	request, err := c.request, error(nil)
	switch {
	case r.Problem != nil:
		err = r.Problem
	case c.strict && r.Questions() != nil:
		err = errors.New("--strict allows no open question; add the flags of an answer")
	case c.counts:
		request, err = c.request.Counted(r)
	}
	if err != nil || c.link { // otherwise the run prints them
		writeNotes(stderr, c.request, r)
	}
	return request, err
}

func (c command) execute(stdout, stderr io.Writer) error {
	shared, err := c.shared(stderr)
	if err != nil {
		return err
	}
	if c.save != "" {
		if err := os.WriteFile(c.save, shared.File(), 0o644); err != nil {
			return err
		}
	}
	if c.link {
		link := shared.Link()
		if len(link) > calc.MaxLinkLength {
			fmt.Fprintf(stderr, "The link has %d characters, more than a browser opens. Use --save.\n", len(link))
		}
		_, err := fmt.Fprintln(stdout, link)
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
		if err := os.WriteFile(c.report, []byte(c.filing.Document(c.request, r)), 0o644); err != nil {
			return err
		}
	}
	if c.workbook != "" {
		if err := os.WriteFile(c.workbook, c.filing.Workbook(c.request, r), 0o644); err != nil {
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
