package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

type cell struct {
	At      string `xml:"r,attr"`
	Type    string `xml:"t,attr"`
	Value   string `xml:"v"`
	Text    string `xml:"is>t"`
	Formula string `xml:"f"`
}

func TestNumbersStayNumbersAndTextStaysText(t *testing.T) {
	s := &Sheet{Name: "Values: [all] of them, and their errors"}
	s.Table(&report.Table{Columns: []string{"Group", "ρ", "Error"}, Rows: [][]report.Cell{
		{{Text: "=2+3<b>\x01\uffff"}, {Value: 1.0 / 3, Format: report.Percent, Step: 0.01, Findings: []string{"Few periods."}},
			{Value: math.NaN(), Format: report.Percent}},
	}})
	file := Book([]*Sheet{s})
	archive := testenv.Must(zip.NewReader(bytes.NewReader(file), int64(len(file))))
	var sheet struct {
		Cells []cell `xml:"sheetData>row>c"`
	}
	for _, part := range archive.File {
		if err := xml.Unmarshal(testenv.Must(io.ReadAll(testenv.Must(part.Open()))), &sheet); err != nil {
			t.Errorf("%s: %v", part.Name, err)
		}
	}
	want := []cell{{At: "A2", Type: "inlineStr", Text: "=2+3<b>  "}, {At: "B2", Value: "0.3333333333333333"},
		{At: "D2", Type: "inlineStr", Text: "Few periods."}}
	if len(sheet.Cells) != 7 || !slices.Equal(sheet.Cells[4:], want) {
		t.Errorf("the cells are %+v", sheet.Cells)
	}
	if name := names([]*Sheet{s})[0]; name != "1 Values all of them and their" {
		t.Errorf("the sheet is named %q", name)
	}
	if got := []string{columnName(25), columnName(26), columnName(701), columnName(702)}; !slices.Equal(got, []string{"Z", "AA", "ZZ",
		"AAA"}) {
		t.Error(got)
	}
}
