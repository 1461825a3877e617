package defaultstab

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

// open runs Stress on a hand-over, with some of its texts changed.
func open(t *testing.T, a *report.Action, changes texts) *report.Report {
	t.Helper()
	var setup work.Setup
	for _, slot := range stresstab.Tab.Inputs {
		in := work.Input{Slot: slot.Slot, Source: table.Source{Text: tabtest.With(a.Inputs, changes)[slot.Name]}}
		if slot.Name == "parameters" {
			source := *a.Source
			source.Digest, in.From = work.Digest(a.Inputs[slot.Name]), &source
		}
		setup.Inputs = append(setup.Inputs, in)
	}
	w := work.New(setup)
	layout, err := stresstab.Tab.Start(w, texts{"paths": "500"})
	if err != nil {
		t.Fatal(err)
	}
	tabtest.Finish(w)
	return w.Report(layout)
}

func TestAHandOverSaysWhereItCameFrom(t *testing.T) {
	for _, madeUp := range []bool{false, true} {
		data := work.Input{Slot: dataInput.Slot, Source: table.Source{Text: historyOf(year, plain)}, File: "book.csv", MadeUp: madeUp}
		w := work.New(work.Setup{Title: Tab.Title, Inputs: []work.Input{data, {Slot: counts.MacroInput.Slot}}})
		layout, err := Tab.Start(w, tabtest.With(quick, texts{"method": "jdp"}))
		if err != nil {
			t.Fatal(err)
		}
		a := tabtest.Actions(w.Report(layout), stresstab.Name)[0]
		s := a.Source
		if s.Workspace != "Defaults" || s.Periods != "2001 to 2016" || s.Model != "joint default probability" ||
			s.Example != madeUp || (s.Data == "book.csv") == madeUp {
			t.Errorf("the source is %+v", s)
		}
		for _, row := range open(t, a, nil).Rows {
			if row.Defined() && (!strings.Contains(row.Note, s.Periods) || strings.Contains(row.Note, "simulated example") != madeUp) {
				t.Fatalf("a row in Stress is %+v", row)
			}
		}
	}
}

func TestFindingsFollowTheirSectorsIntoStress(t *testing.T) {
	const book = "sector,count,PD,exposure,LGD\nALPHA,100,2%,100,45%\nbeta,100,2%,100,45%\n"
	grouped := historyOf(year, plain, cyclic)
	ungrouped := strings.NewReplacer("sector,", "", "Alpha,", "").Replace(historyOf(year, cyclic))
	for name, c := range map[string]struct {
		data    string
		changes texts
		spared  string
	}{
		"as handed":    {data: grouped, spared: "Alpha"},
		"another case": {data: grouped, changes: texts{"portfolio": book}, spared: "ALPHA"},
		"ungrouped":    {data: ungrouped, changes: texts{"portfolio": book}, spared: "no sector"},
		"edited":       {data: grouped, changes: texts{"parameters": "sector,rho\nAlpha,10%\nBeta,20%\n"}, spared: "Alpha"},
	} {
		from, _ := tabtest.Run(t, Tab, texts{"data": c.data}, quick)
		r := open(t, from.ToStress, c.changes)
		f, found := tabtest.Finding(r, counts.SerialDependence)
		if !found || f.Severity != report.Grave || len(r.Rows) == 0 {
			t.Fatalf("%s: the findings are %+v", name, r.Findings)
		}
		for _, row := range r.Rows {
			carried, edited := strings.Contains(row.Note, f.Text), strings.Contains(row.Note, "has been edited")
			if row.Defined() && (carried == (row.Group == c.spared) || edited != (c.changes["parameters"] != "")) {
				t.Errorf("%s: %+v", name, row)
				break
			}
		}
	}
}
