package stresstab

import (
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

// reaches checks that a finding is in the notes of the rows with a value that want selects, and of no others.
func reaches(t *testing.T, out *report.Report, kind report.FindingKind, says string, want func(report.Row) bool) {
	t.Helper()
	f, found := tabtest.Finding(out, kind)
	if !found || !strings.Contains(f.Text, says) {
		t.Fatalf("no finding %s says %q: %+v", kind, says, out.Findings)
	}
	for _, row := range out.Rows {
		if got := strings.Contains(row.Note, f.Text); got != (row.Defined() && want(row)) {
			t.Fatalf("%s in the note of %+v: %v", kind, row, got)
		}
	}
}

func everyRow(report.Row) bool { return true }

func notUtilities(row report.Row) bool { return row.Group != "Utilities" }

func TestFindingsReachTheirRows(t *testing.T) {
	noRow := func(report.Row) bool { return false }
	spreadOfSum := func(row report.Row) bool {
		return row.Group == "all" &&
			!slices.Contains([]string{"mean", "defaults", "exposure", "expected-loss", "expected-credit-loss", "herfindahl",
				"reverse-shock"}, row.Quantity)
	}
	for _, c := range []struct {
		inputs, options texts
		kind            report.FindingKind
		says            string
		rows            func(report.Row) bool
	}{
		{inputs: texts{gammaInput: ""}, kind: GammaRepaired, says: "differs by up to", rows: spreadOfSum},
		{inputs: texts{gammaInput: ""}, options: texts{"gamma": "50%"}, kind: UniformGamma, says: "50.00%", rows: spreadOfSum},
		{inputs: texts{gammaInput: ""}, options: texts{ShockKey: ""}, kind: UniformGamma, says: "100.00%", rows: everyRow},
		{options: texts{rhoKey: "10%"}, kind: EnteredRho, says: "as it stands", rows: everyRow},
		{options: texts{rhoKey: "10%", correlationsKey: "basel"}, kind: "unused", says: "Basel", rows: noRow},
		{options: texts{loadingKey: "0.5", ShockKey: ""}, kind: "unused", says: "loading", rows: noRow},
		{inputs: texts{matrixInput: "from,A,D\nA,99.9%,0.2%", portfolioInput: bonds + "Property,A,1,100,2"},
			kind: RowsRescaled, says: "rescaled: A (100.100%)", rows: everyRow},
		{inputs: texts{portfolioInput: bonds + "Property,A+,5,100,2\nUtilities,A,5,100,2"},
			kind: NotchDropped, says: "letter grade", rows: notUtilities},
		{options: texts{horizonKey: "4"}, kind: EarlyMaturity, says: "held as cash", rows: notUtilities},
	} {
		t.Run(string(c.kind), func(t *testing.T) {
			_, out := runExample(t, c.inputs, c.options)
			reaches(t, out, c.kind, c.says, c.rows)
		})
	}
}

func TestSoundInputsHaveNoFindings(t *testing.T) {
	if _, out := runExample(t, nil, texts{"paths": "50000"}); len(out.Findings) > 0 {
		t.Errorf("findings: %+v", out.Findings)
	}
}
