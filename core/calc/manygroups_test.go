package calc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
)

// groupCounts is twelve years of so many groups, of which the third has no defaults.
func groupCounts(groups int) Request {
	text := "year,sector,obligors,defaults\n"
	for g := range groups {
		rng := rand.New(rand.NewPCG(1, uint64(g)))
		for year := range 12 {
			defaults := (4 + year*7%12) * (2 + rng.IntN(4))
			if g == 2 {
				defaults = 0
			}
			text += fmt.Sprintf("%d,S%02d,2000,%d\n", 2000+year, g, defaults)
		}
	}
	return Request{Workspace: Defaults, Inputs: map[string]Input{"data": {Text: text}}, Options: map[string]string{"bootstrap": "0"}}
}

func TestThePairsOfManyGroupsAreQueued(t *testing.T) {
	gammas := func(r *report.Report) []report.Row {
		return slices.DeleteFunc(slices.Clone(r.Rows), func(row report.Row) bool { return row.Quantity != "gamma" })
	}
	toStress := func(r *report.Report) bool {
		return slices.ContainsFunc(r.Sections, func(s report.Section) bool {
			return slices.ContainsFunc(s.Blocks, func(b report.Block) bool {
				return b.Action != nil && b.Action.Workspace == string(Stress)
			})
		})
	}
	job, helper := Start(groupCounts(27)), Start(groupCounts(27))
	if first := job.Report(); len(first.Rows) == 0 || len(gammas(first)) > 0 || toStress(first) {
		t.Fatalf("the first report has %d rows and %d pairs; a hand-over to Stress: %v", len(first.Rows), len(gammas(first)), toStress(first))
	}
	results := make([]Result, job.Parts())
	for part := range slices.Backward(results) {
		results[part] = helper.Compute(part)
	}
	for part, want := range results {
		if got := job.Compute(part); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("part %d depends on what was computed before", part)
		}
		job.Absorb(part, want)
	}
	last := job.Report()
	queued := gammas(last)
	if len(queued) != 27*26/2 || !toStress(last) {
		t.Fatalf("the last report has %d pairs; a hand-over to Stress: %v", len(queued), toStress(last))
	}
	// Fewer groups have their pairs at once.
	direct := gammas(Start(groupCounts(11)).Report())
	if len(direct) != 55 {
		t.Fatalf("11 groups have %d pairs", len(direct))
	}
	for _, want := range direct {
		got := queued[slices.IndexFunc(queued, func(row report.Row) bool { return row.Group == want.Group && row.Other == want.Other })]
		miss := math.Abs(got.Value-want.Value) + math.Abs(got.Lower-want.Lower) + math.Abs(got.Upper-want.Upper)
		if got.Defined() != want.Defined() || want.Defined() && !(miss < 1e-5) || !want.Defined() && got.Note != want.Note {
			t.Errorf("queued: %+v\nat once: %+v", got, want)
		}
	}
}
