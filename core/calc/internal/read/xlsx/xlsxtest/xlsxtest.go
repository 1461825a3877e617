// Package xlsxtest writes small workbooks for tests.
package xlsxtest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Sheet is a worksheet, with the XML inside its root element.
type Sheet struct {
	Name, XML string
	Hidden    bool
}

// Parts returns the parts of a workbook, by name. Cell style 1 is a percentage, and 2 a date.
func Parts(sheets ...Sheet) map[string]string {
	parts := map[string]string{
		"xl/styles.xml":        `<styleSheet><cellXfs><xf/><xf numFmtId="10"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
		"xl/sharedStrings.xml": `<sst><si><t>Oil</t></si></sst>`,
	}
	var list, relations string
	for i, s := range sheets {
		state := "visible"
		if s.Hidden {
			state = "hidden"
		}
		list += fmt.Sprintf(`<sheet name="%s" state="%s" r:id="r%d"/>`, html.EscapeString(s.Name), state, i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Target="worksheets/sheet%d.xml"/>`, i, i+1)
		parts[fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)] = "<worksheet>" + s.XML + "</worksheet>"
	}
	parts["xl/workbook.xml"] = "<workbook><sheets>" + list + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>"
	return parts
}

// Zip packs parts.
func Zip(parts map[string]string) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, _ := archive.Create(name) // into memory: it cannot fail
		part.Write([]byte(parts[name]))
	}
	archive.Close()
	return file.Bytes()
}

// Book returns a workbook's file.
func Book(sheets ...Sheet) []byte { return Zip(Parts(sheets...)) }

// Rows returns the XML of a table that has " / " between rows and "|" between
// cells. A row that starts with ~ is hidden. 0.02p is a number formatted as
// percent, '1.5 is text, = is a formula with no saved value, and #REF! an error.
func Rows(table string) string {
	var xml strings.Builder
	for row := range strings.SplitSeq(table, " / ") {
		row, hidden := strings.CutPrefix(row, "~")
		fmt.Fprintf(&xml, `<row hidden="%t">`, hidden)
		for text := range strings.SplitSeq(row, "|") {
			xml.WriteString(cell(text))
		}
		xml.WriteString("</row>")
	}
	return "<sheetData>" + xml.String() + "</sheetData>"
}

func cell(text string) string {
	number, percent := strings.CutSuffix(text, "p")
	_, err := strconv.ParseFloat(number, 64)
	switch {
	case err == nil && percent:
		return `<c s="1"><v>` + number + "</v></c>"
	case err == nil:
		return "<c><v>" + number + "</v></c>"
	case text == "=":
		return "<c><f>1+1</f><v/></c>"
	case strings.HasPrefix(text, "#"):
		return `<c t="e"><v>` + text + "</v></c>"
	}
	return `<c t="inlineStr"><is><t>` + html.EscapeString(strings.TrimPrefix(text, "'")) + "</t></is></c>"
}
