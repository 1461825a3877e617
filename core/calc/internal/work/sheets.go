package work

import (
	"bytes"
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// withSheets tells a workbook what it is being read for, and which of its sheets other inputs use.
func (w *Work) withSheets(in Input, source table.Source) table.Source {
	if source.Workbook == nil {
		return source
	}
	var words, taken []string
	for _, other := range w.setup.Inputs {
		if other.Slot.Name == in.Slot.Name {
			continue
		}
		if other.SheetWords != "" {
			words = append(words, string(other.SheetWords))
		}
		if bytes.Equal(other.Source.Workbook, source.Workbook) {
			taken = append(taken, w.sheetOf(other))
		}
	}
	source.Sheets = table.Sheets{Own: in.SheetWords, Others: table.Vocabulary(strings.Join(words, "|")), Taken: taken}
	return source
}

// sheetOf returns the sheet that an input was read from or is set to, if any.
func (w *Work) sheetOf(in Input) string {
	if reading := w.reading(in.Slot.Name); reading != nil {
		for _, guess := range reading.Guesses {
			if guess.Key == table.SheetKey {
				return guess.Value
			}
		}
	}
	return in.Source.Overrides[table.SheetKey]
}

func (w *Work) reading(name string) *report.Reading {
	if at := slices.IndexFunc(w.readings, func(r report.Reading) bool { return r.Input == name }); at >= 0 {
		return &w.readings[at]
	}
	return nil
}

// offerSheet offers the first sheet of the main workbook that has the standing,
// is free and fits. An input that the user filled, or that has an offer, gets none.
func (w *Work) offerSheet(in Input, standing table.Standing, fits func(table.Source) bool) {
	main := w.setup.Inputs[0]
	reading := w.reading(main.Slot.Name)
	if main.Source.Workbook == nil || reading == nil || w.Given(in.Slot.Name) && !in.MadeUp {
		return
	}
	source := w.withSheets(in, table.Source{Workbook: main.Source.Workbook})
	for _, sheet := range table.SheetsOf(source, standing) {
		source.Overrides = map[string]string{table.SheetKey: sheet}
		clashes := func(o report.Offer) bool { return o.Sheet == sheet || o.Sheet != "" && o.Input == in.Slot.Name }
		if !slices.ContainsFunc(reading.Offers, clashes) && fits(source) {
			label := "Use sheet " + table.Quote(sheet) + " as " + table.Quote(in.Slot.Label)
			reading.Offers = append(reading.Offers, report.Offer{Label: label, Input: in.Slot.Name, Sheet: sheet})
		}
	}
}

// offerNamedSheets offers the main workbook's sheets to the inputs that they are named like.
func (w *Work) offerNamedSheets() {
	for _, standing := range []table.Standing{table.Named, table.AlsoNamed} {
		for _, in := range w.setup.Inputs[1:] {
			w.offerSheet(in, standing, func(table.Source) bool { return true })
		}
	}
}

// Seek offers a sheet of the main workbook that interpret accepts, whatever its
// name. It is for an input that is needed, and does nothing if the user filled that.
func Seek[T any](w *Work, name string, interpret func(*table.Table) (T, error)) {
	w.offerSheet(w.input(name), table.Unnamed, func(source table.Source) bool {
		_, _, err := table.Read(source, interpret)
		return err == nil
	})
}
