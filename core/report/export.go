package report

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Inert makes text safe for a spreadsheet, whichever separator it is opened with.
// What would start a formula gets an apostrophe, at the start of the text and after a
// semicolon or comma. Tabs, line breaks and other control characters become spaces.
func Inert(text string) string {
	var out strings.Builder
	for i, r := range text {
		if i == 0 && startsFormula(text) {
			out.WriteByte('\'')
		}
		if breaksCell(r) {
			r = ' '
		}
		out.WriteRune(r)
		// A comma and a space are prose, and a sign may well follow them.
		if (r == ';' || r == ',' && !strings.HasPrefix(text[i+1:], " ")) && startsFormula(text[i+1:]) {
			out.WriteByte('\'')
		}
	}
	return out.String()
}

func breaksCell(r rune) bool { return unicode.IsControl(r) || r == '\u2028' || r == '\u2029' }

func startsFormula(text string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(text, func(r rune) bool { return r == ' ' || r == '"' || breaksCell(r) }))
	return strings.ContainsRune("=+-@＝＋－＠", first)
}

// exported returns the rows, each marked as provisional while a question is open.
func (r *Report) exported() []Row {
	if r.Questions() == nil {
		return r.Rows
	}
	rows := slices.Clone(r.Rows)
	for i, row := range rows {
		rows[i].Note = strings.TrimSpace(Provisional + " " + row.Note)
	}
	return rows
}

func exact(v float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return ""
	}
	if v == 0 {
		return "0" // never −0
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// WriteCSV writes one row a number, as fractions at full precision.
func (r *Report) WriteCSV(w io.Writer) error {
	records := [][]string{{"quantity", "method", "group", "other", "period", "value", "se", "lower", "upper", "adjusted", "note"}}
	for _, row := range r.exported() {
		records = append(records, []string{row.Quantity, row.Method, Inert(row.Group), Inert(row.Other), Inert(row.Period),
			exact(row.Value), exact(row.SE), exact(row.Lower), exact(row.Upper), exact(row.Adjusted), Inert(row.Note)})
	}
	return csv.NewWriter(w).WriteAll(records)
}

// WriteJSON writes the rows, with null for what is undefined, the notes and the findings.
func (r *Report) WriteJSON(w io.Writer) error {
	type row struct {
		Quantity string   `json:"quantity"`
		Method   string   `json:"method"`
		Group    string   `json:"group"`
		Other    string   `json:"other"`
		Period   string   `json:"period"`
		Value    *float64 `json:"value"`
		SE       *float64 `json:"se"`
		Lower    *float64 `json:"lower"`
		Upper    *float64 `json:"upper"`
		Adjusted *float64 `json:"adjusted"`
		Note     string   `json:"note"`
	}
	number := func(v float64) *float64 {
		if exact(v) == "" {
			return nil
		}
		return &v
	}
	out := struct {
		Rows     []row     `json:"rows"`
		Notes    []string  `json:"notes"`
		Findings []Finding `json:"findings"`
	}{[]row{}, append([]string{}, r.AllNotes()...), append([]Finding{}, r.Findings...)}
	for _, x := range r.exported() {
		out.Rows = append(out.Rows, row{x.Quantity, x.Method, x.Group, x.Other, x.Period,
			number(x.Value), number(x.SE), number(x.Lower), number(x.Upper), number(x.Adjusted), x.Note})
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(out)
}

// AllNotes returns how each input was read, then every note and warning.
func (r *Report) AllNotes() (notes []string) {
	for _, reading := range r.Readings {
		if len(reading.Summary) > 0 {
			notes = append(notes, "Read "+reading.Input+" as "+strings.Join(reading.Summary, ", ")+".")
		}
		notes = append(notes, reading.Notes...)
	}
	notes = append(notes, r.Notes...)
	for _, section := range r.Sections {
		for _, block := range section.Blocks {
			if block.Warning {
				notes = append(notes, block.Text)
			}
		}
	}
	return notes
}

// WriteCSV writes the table with fractions at full precision, and its
// footnotes in a last column.
func (t *Table) WriteCSV(w io.Writer) error {
	noted := t.Noted()
	var header []string
	for _, title := range t.Columns {
		header = append(header, Inert(title))
	}
	if noted {
		header = append(header, "Notes")
	}
	records := [][]string{header}
	for _, row := range t.Rows {
		var record []string
		for _, cell := range row {
			if cell.Format == Text {
				record = append(record, Inert(cell.Text))
			} else {
				record = append(record, exact(cell.Value))
			}
		}
		if noted {
			record = append(record, Inert(RowNotes(row)))
		}
		records = append(records, record)
	}
	return csv.NewWriter(w).WriteAll(records)
}
