package estimation

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/internal/resample"
	"github.com/rhoscope/rhoscope/core/report"
)

func recorder(replicates int) Recorder {
	s := Settings{Level: 0.95, Replicates: replicates, Scheme: resample.Parametric, Seed: 1}
	return Recorder{Work: work.New(work.Setup{}), Settings: s}
}

func reportOf(r Recorder) *report.Report {
	return r.Report(func() []report.Section { return make([]report.Section, 1) })
}

func jdp() calibrate.Result {
	var s defaults.Series
	for _, d := range []float64{3, 12, 7, 30, 5, 9, 18, 2, 11, 6} {
		s = append(s, defaults.Count(500, d))
	}
	all := defaults.RhoMethods()
	at := slices.IndexFunc(all, func(m defaults.RhoMethod) bool { return m.Name == "jdp" })
	return calibrate.DefaultRho(all[at], s, defaults.Options{})
}

func TestDigitsFollowTheStreamAndNotTheWording(t *testing.T) {
	replicates := func(words string, stream resample.Stream) []float64 {
		r := recorder(50)
		method := &figure.Method{Code: "jdp", Name: words}
		f := r.Record(jdp(), Recording{Method: method, Names: []string{"A"}, Stream: stream, Label: words, Cost: 1})[0]
		tabtest.Finish(r.Work)
		return f.Replicates
	}
	first := replicates("Resampling ρ", resample.RhoStream)
	if len(first) != 50 || !slices.Equal(first, replicates("Please wait", resample.RhoStream)) {
		t.Error("the wording changes the replicates")
	}
	if slices.Equal(first, replicates("Resampling ρ", resample.GammaStream)) {
		t.Error("two streams give the same replicates")
	}
}

func TestResamplingBeyondTheLimitIsAFindingOnItsRows(t *testing.T) {
	r := recorder(maxStored + 1)
	r.Record(jdp(), Recording{Method: catalogue.Rho("jdp"), Names: []string{"A"}})
	r.Record(jdp(), Recording{Method: catalogue.MLE, Names: []string{"A"}, Fixed: true})
	if got := tabtest.Reached(t, reportOf(r), NotResampled); len(r.Batches) > 0 || !slices.Equal(got, []string{"rho/jdp/A"}) {
		t.Errorf("%d batches; the finding reaches %v", len(r.Batches), got)
	}
}

func TestAnInvalidMatrixIsRepairedAndItsBoundaryPairDoubted(t *testing.T) {
	r, names, method := recorder(0), []string{"A", "B", "C"}, catalogue.PairLikelihood
	var rhos []*figure.Figure
	for g, rho := range []float64{0.04, 0.09, 0.16} {
		rhos = append(rhos, r.PutValue(figure.Key{Quantity: figure.Rho, Method: method, Group: names[g]}, rho, nil))
	}
	gamma := figure.Pairs{Groups: 3}
	for a, b := range figure.EachPair(3) {
		key := figure.Key{Quantity: figure.Gamma, Method: method, Group: names[a], Other: names[b]}
		gamma.Add(r.PutValue(key, []float64{1, 0.8, -0.5}[a+b-1], nil))
	}
	m := r.GammaMatrix(method, rhos, gamma)
	r.Doubt(m)
	if got := m.Repairs.Between.At(2, 0).Value; math.Abs(got-0.8*0.2*0.4) > 1e-15 {
		t.Errorf("the obligors of A and C have a correlation of %v", got)
	}
	if after := m.Usable([]int{0, 1, 2}).SmallestEigenvalue(); m.Repairs.Smallest.Value >= 0 || after < -1e-8 {
		t.Errorf("the smallest eigenvalue goes from %v to %v", m.Repairs.Smallest.Value, after)
	}
	rows := tabtest.Reached(t, reportOf(r), DoubtfulGamma)
	if len(rows) != 4 || slices.ContainsFunc(rows, func(row string) bool { return !strings.HasSuffix(row, "/A/B") }) {
		t.Errorf("the doubt reaches %v", rows)
	}
}
