package figure

import (
	"math"
	"testing"

	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
)

func TestPairsAreFoundInEitherOrder(t *testing.T) {
	for n := 2; n < 8; n++ {
		p := Pairs{Groups: n}
		for a, b := range EachPair(n) {
			p.Add(New(Key{}, estimate.Point(float64(10*a+b))))
		}
		for a, b := range EachPair(n) {
			if p.At(a, b) != p.At(b, a) || p.At(a, b).Value != float64(10*a+b) {
				t.Errorf("the pair %d, %d of %d holds %v", a, b, n, p.At(a, b).Value)
			}
		}
	}
}

func TestANumberThatIsNotFiniteHasAReason(t *testing.T) {
	for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		if f := New(Key{}, estimate.Point(v)); f.Defined() || f.Reason() == nil || len(f.Notes) != 1 {
			t.Errorf("%v gives %+v", v, f)
		}
	}
}

func TestAFindingReachesItsRowsOnceHoweverOftenTheyAreReported(t *testing.T) {
	var l Ledger
	finding := report.Finding{Kind: "few", Text: "Few.", Concerns: report.Scope{Groups: []string{"A"}}}
	l.Find(finding)
	l.Review(func() []report.Finding { return []report.Finding{finding} })
	l.Unused("Unused.")
	key := Key{Quantity: Rho, Method: Baseline, Group: "A"}
	a := l.PutValue(key, 0.1, nil)
	l.PutValue(Key{Quantity: Rho, Method: Baseline, Group: "B"}, 0.2, nil)
	l.PutValue(Key{Quantity: Gamma, Method: Baseline, Group: "B", Other: "A"}, 0.3, nil)
	l.PutValue(key.By(Stressed), 0.4, nil).Aside = true
	for range 2 {
		var r report.Report
		l.Settle()
		l.Fill(&r)
		if len(r.Rows) != 3 || r.Rows[0].Note != "Few." || r.Rows[1].Note != "" || r.Rows[2].Note != "Few." || len(a.Cell().Findings) != 1 {
			t.Errorf("the rows are %+v", r.Rows)
		}
	}
}
