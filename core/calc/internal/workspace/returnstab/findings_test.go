package returnstab

import (
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/draw"
	"github.com/rhoscope/rhoscope/core/calc/internal/estimation"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/stresstab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

// reaches checks that a finding is in the note of every row that has a value and is concerned, and in no other.
func reaches(t *testing.T, rep *report.Report, kind report.FindingKind, concerned func(report.Row) bool) {
	t.Helper()
	if tabtest.Reached(t, rep, kind) == nil {
		t.Errorf("%s reaches no row", kind)
	}
	finding, _ := tabtest.Finding(rep, kind)
	for _, row := range rep.Rows {
		if want := row.Defined() && concerned(row); strings.Contains(row.Note, finding.Text) != want {
			t.Fatalf("%s should reach %+v: %v", kind, row, want)
		}
	}
}

func carries(s *report.Source, kind report.FindingKind) bool {
	return slices.ContainsFunc(s.Findings, func(f report.Finding) bool { return f.Kind == kind })
}

// travels checks whether a finding is in every hand-over or in none.
func travels(t *testing.T, rep *report.Report, kind report.FindingKind, want bool) {
	t.Helper()
	actions := tabtest.Actions(rep, stresstab.Name)
	if actions == nil {
		t.Fatal("no hand-over")
	}
	for _, a := range actions {
		if carries(a.Source, kind) != want {
			t.Errorf("%q should carry %s: %v", a.Label, kind, want)
		}
	}
}

func estimated(row report.Row) bool { return row.Method != screen.Code }

func TestTheRemarksOfEveryRun(t *testing.T) {
	_, rep := compute(t, texts{"data": prices(60)}, texts{"method": "all"})
	reaches(t, rep, EquityProxy, func(row report.Row) bool {
		return strings.HasPrefix(row.Quantity, "rho") || strings.HasPrefix(row.Quantity, "gamma")
	})
	reaches(t, rep, AssumesNormal, func(row report.Row) bool { return row.Method == "block" })
	reaches(t, rep, ChangeOrRun, func(row report.Row) bool { return row.Quantity == "change-point" })
	travels(t, rep, EquityProxy, true)
	travels(t, rep, AssumesNormal, false)
	travels(t, rep, ChangeOrRun, false)
	if len(rep.Findings) != 3 || rep.Findings[0].Severity != report.Remark {
		t.Errorf("findings on clean data: %+v", rep.Findings)
	}
}

func TestFirmsLeftOutConcernTheirSector(t *testing.T) {
	data := edited(prices(40), func(week int, cells []string) {
		if week == 5 {
			cells[1] = ""
		}
	})
	r, rep := compute(t, texts{"data": data}, texts{"complete-only": "true"})
	if len(r.Excluded) != 1 || r.Excluded[0].Other != "AA01" || !slices.Equal(r.Sizes, []int{3, 4}) {
		t.Fatalf("sizes %v, with %d left out", r.Sizes, len(r.Excluded))
	}
	reaches(t, rep, FirmsLeftOut, func(row report.Row) bool {
		return estimated(row) && (row.Group != "Energy" || row.Other == "Banks")
	})
	travels(t, rep, FirmsLeftOut, true)
}

func TestFirmsWithNoSectorConcernAll(t *testing.T) {
	data := strings.Replace(prices(40), "sector\tBanks", "sector\t", 1)
	_, rep := compute(t, texts{"data": data}, nil)
	reaches(t, rep, FirmsLeftOut, estimated)
	travels(t, rep, FirmsLeftOut, true)
}

func TestFewDates(t *testing.T) {
	_, rep := compute(t, texts{"data": prices(19)}, nil)
	reaches(t, rep, FewDates, estimated)
	travels(t, rep, FewDates, true)

	r, rep := compute(t, texts{"data": prices(40)}, texts{"split": "2024-12-01"})
	if _, found := tabtest.Finding(rep, FewDates); found {
		t.Error("40 dates are called few")
	}
	for i, p := range r.History.SubPeriods {
		rough := func(f report.Finding) bool { return strings.Contains(f.Text, shortPeriodNote(4)) }
		if slices.ContainsFunc(p.Calibration.Source.Findings, rough) != (i == 1) {
			t.Errorf("%s carries %+v", p.Span, p.Calibration.Source.Findings)
		}
	}
}

func TestNoSectors(t *testing.T) {
	lines := strings.Split(prices(40), "\n")
	_, rep := compute(t, texts{"data": strings.Join(slices.Delete(lines, 1, 3), "\n")}, nil)
	reaches(t, rep, NoSectors, func(row report.Row) bool { return row.Quantity == "rho" || row.Quantity == "sigma" })
	travels(t, rep, NoSectors, true)
}

func TestAWindowTooLongIsUnused(t *testing.T) {
	r, rep := compute(t, texts{"data": prices(30)}, texts{"window": "30"})
	if rows := tabtest.Reached(t, rep, "unused"); rows != nil || r.History.Windows != nil {
		t.Errorf("it reaches %v, with windows %+v", rows, r.History.Windows)
	}
	travels(t, rep, "unused", false)
}

func TestADoubtfulGammaConcernsTheWholeSpanAlone(t *testing.T) {
	// Two sectors with the same prices have a γ of 1.
	data := edited(prices(40), func(_ int, cells []string) { copy(cells[5:], cells[1:5]) })
	r, rep := compute(t, texts{"data": data}, nil)
	reaches(t, rep, estimation.DoubtfulGamma, func(row report.Row) bool { return row.Other == "Energy" && row.Period == "" })
	if !carries(r.Calibration.Source, estimation.DoubtfulGamma) {
		t.Error("the doubt is not handed over")
	}
	if s := r.History.SubPeriods[0].Calibration.Source; carries(s, estimation.DoubtfulGamma) || !carries(s, work.Footnote) {
		t.Errorf("a sub-period should carry its own boundary note alone: %+v", s.Findings)
	}
}

func TestAHandOverNamesItsSourceAndFollowsResampling(t *testing.T) {
	r, rep := compute(t, texts{"data": prices(60)}, texts{"bootstrap": "100", "split": "2024-06-01"})
	actions := tabtest.Actions(rep, stresstab.Name)
	spans := []string{"2023-11-10 to 2024-05-31", "2024-06-07 to 2024-12-27", "2023-11-10 to 2024-12-27"}
	if len(actions) != len(spans) {
		t.Fatalf("%d hand-overs, want %d", len(actions), len(spans))
	}
	for i, a := range actions {
		if s := a.Source; s.Workspace != Tab.Title || s.Periods != spans[i] || s.Model != handedModel {
			t.Errorf("source %+v, want %s", *s, spans[i])
		}
	}
	whole := actions[2]
	if upper := draw.Exact(r.Rhos[0].Upper); upper == "" || !strings.Contains(whole.Inputs["parameters"], upper) {
		t.Errorf("the upper bound %q is not in\n%s", upper, whole.Inputs["parameters"])
	}
	if !carries(whole.Source, work.Footnote) {
		t.Error("the note on the resampled interval is not handed over")
	}
}
