package migrations

import (
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestAMalformedHistoryGivesNoNumber(t *testing.T) {
	good := Matrix{{90, 9, 1}, {5, 85, 10}}
	for cause, m := range map[string]Matrix{
		"row 1 has 1": {{90, 9, 1}, {5}}, "negative": {{90, -1, 3}, {5, 85, 10}}, "1 grades": {{9, 1}},
		"has 4": {{90, 9, 1, 3}, {5, 85, 10, 2}},
	} {
		h := History{good, nil, good, m}
		testenv.Refused(t, h.Check(), cause)
		testenv.Refused(t, testenv.ErrorOf(MLE(h.Panel())), "period 3")
		testenv.Refused(t, testenv.ErrorOf(Cohort(h.Panel())), "period 3")
		testenv.Refused(t, testenv.ErrorOf(KendallGamma(h.Panel(), h.Panel())), "period 3")
		testenv.NaN(t, cause, slices.Concat(h.Pooled()...)...)
	}
	short, long := History{good, good, good}, History{good, good, good, good}
	testenv.Refused(t, testenv.ErrorOf(KendallGamma(short.Panel(), long.Panel())), "one time axis")
}

func TestCountsAreNotTakenForProbabilities(t *testing.T) {
	counts := Matrix{{90, 9, 1}, {5, 85, 10}}
	shares := counts.Probabilities()
	testenv.Refused(t, counts.CheckProbabilities(), "adds up to 100")
	testenv.NaN(t, "cutoffs", slices.Concat(Cutoffs(counts[0]), Cutoffs(nil))...)
	for _, m := range []Matrix{
		counts.Power(2), counts.Conditional(0.1, 0.5, -2), shares.Power(-1), shares.Conditional(12, 0.1, -2),
		shares.Conditional(0.1, 2, -2), Matrix{{1, 2}, {3, 4}}.Probabilities(),
	} {
		testenv.NaN(t, "matrix", slices.Concat(m...)...)
	}
	if got := slices.Concat(shares.Power(0)...); !slices.Equal(got, []float64{1, 0, 0, 0, 1, 0}) {
		t.Errorf("in no time, obligors move by %v", got)
	}
}
