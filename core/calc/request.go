// Package calc turns a Request into a Report. A Request is all that a result
// depends on: it is the share link, the saved file, the message to a worker and
// the command line's arguments.
package calc

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/analysis"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Version is the release of Rhoscope.
const Version = "1.0.0"

// MaxInputBytes limits the inputs of a request, also after unpacking.
const MaxInputBytes = table.MaxBytes

// Workspace is a kind of calculation: a tab of the page, and a command.
type Workspace string

// The workspaces.
const (
	Defaults   Workspace = analysis.Defaults
	Migrations Workspace = analysis.Migrations
	Returns    Workspace = analysis.Returns
	Stress     Workspace = analysis.Stress
	Study      Workspace = analysis.Study
)

// Workspaces lists them in the order of the page's tabs.
func Workspaces() []Workspace { return []Workspace{Defaults, Migrations, Returns, Stress, Study} }

// Request is one calculation.
type Request struct {
	Workspace Workspace        `json:"workspace"`
	Inputs    map[string]Input `json:"inputs,omitempty"` // by Slot.Name
	// Options holds values as typed, by Option.Key. One that is absent or empty has its default.
	Options map[string]string `json:"options,omitempty"`
}

// Input is one table as the user gave it.
type Input struct {
	Name     string `json:"name,omitempty"` // of the file
	Text     string `json:"text,omitempty"`
	Encoding string `json:"encoding,omitempty"` // that Text was decoded from, if not UTF-8
	Workbook []byte `json:"workbook,omitempty"` // an .xlsx file, in place of Text
	// Overrides replaces the reader's guesses, by report.Guess.Key.
	Overrides map[string]string `json:"overrides,omitempty"`
}

// FileInput makes an input of a file's bytes: a workbook, or text in UTF-8,
// UTF-16 or Windows-1252.
func FileInput(name string, data []byte) (Input, error) {
	if len(data) > MaxInputBytes {
		return Input{}, table.ErrTooLarge
	}
	if table.IsWorkbook(data) {
		return Input{Name: name, Workbook: data}, nil
	}
	text, encoding, err := table.Decode(data)
	return Input{Name: name, Text: text, Encoding: encoding}, err
}

// Size is the number of bytes in the request's inputs.
func (r Request) Size() (bytes int) {
	for _, in := range r.Inputs {
		bytes += len(in.Text) + len(in.Workbook)
	}
	return bytes
}

// Slot describes one input of a workspace.
type Slot struct {
	Name, Label, Help string
}

// Slots lists the workspace's inputs. The first is its main one.
func (w Workspace) Slots() []Slot {
	macro := Slot{analysis.InputMacro, "Macro series", "Dates and values, such as real GDP. It adds loadings and a macro stress."}
	return map[Workspace][]Slot{
		Defaults:   {{analysis.InputData, "Default counts or rates", "Obligors and defaults by period and group, or default rates."}, macro},
		Migrations: {{analysis.InputData, "Migration counts or rating histories", "Count matrices by period and sector, or each obligor's rating actions."}, macro},
		Returns: {
			{analysis.InputData, "Prices or returns", "A column a firm, or rows of date, ticker and close."},
			{analysis.InputSectors, "Sectors", "Each firm's sector and perhaps a bucket, such as its rating."},
			{analysis.InputIndex, "Index", "One index, or one for each sector, for the regression method and β-mapped VaR."},
			{analysis.InputHoldings, "Holdings", "Each firm's amount or weight, for value at risk. Without it weights are equal."},
		},
		Stress: {
			{analysis.InputPortfolio, "Portfolio", "Rated bonds, or default-only loans."},
			{analysis.InputParameters, "Sector parameters", "Each sector's ρ, and perhaps its adjusted and upper ρ and its macro loading."},
			{analysis.InputGamma, "γ matrix", "Correlations between the sectors' factors. Without it one γ serves all pairs."},
			{analysis.InputMatrix, "Transition matrix", "One-year probabilities or counts, for all sectors or by sector. Needed for bonds."},
			{analysis.InputSpreads, "Spreads", "A credit spread for each rating. Needed for bonds."},
		},
	}[w]
}
