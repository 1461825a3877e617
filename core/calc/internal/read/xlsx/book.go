// Package xlsx reads the cells of an Office Open XML workbook (ECMA-376,
// transitional or strict) with the meaning that their formats give them. It
// opens only the parts that it needs, and knows elements by their local names.
package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"path"
	"strings"
)

// The limits. MaxBytes bounds the unpacked parts that are read, and the text of a sheet.
const (
	MaxBytes     = 50 << 20
	maxCells     = 10_000_000 // that a sheet spans, blank ones included
	maxBookCells = 3 * maxCells
	maxSheets    = 1000
	maxColumns   = 16384
)

// LimitError is the refusal of a workbook that is too large.
type LimitError string

func (e LimitError) Error() string { return string(e) }

const (
	errUnpacked  LimitError = "the workbook unpacks to more than the limit of 50 MB"
	errSheets    LimitError = "the workbook has more than the limit of 1,000 sheets"
	errCells     LimitError = "the sheet spans more than the limit of 10,000,000 cells or 50 MB of text"
	errBookCells LimitError = "the sheets together span more than the limit of 30,000,000 cells: choose one"
)

// ErrUnreadable is the refusal of a file that is damaged, or no workbook.
var ErrUnreadable = errors.New("the file is not a readable .xlsx workbook: save it again from Excel as .xlsx, or paste the range")

// Book is an open workbook.
type Book struct {
	Sheets []Sheet // worksheets, without charts

	parts       map[string]*zip.File
	stringsPart *zip.File
	stylesPart  *zip.File
	loaded      bool
	shared      []string
	formats     []format // by cell style
	from1904    bool
	stale       bool        // its writer asks for the formulas to be computed on opening
	spans       map[int]int // the cells of each sheet that was read
}

// From1904 reports whether the workbook counts its days from 1904.
func (b *Book) From1904() bool { return b.from1904 }

// Sheet is one worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	part   *zip.File
}

// Open reads a workbook's list of sheets.
func Open(data []byte) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, ErrUnreadable
	}
	b := &Book{parts: map[string]*zip.File{}, spans: map[int]int{}}
	for _, part := range archive.File {
		b.parts[partKey(part.Name)] = part
	}
	main := "xl/workbook.xml"
	roots, _ := b.relations("") // a package without them has its workbook in the usual place
	for _, r := range roots {
		if r.kind == "officeDocument" {
			main = r.target
		}
	}
	relations, err := b.relations(main)
	if err != nil {
		return nil, err
	}
	b.stringsPart, b.stylesPart = b.parts["xl/sharedstrings.xml"], b.parts["xl/styles.xml"]
	byID := map[string]relation{}
	for _, r := range relations {
		byID[r.id] = r
		switch r.kind {
		case "sharedStrings":
			b.stringsPart = b.parts[r.target]
		case "styles":
			b.stylesPart = b.parts[r.target]
		}
	}
	if err := b.listSheets(b.parts[main], byID); err != nil {
		return nil, err
	}
	return b, b.checkSize()
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(path.Clean("/"+strings.ReplaceAll(name, `\`, "/")), "/"))
}

type relation struct{ id, kind, target string }

// relations lists the parts that a part refers to.
func (b *Book) relations(of string) (list []relation, err error) {
	folder, name := path.Split(of)
	err = walk(b.parts[folder+"_rels/"+name+".rels"], func(e element) {
		if e.Name.Local != "Relationship" {
			return
		}
		target := e.attr("Target")
		if !strings.HasPrefix(target, "/") {
			target = folder + target
		}
		list = append(list, relation{id: e.attr("Id"), kind: path.Base(e.attr("Type")), target: partKey(target)})
	})
	return list, err
}

func (b *Book) listSheets(main *zip.File, relations map[string]relation) error {
	err := walk(main, func(e element) {
		switch e.Name.Local {
		case "workbookPr":
			b.from1904 = b.from1904 || e.flag("date1904")
		case "calcPr":
			b.stale = e.flag("fullCalcOnLoad")
		case "sheet":
			r, state := relations[e.attr("id")], e.attr("state")
			if r.kind != "chartsheet" && r.kind != "dialogsheet" {
				b.Sheets = append(b.Sheets, Sheet{Name: e.attr("name"), Hidden: state != "" && state != "visible", part: b.parts[r.target]})
			}
		}
	})
	if err == nil && b.Sheets == nil {
		return ErrUnreadable
	}
	return err
}

// checkSize trusts the declared sizes, since archive/zip refuses a part that unpacks past its own.
func (b *Book) checkSize() error {
	if len(b.Sheets) > maxSheets {
		return errSheets
	}
	parts := []*zip.File{b.stringsPart, b.stylesPart}
	for _, s := range b.Sheets {
		parts = append(parts, s.part)
	}
	var total uint64
	for _, part := range parts {
		if part != nil {
			total += min(part.UncompressedSize64, MaxBytes+1)
		}
	}
	if total > MaxBytes {
		return errUnpacked
	}
	return nil
}

// load reads what all sheets share. Either part may be absent.
func (b *Book) load() (err error) {
	if b.loaded {
		return nil
	}
	b.shared = nil
	if b.stringsPart != nil {
		err = walk(b.stringsPart, func(e element) {
			if e.Name.Local == "si" {
				b.shared = append(b.shared, e.richText())
			}
		})
	}
	if err == nil && b.stylesPart != nil {
		b.formats, err = readFormats(b.stylesPart)
	}
	b.loaded = err == nil
	return err
}
