package xlsx

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/xlsx/xlsxtest"
)

const (
	sheetPart, workbookPart = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
	stringsPart, stylesPart = "xl/sharedStrings.xml", "xl/styles.xml"
)

func firstSheet(parts map[string]string) (Grid, error) {
	book, err := Open(xlsxtest.Zip(parts))
	if err != nil {
		return Grid{}, err
	}
	return book.Read(0)
}

func show(g Grid) string {
	var rows []string
	for _, row := range g.Rows {
		var cells []string
		for _, cell := range row.Cells {
			if cell.Kind == Unsaved {
				cell.Text = "="
			}
			cells = append(cells, cell.Text)
		}
		rows = append(rows, fmt.Sprint(row.Line, ":", strings.Join(cells, "|")))
	}
	return strings.Join(rows, " / ")
}

func TestFormats(t *testing.T) {
	for _, c := range []struct {
		code  string
		value float64
		want  string
	}{
		{"0.00%", 0.02, "2%"}, {"0%", 0.07, "7%"}, {"0.0%;[Red]-0.0%", -0.0123456789, "-1.23456789%"}, {"0.00\\ %", 1.5, "150%"},
		{`0.00"%"`, 2, "2%"}, {`0.0\%`, 0.5, "0.5%"}, {`0.0_%`, 0.5, "0.5"}, {`0" bps"`, 150, "1.5%"}, {`[=0]"-";0.0%`, 0.1, "10%"},
		{`_-* #,##0\ _C_H_F_-;\-* #,##0\ _C_H_F_-`, 2000, "2000"}, {`#,##0 "days"`, 45000, "45000"},
		{`[$USD-409] #,##0.00`, 1.234, "1.234"},
		{`#,##0.0,,"M"`, 1234567, "1234567"}, {"0.00E+00", 1e-7, "0.0000001"}, {"General", 0.1, "0.1"}, {"[Red]General", 5, "5"},
		{"@", 5, "5"},
		{"dd/mm/yyyy", 39721, "2008-09-30"}, {"[$-F800]dddd\\,\\ mmmm\\ dd", 39721, "2008-09-30"}, {`yyyy"年"m"月"`, 39721, "2008-09-30"},
		{"yyyy-mm-dd hh:mm:ss.000", 39721.75, "2008-09-30 18:00:00"}, {"mmm", 39721.99999999999, "2008-10-01"}, {"h:mm", 0.5, "12:00:00"},
		{"d-mmm-yy", 59, "1900-02-28"}, {"d-mmm-yy", 61, "1900-03-01"}, {"d-mmm-yy", 0, ""}, {"d-mmm-yy", 20080930, "20080930"},
	} {
		if got := parseFormat(c.code).cell(c.value, false).Text; got != c.want {
			t.Errorf("%v as %s: got %q, want %q", c.value, c.code, got, c.want)
		}
	}
}

type change struct{ part, old, new string }

var sheets = map[string]struct {
	xml    string
	change change
	want   string
}{
	"references": {xml: `<row r="2"><c r="C2"><v>3</v></c><c r="A2" t="s"><v>0</v></c></row>`, want: "2:Oil||3"},
	"none":       {xml: `<row/><row><c/><c><v>1</v></c></row><row><c r="B7"><v>2</v></c><c><v>3</v></c></row>`, want: "2:|1 / 7:|2|3"},
	"kinds": {xml: `<row><c t="b"><v>1</v></c><c t="e" s="2"><v>#N/A</v></c><c t="d"><v>2008-09-30T00:00:00Z</v></c>` +
		`<c s="1"><v>3.6999999999999998E-2</v></c></row>`, want: "1:TRUE|#N/A|2008-09-30|3.7%"},
	"prefixes": {xml: `<x:row xmlns:x="http://purl.oclc.org/ooxml/spreadsheetml/main"><x:c><x:v>1</x:v></x:c></x:row>`, want: "1:1"},
	"rich text": {xml: `<row><c t="s"><v>0</v></c></row>`, want: "1:銀行 A\r",
		change: change{part: stringsPart, old: "<t>Oil</t>", new: `<r><t>銀行</t></r><r><t> A_x000D_</t></r><rPh><t>ギンコウ</t></rPh>`}},
	"1904": {xml: `<row><c s="2"><v>38259</v></c></row>`, want: "1:2008-09-30",
		change: change{part: workbookPart, old: "<sheets>", new: `<workbookPr date1904="true"/><sheets>`}},
	"conditional format": {xml: `<row><c s="1"><v>0.5</v></c></row>`, want: "1:50%",
		change: change{part: stylesPart, old: "</cellXfs>",
			new: `</cellXfs><dxfs><dxf><numFmt numFmtId="10" formatCode="yy"/></dxf></dxfs>`}},
	"formulas": {xml: `<row><c><f>A</f></c><c t="str"><f>A</f><v/></c><c><f>A</f><v>0</v></c></row>`, want: "1:=||0"},
	"placeholders": {xml: `<row><c><v>0</v></c><c><f>A</f><v>0</v></c></row>`, want: "1:0|=",
		change: change{part: workbookPart, old: "</sheets>", new: `</sheets><calcPr fullCalcOnLoad="1"/>`}},
	"merged": {xml: xlsxtest.Rows("g|A|stale / |n|d / x|1|2 / |3|4") +
		`<mergeCell ref="A1:A2"/><mergeCell ref="B1:C1"/><mergeCell ref="A3:A9"/>`,
		want: "1:g|A| / 2:|n|d / 3:x|1|2 / 4:x|3|4"},
	"a control": {xml: xlsxtest.Rows("1") + `<controls><from><row>4</row></from></controls>`, want: "1:1"},
}

func TestCellsMeanWhatIsShown(t *testing.T) {
	for name, c := range sheets {
		parts := xlsxtest.Parts(xlsxtest.Sheet{XML: c.xml})
		parts["customXml/item1.xml"] = "\xff\xfe<\x00 as Power Query leaves it"
		if c.change.part != "" {
			parts[c.change.part] = strings.Replace(parts[c.change.part], c.change.old, c.change.new, 1)
		}
		if grid, err := firstSheet(parts); err != nil || show(grid) != c.want {
			t.Errorf("%s: got %q, %v; want %q", name, show(grid), err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for name, c := range map[string]struct {
		xml  string
		want error
	}{
		"a bomb":      {strings.Repeat(" ", MaxBytes), errUnpacked},
		"a wide grid": {strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 700), errCells},
		"many merges": {`<row><c><v>1</v></c><c r="XFD1"><v>1</v></c></row>` +
			strings.Repeat(`<mergeCell ref="A1:XFD1"/>`, 700), errCells},
		"a cut sheet":  {`<row><c><v>1</v>`, ErrUnreadable},
		"a bad index":  {`<row><c t="s"><v>-1</v></c></row>`, ErrUnreadable},
		"deep nesting": {strings.Repeat("<a>", 300) + strings.Repeat("</a>", 300), ErrUnreadable},
	} {
		if _, err := firstSheet(xlsxtest.Parts(xlsxtest.Sheet{XML: c.xml})); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
	if _, err := Open([]byte("PK\x03\x04 and nothing else")); err != ErrUnreadable {
		t.Errorf("a broken archive: got %v", err)
	}
}

func TestColumnNamesReadBack(t *testing.T) {
	for c := range maxColumns {
		if p, ok := parsePlace(ColumnName(c) + "7"); !ok || p != (place{line: 7, column: c}) {
			t.Fatalf("column %d is %s, which reads as %v", c, ColumnName(c), p)
		}
	}
}

// No XML in a sound archive may cause a panic, or rows out of order.
func FuzzWorkbook(f *testing.F) {
	for _, c := range sheets {
		parts := xlsxtest.Parts(xlsxtest.Sheet{XML: `<col min="1" max="2" hidden="1"/>` + c.xml})
		parts[c.change.part] = strings.Replace(parts[c.change.part], c.change.old, c.change.new, 1)
		styles := strings.Replace(parts[stylesPart], "<cellXfs>",
			`<numFmts><numFmt numFmtId="14" formatCode="[Red]d\.m;0%"/></numFmts><cellXfs>`, 1)
		f.Add(parts[sheetPart], parts[workbookPart], parts[stringsPart], styles)
	}
	f.Fuzz(func(t *testing.T, sheet, workbook, shared, styles string) {
		parts := xlsxtest.Parts(xlsxtest.Sheet{})
		parts[sheetPart], parts[workbookPart], parts[stringsPart], parts[stylesPart] = sheet, workbook, shared, styles
		grid, _ := firstSheet(parts)
		for i, row := range grid.Rows {
			if len(row.Cells) == 0 || i > 0 && row.Line < grid.Rows[i-1].Line {
				t.Fatalf("got %s", show(grid))
			}
		}
	})
}

func FuzzArchive(f *testing.F) {
	f.Add(xlsxtest.Book(xlsxtest.Sheet{XML: xlsxtest.Rows("a|1")}))
	f.Fuzz(func(t *testing.T, data []byte) {
		if book, err := Open(data); err == nil {
			book.Read(0)
		}
	})
}

func BenchmarkSheet(b *testing.B) {
	parts := xlsxtest.Parts(xlsxtest.Sheet{XML: xlsxtest.Rows(strings.Repeat("2008|Energy|1500|0.0123p / ", 50_000))})
	data := xlsxtest.Zip(parts)
	b.SetBytes(int64(len(parts[sheetPart])))
	for b.Loop() {
		book, _ := Open(data)
		book.Read(0)
	}
}
