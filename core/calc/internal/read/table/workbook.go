package table

import (
	"cmp"
	"errors"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/xlsx"
	"github.com/rhoscope/rhoscope/core/report"
)

// SheetKey is the key of the guess at a workbook's sheet.
const SheetKey = "sheet"

// Sheets is what helps to choose among a workbook's sheets.
type Sheets struct {
	Own    Vocabulary // words in the name of a sheet that is meant for this input
	Others Vocabulary // and for the other inputs of its workspace
	Taken  []string   // the sheets that those use
}

// Standing is a sheet's claim to be an input, before its cells are seen.
type Standing int

// The standings, best first.
const (
	Named     Standing = iota
	AlsoNamed          // like another input too
	Unnamed
	foreign // named like another input only
	taken
	hidden
)

func (s Sheets) standing(sheet xlsx.Sheet) Standing {
	own, others := s.Own != "" && s.Own.In(sheet.Name), s.Others != "" && s.Others.In(sheet.Name)
	switch {
	case sheet.Hidden:
		return hidden
	case slices.Contains(s.Taken, sheet.Name):
		return taken
	case own && others:
		return AlsoNamed
	case own:
		return Named
	case others:
		return foreign
	}
	return Unnamed
}

// SheetsOf lists the sheets of a source's workbook that have the given standing.
func SheetsOf(src Source, standing Standing) (names []string) {
	book, err := xlsx.Open(src.Workbook)
	if err != nil {
		return nil
	}
	for _, sheet := range book.Sheets {
		if src.Sheets.standing(sheet) == standing {
			names = append(names, sheet.Name)
		}
	}
	return names
}

// trial is the outcome of reading one sheet.
type trial struct {
	index    int
	name     string
	standing Standing
	dataRows int // with several cells, of which one is a value
	table    *Table
	err      error
}

// tabular reports whether the sheet holds a table at all, as a cover does not.
func (t trial) tabular() bool { return t.dataRows >= 3 }

// readWorkbook reads the chosen sheet, or else the one of best standing that
// interpret accepts. The last call of interpret is on that sheet.
func readWorkbook[T any](src Source, interpret func(*Table) (T, error)) (value T, reading report.Reading, err error) {
	book, err := xlsx.Open(src.Workbook)
	if err != nil {
		return value, reading, workbookError(err)
	}
	var names []string
	var trials []trial
	for i, sheet := range book.Sheets {
		names, trials = append(names, sheet.Name), append(trials, trial{index: i, name: sheet.Name, standing: src.Sheets.standing(sheet)})
	}
	last := -1
	try := func(s *trial) {
		last = s.index
		value, s.table, s.err = attempt(src, interpret, func(t *Table) (err error) {
			t.Say("sheet " + Quote(t.Guess(SheetKey, "Sheet", s.name, names...)))
			if t.refusal != nil {
				return t.refusal
			}
			s.dataRows, err = t.readSheet(book, s.index)
			return workbookError(err)
		})
		s.table = &Table{Reading: s.table.Reading, overrides: src.Overrides} // without its cells, which may be many
	}
	if chosen := src.Overrides[SheetKey]; chosen != "" {
		s := &trials[max(0, slices.Index(names, chosen))]
		try(s)
		return value, *s.table.Reading, s.err
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(a.standing, b.standing) })
	best, tried := -1, 0
	for ; tried < len(trials) && worthTrying(trials[tried], trials[:tried], best); tried++ {
		try(&trials[tried])
		if best < 0 && trials[tried].err == nil {
			best = tried
		}
	}
	if best < 0 {
		var none T
		s := closest(trials[:tried])
		return none, *s.table.Reading, s.err
	}
	s := &trials[best]
	if last != s.index {
		try(s)
	}
	s.askAmong(trials[:tried])
	return value, *s.table.Reading, s.err
}

// worthTrying reports whether a sheet could be the input, or a rival of the best so far (−1 for none).
// A hidden one is a last resort, where no visible sheet holds a table.
func worthTrying(next trial, tried []trial, best int) bool {
	if best >= 0 {
		return next.standing == tried[best].standing
	}
	return next.standing != hidden || !slices.ContainsFunc(tried, func(s trial) bool { return s.standing != hidden && s.tabular() })
}

// closest returns the refused sheet that was most likely meant.
func closest(refused []trial) trial {
	best := refused[0]
	for _, s := range refused[1:] {
		if s.standing != hidden && s.dataRows > best.dataRows && (s.standing == best.standing || !best.tabular()) {
			best = s
		}
	}
	return best
}

// askAmong raises a question if another sheet fits as well as this one, or
// looks meant for the input and was refused.
func (s *trial) askAmong(trials []trial) {
	answers := []Answer{Set("Sheet "+Quote(s.name), SheetKey, s.name)}
	var fitting, faulty []string
	for _, other := range trials {
		meant := other.standing < Unnamed || other.table.Reading.BadCount > 0 || other.standing <= Unnamed && s.standing > Unnamed
		switch {
		case other.index == s.index:
			continue
		case other.err == nil:
			fitting = append(fitting, Quote(other.name))
		case other.tabular() && meant:
			faulty = append(faulty, Quote(other.name))
		default:
			continue
		}
		if len(answers) < 12 {
			answers = append(answers, Set("Sheet "+Quote(other.name), SheetKey, other.name))
		}
	}
	text := "Which sheet is meant? " + Quote(s.name) + " was read"
	if s.standing == hidden {
		text += ", which is hidden, since no visible sheet holds a table"
	}
	if fitting != nil {
		text += "; " + List(fitting) + " would fit too"
	}
	if faulty != nil {
		text += "; " + List(faulty) + " could not be read, and choosing it shows why"
	}
	if len(answers) > 1 || s.standing == hidden {
		s.table.Ask(text+".", answers...)
	}
}

func workbookError(err error) error {
	if limit, ok := errors.AsType[xlsx.LimitError](err); ok {
		return overLimit(string(limit))
	}
	return err
}

func overLimit(message string) error {
	return &report.Problem{Message: message, Cause: report.OverLimit}
}
