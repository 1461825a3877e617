package workspace_test

import (
	"fmt"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/option"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace"
	"github.com/rhoscope/rhoscope/core/report"
)

type settings struct{ Weight float64 }

var (
	total    = &figure.Quantity{Code: "total", Name: "Weighted number of rows", Format: report.Amount}
	counting = &figure.Method{Code: "count", Name: "counting"}
)

// toy is a whole workspace. Its typed result is a single figure.
var toy = workspace.Descriptor[settings, *figure.Figure]{
	About: workspace.About{Name: "toy", Title: "Toy", Inputs: []workspace.Input{{Slot: form.Slot{Name: "data", Label: "Data"}}}},
	Options: func(s *settings) []option.Option {
		about := option.Group{Title: "Counting"}.About("weight", "Weight", "Of each row.")
		return []option.Option{about.Number("1", 0, 10, &s.Weight)}
	},
	Run: func(w *work.Work, s settings) (*figure.Figure, error) {
		frame, err := work.Read(w, "data", func(t *table.Table) (*table.Frame, error) { return t.Frame(false) })
		if err != nil {
			return nil, err
		}
		if len(frame.Body) < 5 {
			w.Find(report.Finding{Kind: "few-rows", Severity: report.Caution, Text: "There are few rows."})
		}
		return w.PutValue(figure.Key{Quantity: total, Method: counting}, s.Weight*float64(len(frame.Body)), nil), nil
	},
	Layout: func(f *figure.Figure) []report.Section {
		t := draw.NewTable("total", total.Name, draw.Titles("Data", "Total"))
		t.Row("All", f.Cell())
		return []report.Section{{ID: "answer", Title: "Total", Blocks: []report.Block{t.Block()}}}
	},
}

// A workspace is one Descriptor. Its findings reach its rows with no help from its layout.
func Example() {
	w := toy.Work(map[string]string{"data": "name,value\na,1\nb,5\nc,2\n"})
	layout, err := toy.Start(w, map[string]string{"weight": "2.5"})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, row := range w.Report(layout).Rows {
		fmt.Println(row.Quantity, row.Method, row.Value, row.Note)
	}
	// Output: total count 7.5 There are few rows.
}
