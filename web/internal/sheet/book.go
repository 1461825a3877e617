package sheet

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
)

const (
	mainSpace     = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	relationSpace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	packageSpace  = "http://schemas.openxmlformats.org/package/2006/"
	contentType   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// MediaType is that of the file.
const MediaType = contentType + "sheet"

// Book returns the workbook's file. Equal sheets give equal bytes.
func Book(sheets []*Sheet) []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	add := func(name string, xml ...string) {
		part, _ := archive.Create(name) // into memory: it cannot fail
		io.WriteString(part, `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`+"\n")
		for _, piece := range xml {
			io.WriteString(part, piece)
		}
	}
	relation := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, relationSpace, kind, target)
	}
	override := func(part, kind string) string {
		return fmt.Sprintf(`<Override PartName="/xl/%s" ContentType="%s%s+xml"/>`, part, contentType, kind)
	}
	list, relations := "", relation("styles", "styles", "styles.xml")
	types := override("workbook.xml", "sheet.main") + override("styles.xml", "styles")
	for i, name := range names(sheets) {
		id := "sheet" + strconv.Itoa(i+1)
		list += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="%s"/>`, escape(name), i+1, id)
		relations, types = relations+relation(id, "worksheet", "worksheets/"+id+".xml"), types+override("worksheets/"+id+".xml",
			"worksheet")
	}
	const relationships = `<Relationships xmlns="` + packageSpace + `relationships">`
	add("[Content_Types].xml", `<Types xmlns="`+packageSpace+`content-types"><Default Extension="xml" ContentType="application/xml"/>`,
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`, types, "</Types>")
	add("_rels/.rels", relationships, relation("book", "officeDocument", "xl/workbook.xml"), "</Relationships>")
	add("xl/workbook.xml", `<workbook xmlns="`+mainSpace+`" xmlns:r="`+relationSpace+`"><sheets>`, list, "</sheets></workbook>")
	add("xl/_rels/workbook.xml.rels", relationships, relations, "</Relationships>")
	add("xl/styles.xml", styles)
	for i, s := range sheets {
		columns := ""
		for c, width := range s.widths {
			columns += fmt.Sprintf(`<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, c+1, width)
		}
		if columns != "" {
			columns = "<cols>" + columns + "</cols>"
		}
		add(fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1),
			`<worksheet xmlns="`+mainSpace+`">`, columns, "<sheetData>", s.rows.String(), "</sheetData></worksheet>")
	}
	archive.Close()
	return file.Bytes()
}

// names numbers the sheets, which makes them differ, and keeps the whole words that Excel allows.
func names(sheets []*Sheet) (all []string) {
	for i, s := range sheets {
		name := strconv.Itoa(i + 1)
		for _, word := range strings.FieldsFunc(s.Name, func(r rune) bool { return strings.ContainsRune(` []:*?/\',`, r) }) {
			if len(utf16.Encode([]rune(name+" "+word))) > maxName {
				break
			}
			name += " " + word
		}
		all = append(all, name)
	}
	return all
}
