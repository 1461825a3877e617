package migrationstab

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

// oneLongCycle has downgrades that rise and fall once.
func oneLongCycle(t *testing.T, options texts) (*Result, *report.Report) {
	t.Helper()
	data := "year,from,A,B,D\n"
	for i, down := range []int{4, 5, 7, 10, 15, 22, 31, 40, 48, 50, 44, 33, 22, 13, 8, 5} {
		data += fmt.Sprintf("%d,A,%d,%d,0\n%[1]d,B,%[4]d,440,%[3]d\n", 2001+i, 500-down, down, 60-down)
	}
	return tabtest.Run(t, Tab, texts{"data": data}, tabtest.With(quick, options))
}

func TestRecommendedSwitchesOnItsPartsAndAnOptionWins(t *testing.T) {
	for _, c := range []struct {
		options    texts
		lead       string
		persistent bool
	}{
		{options: texts{"model": "recommended"}, lead: "reml", persistent: true},
		{options: texts{"model": "recommended", "persistence": "none"}, lead: "reml"},
		{options: texts{"model": "recommended", "method": "mle"}, lead: "mle", persistent: true},
		{options: texts{"method": "all"}, lead: "mle"},
	} {
		r, _ := oneLongCycle(t, c.options)
		if lead := r.LeadRhos()[0]; lead.Method.Code != c.lead || r.Phi(0) > 0 != c.persistent {
			t.Errorf("%v: %s leads, with a φ of %v", c.options, lead.Method.Code, r.Phi(0))
		}
	}
}

func TestTheClassicalRowIsTheClassicalRunsAndAloneResampled(t *testing.T) {
	old, _ := oneLongCycle(t, texts{"bootstrap": "10"})
	for _, persistence := range []string{"none", "ar1"} {
		r, out := oneLongCycle(t, texts{"bootstrap": "10", "model": "recommended", "persistence": persistence})
		at := slices.IndexFunc(out.Rows, func(row report.Row) bool { return row.Quantity == "rho" && row.Method == "classical" })
		if at < 0 {
			t.Fatalf("%s: there is no classical row", persistence)
		}
		got, want := out.Rows[at], old.Rhos[0]
		if got.Value != want.Value || got.Upper != want.Upper || got.Adjusted != want.Adjusted || !math.IsNaN(r.LeadRhos()[0].Adjusted) {
			t.Errorf("%s: %+v, want %+v", persistence, got, want.Estimate)
		}
	}
	r, _ := oneLongCycle(t, texts{"bootstrap": "10", "persistence": "ar1", "all-errors": "true"})
	if math.IsNaN(r.LeadRhos()[0].Adjusted) {
		t.Error("all errors leave the persistent fit without an adjusted value")
	}
}

func TestTheRemedyForSerialDependenceWidensTheInterval(t *testing.T) {
	before, out := oneLongCycle(t, nil)
	f, found := tabtest.Finding(out, counts.SerialDependence)
	if !found {
		t.Fatalf("the findings are %+v", out.Findings)
	}
	after, out := oneLongCycle(t, f.Remedies[0].Options)
	a, b := before.LeadRhos()[0], after.LeadRhos()[0]
	if _, still := tabtest.Finding(out, counts.SerialDependence); still || !(b.Upper-b.Lower > a.Upper-a.Lower) {
		t.Errorf("%+v becomes %+v", a.Estimate, b.Estimate)
	}
}
