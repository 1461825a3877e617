package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/thedatashed/xlsxreader"

	"github.com/rhoscope/rhoscope/core/report"
)

var errWorkbook = errors.New("the file is not a readable .xlsx workbook: save it again from Excel, or paste the range")

// maxCells limits the grid that a sheet spans, blank cells included.
const maxCells = 10_000_000

func openWorkbook(data []byte) (book *xlsxreader.XlsxFile, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errWorkbook
	}
	// archive/zip refuses a part that unpacks past its declared size.
	var total uint64
	for _, part := range archive.File {
		if total += min(part.UncompressedSize64, MaxBytes+1); total > MaxBytes {
			return nil, overLimit("the workbook unpacks to more than the limit of 50 MB")
		}
	}
	for _, part := range archive.File {
		if !sound(part) {
			return nil, errWorkbook
		}
	}
	defer func() {
		if recover() != nil {
			book, err = nil, errWorkbook
		}
	}()
	if book, err = xlsxreader.NewReaderZip(archive); err != nil || len(book.Sheets) == 0 {
		return nil, errWorkbook
	}
	return book, nil
}

// sound looks for what xlsxreader does not survive: it ends a broken sheet in
// silence, allocates whatever count a file claims, and panics on a negative
// string index in a goroutine of its own.
func sound(part *zip.File) bool {
	file, err := part.Open()
	if err != nil {
		return false
	}
	defer file.Close()
	decoder, sharedString := xml.NewDecoder(file), false
	for {
		token, err := decoder.Token()
		if err != nil {
			return err == io.EOF || !strings.HasSuffix(part.Name, ".xml")
		}
		switch token := token.(type) {
		case xml.StartElement:
			for _, a := range token.Attr {
				if count, _ := strconv.ParseFloat(a.Value, 64); token.Name.Local == "sst" && (count < 0 || count > maxCells) {
					return false
				}
				sharedString = sharedString || token.Name.Local == "c" && a.Name.Local == "t" && a.Value == "s"
			}
		case xml.EndElement:
			sharedString = sharedString && token.Name.Local != "c"
		case xml.CharData:
			if sharedString && bytes.HasPrefix(token, []byte("-")) {
				return false
			}
		}
	}
}

func (t *Table) readSheet(book *xlsxreader.XlsxFile, sheet string) (err error) {
	sheet = t.Guess("sheet", "Sheet", sheet, book.Sheets...)
	t.Say("sheet " + Quote(sheet))
	t.separator = "sheet"
	cells, size := 0, 0
	for row := range book.ReadRows(sheet) { // drained even after an error, to end its goroutine
		if err != nil {
			continue
		} else if row.Error != nil {
			err = errWorkbook
		}
		r := Row{Line: row.Index}
		for _, cell := range row.Cells {
			c := len(r.Cells)
			if cell.Column != "" && len(cell.Column) <= 3 {
				c = cell.ColumnIndex()
			}
			more := max(0, c+1-len(r.Cells))
			// A shared string can be repeated, so the text is counted again here.
			if cells, size = cells+more, size+len(cell.Value); cells > maxCells || size > MaxBytes {
				err = overLimit("the sheet spans more than the limit of 10,000,000 cells or 50 MB of text")
				break
			}
			r.Cells = append(r.Cells, make([]string, more)...)
			r.Cells[c] = clean(cell.Value)
			_, decimals, _ := strings.Cut(cell.Value, ".")
			if cell.Type == xlsxreader.TypeNumerical && len(decimals) == 3 && !strings.ContainsAny(decimals, "eE") {
				r.Cells[c] += "0" // a stored 1.234 is never a thousand
			}
		}
		if r.Filled() > 0 {
			t.Rows = append(t.Rows, r)
		}
	}
	return err
}

func overLimit(message string) error {
	return &report.Problem{Message: message, Cause: report.OverLimit}
}
