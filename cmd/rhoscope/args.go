package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web"
)

// synopses are the hand-written lines of the usage text, by command.
var synopses = map[calc.Workspace]string{
	calc.Defaults:   "FILE [--macro FILE]",
	calc.Migrations: "FILE [--macro FILE]",
	calc.Returns:    "FILE [--sectors FILE]",
	calc.Stress: "PORTFOLIO --matrix FILE --spreads FILE --rho R [--loading B --shock=Z]\n" +
		"  rhoscope stress     PORTFOLIO --calibration FILE.json [--scenario FILE]",
	calc.Study: "--periods T --obligors N --pd P --rho R [--phi F] [--gamma G] [--trials K] [--curve]",
}

var usage = usageWith(synopses)

// usageWith lists every workspace. One that has no synopsis gets a plain one.
func usageWith(written map[calc.Workspace]string) string {
	text := "Usage:\n"
	for _, w := range calc.Workspaces() {
		plain := "[FLAGS]"
		if len(w.Slots()) > 0 {
			plain = "FILE [FLAGS]"
		}
		if len(w.Slots()) > 0 && w.Slots()[0].Optional {
			plain = "[FILE] [FLAGS]"
		}
		text += fmt.Sprintf("  rhoscope %-10s %s\n", w, cmp.Or(written[w], plain))
	}
	return text + usageEnd
}

const usageEnd = `  rhoscope run        LINK|FILE.json
  rhoscope version

A FILE of - is standard input. "rhoscope COMMAND --help" lists a command's flags.`

// command is a parsed command line.
type command struct {
	request              calc.Request
	format, report, save string
	link, details        bool
	strict, counts       bool
	calibration          string // the saved file or link whose results the request takes over

	workbook string
	filing   web.Filing
}

func misuse(text string) error { return usageError{errors.New(text)} }

// parse reads the arguments and the files that they name.
func parse(args []string, stdin io.Reader, stdout io.Writer) (c command, err error) {
	if len(args) == 0 {
		return c, misuse("a command is needed\n" + usage)
	}
	name, workspace := args[0], calc.Workspace(args[0])
	switch strings.TrimLeft(name, "-") {
	case "help", "h":
		fmt.Fprintln(stdout, usage)
		return c, flag.ErrHelp
	case "version":
		fmt.Fprintln(stdout, "rhoscope", calc.Version)
		return c, flag.ErrHelp
	}
	if name != "run" && !slices.Contains(calc.Workspaces(), workspace) {
		return c, misuse("there is no command “" + name + "”\n" + usage)
	}
	given := newArguments(name, &c)
	operands, err := given.parse(args[1:], stdout)
	slots := workspace.Slots()
	switch wanted := min(1, len(slots)); {
	case err != nil:
		return c, err
	case !slices.Contains([]string{"table", "csv", "json"}, c.format):
		return c, misuse("--format is table, csv or json")
	case c.counts && !c.link && c.save == "":
		return c, misuse("--counts goes with --link or --save")
	case name == "run" && len(operands) == 1:
		if c.request, err = readSaved(operands[0], stdin); err != nil {
			return c, err
		}
	case name == "run" || len(operands) != wanted && !(len(operands) == 0 && slots[0].Optional):
		takes := "one file or link"
		if name != "run" && wanted == 0 {
			takes = "no file"
		}
		return c, misuse(fmt.Sprintf("%s takes %s\n%s", name, takes, usage))
	default:
		if c.request.Workspace = workspace; len(operands) == 1 {
			given.files[slots[0].Name] = operands[0]
		}
	}
	if c.calibration != "" {
		if c.request, err = handedOver(c.calibration, c.request.Workspace, stdin); err != nil {
			return c, err
		}
	}
	return c, given.apply(&c.request, stdin)
}

// arguments collects what the flags say about the request.
type arguments struct {
	flags   *flag.FlagSet
	options map[string]string
	files   map[string]string // by input
	reads   []string
}

// newArguments defines a command's flags. run takes those of every workspace,
// to change the calibration that it opens.
func newArguments(name string, c *command) *arguments {
	a := &arguments{flags: flag.NewFlagSet(name, flag.ContinueOnError), options: map[string]string{}, files: map[string]string{}}
	f := a.flags
	f.SetOutput(io.Discard)
	f.StringVar(&c.format, "format", "table", "table, csv or json")
	f.BoolVar(&c.details, "details", false, "With --format table, also print the tables that the page keeps folded.")
	f.StringVar(&c.report, "report", "", "Also write the report to this HTML `file`.")
	f.StringVar(&c.workbook, "xlsx", "", "Also write the tables to this Excel `file`.")
	f.StringVar(&c.filing.Title, "title", "", "The `title` of those two.")
	f.StringVar(&c.filing.Author, "author", "", "Their `author`.")
	f.StringVar(&c.filing.Date, "date", "", "Their `date`, as it is to be printed. Without it they have none, so equal runs give equal files.")
	f.StringVar(&c.save, "save", "", "Also save the calibration to this JSON `file`.")
	f.BoolVar(&c.link, "link", false, "Print the link's fragment and compute nothing.")
	f.BoolVar(&c.counts, "counts", false, "With --link or --save, carry the counts made from rows of single loans, and none of the rows.")
	f.BoolVar(&c.strict, "strict", false, "Give no results, and exit with status 1, while the reader has a question open.")
	f.Func("read", "Override a guess of the reader: `[input.]key=value`, such as decimal=comma or column-3=defaults. An empty value removes the override. May be repeated.", func(v string) error {
		a.reads = append(a.reads, v)
		return nil
	})
	if slices.ContainsFunc(calc.Workspace(name).Slots(), func(s calc.Slot) bool { return s.Kept }) { // it takes calibrations
		f.StringVar(&c.calibration, "calibration", "",
			"Take the parameters and any macro series from the calibration in this saved `file` or link. Other flags win.")
	}
	for _, w := range calc.Workspaces() {
		if name != "run" && name != string(w) {
			continue
		}
		for i, slot := range w.Slots() {
			if i > 0 && f.Lookup(slot.Name) == nil {
				f.Func(slot.Name, slot.Label+", from this `file`. "+slot.Help, func(v string) error { a.files[slot.Name] = v; return nil })
			}
		}
		for _, o := range w.Options() {
			if f.Lookup(o.Key) == nil {
				a.defineOption(o, w.Options())
			}
		}
	}
	// These are common to all commands, and change nothing where they do not apply.
	for _, key := range []string{"method", "bootstrap", "level", "from", "to"} {
		if f.Lookup(key) == nil {
			f.String(key, "", "Has no effect on this command.")
		}
	}
	return a
}

func (a *arguments) defineOption(o calc.Option, all []calc.Option) {
	help, set := o.Label+". "+o.Help, func(v string) error { a.options[o.Key] = v; return nil }
	if o.Kind == calc.Switch {
		a.flags.BoolFunc(o.Key, help, set)
		return
	}
	var values []string
	for _, choice := range o.Choices {
		values = append(values, choice.Value)
	}
	if values != nil {
		help += " Values: " + strings.Join(values, ", ") + "."
	}
	if o.Default != "" {
		help += " Default: " + o.Default + "."
	}
	a.flags.Func(o.Key, help+implications(o, all), set)
}

// implications says which flags a value of the option stands for.
func implications(o calc.Option, all []calc.Option) (text string) {
	for _, choice := range o.Choices {
		var flags []string
		for _, other := range all {
			switch {
			case other.Implied.Option != o.Key || other.Implied.Is != choice.Value:
			case other.Kind == calc.Switch:
				flags = append(flags, "--"+other.Key+"="+other.Implied.Value)
			default:
				flags = append(flags, "--"+other.Key+" "+other.Implied.Value)
			}
		}
		if flags != nil {
			text += " --" + o.Key + " " + choice.Value + " implies " + strings.Join(flags, " ") + "."
		}
	}
	return text
}

// parse lets flags and operands come in any order.
func (a *arguments) parse(args []string, stdout io.Writer) (operands []string, err error) {
	for {
		if err := a.flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			fmt.Fprintf(stdout, "Flags of rhoscope %s:\n", a.flags.Name())
			a.flags.VisitAll(func(f *flag.Flag) {
				value, help := flag.UnquoteUsage(f)
				fmt.Fprintf(stdout, "  --%s %s\n        %s\n", f.Name, strings.ToUpper(value), help)
			})
			return nil, err
		} else if err != nil {
			return nil, misuse(err.Error() + "; see “rhoscope " + a.flags.Name() + " --help”")
		}
		if a.flags.NArg() == 0 {
			return operands, nil
		}
		operands, args = append(operands, a.flags.Arg(0)), a.flags.Args()[1:]
	}
}

func (a *arguments) apply(r *calc.Request, stdin io.Reader) error {
	if r.Options == nil {
		r.Options = map[string]string{}
	}
	if r.Inputs == nil {
		r.Inputs = map[string]calc.Input{}
	}
	maps.Copy(r.Options, a.options)
	for slot, path := range a.files {
		data, err := readFile(path, stdin, calc.MaxInputBytes)
		if err != nil {
			return err
		}
		name := filepath.Base(path)
		if path == "-" {
			name = "standard input"
		}
		if r.Inputs[slot], err = calc.FileInput(name, data); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	for _, read := range a.reads {
		key, value, assigned := strings.Cut(read, "=")
		slot, guess := splitKey(r.Workspace, key)
		in, known := r.Inputs[slot]
		if !assigned || !known {
			return misuse("--read takes [input.]key=value, for an input that is given")
		}
		if in.Overrides == nil {
			in.Overrides = map[string]string{}
		}
		in.Overrides[guess], r.Inputs[slot] = value, in
		if value == "" {
			delete(in.Overrides, guess)
		}
	}
	return nil
}

// readFile reads just enough past the limit for the caller to refuse the file.
func readFile(path string, stdin io.Reader, limit int64) ([]byte, error) {
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		stdin = file
	}
	return io.ReadAll(io.LimitReader(stdin, limit+1))
}

// readSaved takes a link, a saved file, or a file that holds a link.
func readSaved(operand string, stdin io.Reader) (calc.Request, error) {
	data, err := readFile(operand, stdin, 2*calc.MaxInputBytes)
	switch {
	case err != nil && (strings.Contains(operand, "#") || strings.HasPrefix(operand, "v1.")):
		return calc.ParseLink(operand)
	case err != nil:
		return calc.Request{}, err
	case strings.HasPrefix(strings.TrimLeft(string(data[:min(len(data), 64)]), "\ufeff \t\r\n"), "{"):
		return calc.ParseFile(data)
	}
	return calc.ParseLink(string(data))
}
