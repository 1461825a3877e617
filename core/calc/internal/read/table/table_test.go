package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"
)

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
