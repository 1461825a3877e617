package table

import (
	"github.com/rhoscope/rhoscope/core/calc/internal/read/grid"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/lex"
)

// What a reader needs of the packages below, so that it imports only this one.
type (
	// Row is one line that is not blank, with its cells trimmed.
	Row = grid.Row
	// Number is a cell read as a number.
	Number = lex.Number
	// Period is a day, month, quarter, year or plain index.
	Period = lex.Period
	// Unit is the length of a period.
	Unit = lex.Unit
	// Word is a run of letters or of digits.
	Word = lex.Word
	// Vocabulary is a set of folded words or phrases, separated by "|".
	Vocabulary = lex.Vocabulary

	kind = lex.Kind
)

// The units, finest first.
const (
	Day     = lex.Day
	Month   = lex.Month
	Quarter = lex.Quarter
	Year    = lex.Year
	Index   = lex.Index
)

const missing, value, word = lex.Blank, lex.Value, lex.Text

// Words splits a text into its words.
func Words(text string) []Word { return lex.Words(text) }

// Fold returns text in lower case and without accents.
func Fold(text string) string { return lex.Fold(text) }

// NameKey is the same for spellings of one name.
func NameKey(name string) string { return lex.NameKey(name) }

// IsMissing reports whether a cell is blank or a mark for a missing value.
func IsMissing(cell string) bool { return lex.IsMissing(cell) }

// IsNumber reports whether the cell is a number under either decimal mark.
func IsNumber(cell string) bool { return lex.IsNumber(cell) }

// ParseTyped reads a number typed into a form or on the command line.
func ParseTyped(text string, whole bool) (float64, bool) { return lex.ParseTyped(text, whole) }

// IsPeriod reports whether the cell is a calendar period in either date order.
func IsPeriod(cell string) bool { return lex.IsPeriod(cell) }

// ParsePeriod reads a calendar period. dayFirst settles dates like 01/02/2024.
func ParsePeriod(cell string, dayFirst bool) (Period, bool) { return lex.ParsePeriod(cell, dayFirst) }

// MonthNamed returns the month, from 1, that a word names, or 0.
func MonthNamed(word string) int { return lex.MonthNamed(word) }

func clean(cell string) string { return lex.Clean(cell) }
