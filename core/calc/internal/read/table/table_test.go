package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		cell    string
		decimal byte
		want    float64 // NaN for a refusal
	}{
		{"1,234.5", '.', 1234.5}, {"1.234,5", ',', 1234.5}, {"1'234'567", '.', 1234567},
		{"1 234,5", ',', 1234.5}, {"12,34,567", '.', 1234567},
		{"−2,5 %", ',', -2.5}, {"(3.5)", '.', -3.5}, {"1.5E-3", ',', 0.0015}, {".5", '.', 0.5},
		{"402.0", ',', 402}, {"$1,000", '.', 1000}, {"+7", '.', 7},
		{"1,23", '.', math.NaN()}, {"0,323", '.', math.NaN()}, {"1.2.3", '.', math.NaN()}, {"1e999", '.', math.NaN()},
		{"0x10", '.', math.NaN()}, {"1_000", '.', math.NaN()}, {"Inf", '.', math.NaN()},
	} {
		if n, ok := parseNumber(c.cell, c.decimal); ok == math.IsNaN(c.want) || ok && n.Value != c.want {
			t.Errorf("%q with %c: got %v, %v; want %v", c.cell, c.decimal, n.Value, ok, c.want)
		}
	}
}

func TestPeriods(t *testing.T) {
	for want, cells := range map[string][]string{
		"2008":    {"2008", "FY2008", "FY 08", "2008.0", "X2008", "2008-2009"},
		"2008Q3":  {"2008Q3", "Q3 2008", "2008-Q3", "3Q08", "q3/2008", "T3 2008", "2008H2"},
		"2008-09": {"2008-09", "Sep 2008", "09/2008", "200809", "2008M09", "Sep-08", "septiembre de 2008"},
		"2008-09-30": {"2008-09-30", "30.09.2008", "30/9/08", "30-Sep-08", "20080930", "39721",
			"2008/09/30 00:00:00", "2008-09-30T23:59:59Z", "September 30, 2008", "30th Sept 2008", "Tue, 30 Sep 2008"},
		"": {"30/02/2008", "2008Q5", "1234", "12.5", "Q3", "2008.5", "soon"},
	} {
		for _, cell := range cells {
			if p, ok := ParsePeriod(cell, true); ok != (want != "") || ok && p.String() != want {
				t.Errorf("%q: got %v, %v; want %q", cell, p, ok, want)
			}
		}
	}
}

func TestDateOrderIsDecidedForTheColumn(t *testing.T) {
	for column, want := range map[string]string{
		"01/02/2020 13/02/2020":                       "[2020-02-01 2020-02-13]",
		"01/02/2020 01/13/2020":                       "[2020-01-02 2020-01-13]",
		"01/11/2019 01/12/2019 01/01/2020 01/02/2020": "[2019-11-01 2019-12-01 2020-01-01 2020-02-01]",
		"01/01/2020 04/01/2020 07/01/2020":            "[2020-01-01 2020-04-01 2020-07-01]",
		"13/02/2020 02/13/2020":                       "line 2",
	} {
		got, _, err := Read(Source{Text: strings.ReplaceAll(column, " ", "\n")}, func(t *Table) ([]Period, error) {
			return t.Periods(t.Rows, 0)
		})
		if fmt.Sprint(got) != want &&
			(err == nil || !strings.HasPrefix(want, "line") || !strings.Contains(err.Error(), "in one order throughout")) {
			t.Errorf("%s: got %v, %v; want %s", column, got, err, want)
		}
	}
}

func TestEncodings(t *testing.T) {
	const text = "Ausfälle;€\r\n1;2"
	var little, big []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		little, big = append(little, byte(unit), byte(unit>>8)), append(big, byte(unit>>8), byte(unit))
	}
	for _, data := range []string{
		text, "\ufeff" + text, "Ausf\xe4lle;\x80\r\n1;2", "\xff\xfe" + string(little), string(little), "\xfe\xff" + string(big),
	} {
		if got, _, err := Decode([]byte(data)); got != text {
			t.Errorf("%q: got %q, %v", data, got, err)
		}
	}
	for data, want := range map[string]string{"\xd0\xcf\x11\xe0": ".xls", "\xc1\xe0\xed\xea\xe8,1": "encoding", "ää\nöö\xff": "line 2"} {
		if _, _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func workbook(sheet, sharedStrings string) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"xl/workbook.xml": `<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">` +
			`<sheets><sheet name="Data" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/styles.xml":              `<styleSheet/>`, "xl/sharedStrings.xml": sharedStrings, "xl/worksheets/sheet1.xml": sheet,
	} {
		part, _ := archive.Create(name)
		part.Write([]byte(content))
	}
	archive.Close()
	return file.Bytes()
}

func TestWorkbooks(t *testing.T) {
	sheet := func(cells string) string {
		return `<worksheet><sheetData><row r="2">` + cells + `</row></sheetData></worksheet>`
	}
	const shared = `<sst count="1"><si><t>Oil</t></si></sst>`
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"cells":  {workbook(sheet(`<c r="A2" t="s"><v>0</v></c><c r="C2"><v>1.234</v></c>`), shared), "[{2 [Oil  1.2340]}]"},
		"a bomb": {workbook(sheet(strings.Repeat(" ", MaxBytes)), shared), "limit of 50 MB"},
		"a wide grid": {workbook(`<worksheet>`+strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 1000)+`</worksheet>`, shared),
			"limit of 10,000,000 cells"},
		"a cut sheet":    {workbook(sheet(`<c r="A2"><v>1</v></c>`)[:56], shared), "not a readable"},
		"a bad index":    {workbook(sheet(`<c r="A2" t="s"><v>-1</v></c>`), shared), "not a readable"},
		"a huge count":   {workbook(sheet(""), `<sst count="99999999999"/>`), "not a readable"},
		"a broken index": {[]byte("PK\x03\x04 and nothing else"), "not a readable"},
	} {
		rows, _, err := Read(Source{Workbook: c.data}, func(t *Table) ([]Row, error) { return t.Rows, nil })
		if got := fmt.Sprint(rows, err); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %.200s, want %s", name, got, c.want)
		}
	}
}

// Whatever strconv reads as a plain decimal must be read the same, and nothing
// may be read as NaN or infinity.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1,234.5", "-0.5e3", "(1 000,5%)", "12-", "1'2", "0.1234567890123456"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		n, ok := parseNumber(cell, '.')
		want, err := strconv.ParseFloat(cell, 64)
		if ok && (math.IsNaN(n.Value) || math.IsInf(n.Value, 0) || err == nil && n.Value != want) {
			t.Errorf("%q read as %v", cell, n.Value)
		}
		parseNumber(cell, ',')
		ParseTyped(cell, false)
	})
}

// A period's own name must read back as that period.
func FuzzPeriod(f *testing.F) {
	for _, seed := range []string{"2008", "Q3 2008", "30-Sep-20", "39721", "1/2/03 4:05", "2008/09", "3Q08"} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, cell string, dayFirst bool) {
		if p, ok := ParsePeriod(cell, dayFirst); ok {
			if back, _ := ParsePeriod(p.String(), dayFirst); back != p {
				t.Errorf("%q is %v, which reads back as %v", cell, p, back)
			}
		}
	})
}

func TestHeadedSaysWhetherAHeaderWasFound(t *testing.T) {
	for text, want := range map[string]bool{"year,n\n2001,5\n2002,7": true, "2001,5\n2002,7": false, ",2001,2002,2003\nn,5,7,9": true} {
		got, _, err := Read(Source{Text: text}, func(t *Table) (bool, error) {
			_, err := t.Frame(false)
			return t.Headed(), err
		})
		if got != want || err != nil {
			t.Errorf("%q: got %t, %v", text, got, err)
		}
	}
}
