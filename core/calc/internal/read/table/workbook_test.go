package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/xlsx/xlsxtest"
	"github.com/rhoscope/rhoscope/core/report"
)

// secondColumn reads the numbers in column B, below a header.
func secondColumn(t *table.Table) (string, error) {
	if len(t.Rows) < 2 {
		return "", t.Fault(t.Rows[0], -1, "no table")
	}
	t.DecideDecimal(t.Rows[1:], []int{1}, nil)
	var values []string
	for _, r := range t.Rows[1:] {
		n, err := t.Number(r, 1, "a number")
		if t.Bad(err) {
			continue
		} else if n.Percent {
			n.Value /= 100
		}
		values = append(values, fmt.Sprint(n.Value))
	}
	return strings.Join(values, " "), nil
}

// checkSource wants a result, and one finding with the phrase or, without a phrase, none.
func checkSource(t *testing.T, source table.Source, want, phrase string, show func(*table.Table) (string, error)) {
	t.Helper()
	got, reading, err := table.Read(source, show)
	if err != nil {
		got = err.Error()
	}
	said := slices.ContainsFunc(reading.Findings, func(f report.Finding) bool { return strings.Contains(f.Text, phrase) })
	if !strings.HasPrefix(got, want) || err == nil && got != want || said != (phrase != "") || len(reading.Findings) > 1 {
		t.Errorf("got %q, %+v\nwant %q, %q", got, reading.Findings, want, phrase)
	}
	readtest.CheckAnswers(t, source, show)
}

func override(setting string) map[string]string {
	key, value, _ := strings.Cut(setting, "=")
	return map[string]string{key: value}
}

func TestCellsOfASheet(t *testing.T) {
	const hideB = `<col min="2" max="2" hidden="1"/>`
	for _, c := range []struct{ rows, more, set, want, says string }{
		{rows: "a|1.234 / b|2.153", want: "1.234 2.153"},
		{rows: "a|1.234 / b|0.5", set: "decimal=comma", want: "1.234 0.5"},
		{rows: "a|1.234 / b|0,5 / c|'2.000 / d|0.01234p", want: "1.234 0.5 2000 0.01234"},
		{rows: "a|0.5 / b|'2.000", want: "0.5 2", says: "decimal mark"},
		{rows: "a|0.02p / b|0.03p / c|0.04", want: "0.02 0.03 0.04", says: "(B4)"},
		{rows: "a|= / b|2", want: "NaN 2", says: "1 formula with no saved value, read as missing (B2)"},
		{rows: "a|#DIV/0! / b|2", want: "NaN 2", says: "B2 #DIV/0!"},
		{rows: "a|1 / ~b|2", want: "1 2", says: "1 hidden or filtered row (3)"},
		{rows: "a|1 / ~b|2", set: "hidden-rows=left out", want: "1"},
		{rows: "a|1 / ~b|2", set: "hidden-rows=read", want: "1 2"},
		{rows: "a|1", more: hideB, want: "1", says: "1 hidden column (B)"},
		{rows: "a|1", more: hideB, set: "hidden-columns=left out", want: "NaN"},
		{rows: "a|7|1 / b||2", more: `<mergeCell ref="B2:B3"/>`, want: "7 7", says: "counts in each of them (B3)"},
	} {
		book := xlsxtest.Book(xlsxtest.Sheet{Name: "S", XML: xlsxtest.Rows("name|x / "+c.rows) + c.more})
		checkSource(t, table.Source{Workbook: book, Overrides: override(c.set)}, c.want, c.says, secondColumn)
	}
}

func TestChoiceOfSheet(t *testing.T) {
	// In sheets, ~ marks a hidden one, ! one with a bad cell, and Cover holds no table. Each has its position as its numbers.
	for _, c := range []struct{ sheets, taken, set, want, says string }{
		{sheets: "Cover A", want: "1 1 1"},
		{sheets: "~Old A", want: "1 1 1"},
		{sheets: "~Old A", set: "sheet=Old", want: "0 0 0"},
		{sheets: "~Old !A", want: "line 5"},
		{sheets: "Cover ~Old", want: "1 1 1", says: "which is hidden"},
		{sheets: "A B", want: "0 0 0", says: "“B” would fit too"},
		{sheets: "A Spreads", want: "1 1 1"},
		{sheets: "Matrix B", want: "1 1 1"},
		{sheets: "A B", taken: "A", want: "1 1 1"},
		{sheets: "A", taken: "A", want: "0 0 0"},
		{sheets: "!A B", want: "1 1 1", says: "“A” could not be read"},
		{sheets: "A !Spreads", want: "0 0 0", says: "“Spreads” could not be read"},
		{sheets: "A", set: "sheet=Z", want: "sheet cannot be “Z”"},
	} {
		var sheets []xlsxtest.Sheet
		for i, name := range strings.Fields(c.sheets) {
			rows := "name|x" + strings.Repeat(fmt.Sprint(" / a|", i), 3)
			if name == "Cover" {
				rows = "A report"
			} else if name[0] == '!' {
				rows += " / b|oops"
			}
			sheets = append(sheets, xlsxtest.Sheet{Name: strings.TrimLeft(name, "~!"), Hidden: name[0] == '~', XML: xlsxtest.Rows(rows)})
		}
		checkSource(t, table.Source{Workbook: xlsxtest.Book(sheets...), Overrides: override(c.set),
			Sheets: table.Sheets{Own: "spread*", Others: "matrix", Taken: []string{c.taken}}}, c.want, c.says, secondColumn)
	}
}

func TestEncodingCanBeChangedWithoutTheFile(t *testing.T) {
	firstCell := func(t *table.Table) (string, error) { return t.Rows[0].Cell(0), nil }
	for _, c := range []struct{ text, encoding, set, want, says string }{
		{text: "Häuser", encoding: "Windows-1252", want: "Häuser"},
		{text: "Przemys³", encoding: "Windows-1252", want: "Przemys³", says: "would be “Przemysł” in Windows-1250"},
		{text: "Áàíêè", encoding: "Windows-1252", set: "encoding=cp1251", want: "Банки"},
		{text: "能源", encoding: "GBK", set: "encoding=Windows-1252", want: "ÄÜÔ´"},
		{text: "Banks", set: "encoding=Big5", want: "Banks"},
		{text: "Häuser", encoding: "Windows-1252", set: "encoding=UTF-8", want: "the file is not valid UTF-8"},
		{text: "能源", encoding: "Windows-1252", set: "encoding=GBK", want: "the text is no longer as the file had it"},
		{text: "Häuser", encoding: "Windows-1252", set: "encoding=Morse", want: "encoding cannot be"},
	} {
		checkSource(t, table.Source{Text: c.text + ",1", Encoding: c.encoding, Overrides: override(c.set)}, c.want, c.says, firstCell)
	}
}
