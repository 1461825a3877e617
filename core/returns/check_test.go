package returns

import (
	"math"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func noisyFirms(stream int) []Firm {
	rng, firms := numeric.Stream(1, "test", stream), make([]Firm, 3)
	common := numeric.Normals(rng, 40)
	for i := range firms {
		firms[i] = Firm{Name: strconv.Itoa(i), Returns: numeric.Normals(rng, 40)}
		floats.Add(firms[i].Returns, common)
	}
	return firms
}

func TestMalformedFirmsGiveNoNumber(t *testing.T) {
	for cause, spoil := range map[string]func(*Firm){
		"39":       func(f *Firm) { f.Returns = f.Returns[1:] },
		"41":       func(f *Firm) { f.Returns = append(f.Returns, 0) },
		"infinite": func(f *Firm) { f.Returns[5] = math.Inf(-1) },
	} {
		firms, weights := noisyFirms(0), numeric.Filled(3, 1)
		spoil(&firms[2])
		dates, index := AllDates(firms), firms[0].Returns
		sector := Summarise(firms, dates)
		for _, err := range []error{
			Check(firms, dates), testenv.ErrorOf(sector.Rho()), testenv.ErrorOf(sector.Mass()),
			testenv.ErrorOf(Gamma(sector, sector, 0.1, 0.1)),
			testenv.ErrorOf(RegressionRho(firms, index, dates)), testenv.ErrorOf(FitBlock([][]Firm{firms}, dates, BlockOptions{Step: 1})),
		} {
			testenv.Refused(t, err, cause)
		}
		mapped, _ := BetaMapped(firms, weights, index)
		testenv.NaN(t, cause, EqualWeighted(firms)[0], Pool(firms).Distance(numeric.CDF), mapped.VaR(0.01))
		if PortfolioReturns(firms, weights) != nil || ChangePoints(firms).Curve != nil {
			t.Errorf("%s: there is a result", cause)
		}
	}
}

func TestBlockOptionsAreReadOrRefused(t *testing.T) {
	sectors := [][]Firm{noisyFirms(0), noisyFirms(1)}
	fit := func(o BlockOptions) (*BlockFit, error) { return FitBlock(sectors, AllDates(sectors[0]), o) }
	f := testenv.Must(fit(BlockOptions{Step: 1, Drift: "Constant"}))
	testenv.Near(t, "drift", f.LogLik, testenv.Must(fit(BlockOptions{Step: 1, Drift: ConstantDrift})).LogLik, 0)
	testenv.Near(t, "test", testenv.Must(f.Test("Equal")).PValue, testenv.Must(f.Test(EqualRho)).PValue, 0)
	for cause, o := range map[string]BlockOptions{"step": {}, "drift": {Step: 1, Drift: "linear"}, "level": {Step: 1, Level: 95}} {
		testenv.Refused(t, testenv.ErrorOf(fit(o)), cause)
	}
	testenv.Refused(t, testenv.ErrorOf(f.Test("")), "restriction")
	testenv.Refused(t, testenv.ErrorOf(new(BlockFit).Test(OneFactor)), "FitBlock")
}

func TestBadArgumentsGiveNoNumber(t *testing.T) {
	firms := noisyFirms(0)
	whole, part := Summarise(firms, AllDates(firms)), Summarise(firms, numeric.Indices(0, 20))
	for cause, err := range map[string]error{
		"position":     testenv.ErrorOf(Summarise(firms, []int{1, 40}).Rho()),
		"AllDates":     testenv.ErrorOf(Summarise(firms, nil).Rho()),
		"same dates":   testenv.ErrorOf(Gamma(whole, part, 0.1, 0.1)),
		"between 0":    testenv.ErrorOf(Gamma(whole, whole, 12, 12)),
		"cover only":   testenv.ErrorOf(AdjustMass(50, -0.5)),
		"a fraction":   testenv.ErrorOf(Baranovski(50, 100, 30)),
		"the gaps out": testenv.ErrorOf(FitMixture([]float64{math.NaN()})),
	} {
		testenv.Refused(t, err, cause)
	}
	law := Normal{SD: 0.02}
	slope, _ := Regress(firms[0].Returns, nil, AllDates(firms))
	testenv.NaN(t, "risk", law.VaR(99), law.Shortfall(0), Normal{SD: -1}.VaR(0.01), Mixture{P: 2, Crash: law, Ordinary: law}.VaR(0.01))
	testenv.NaN(t, "lengths", slope, BucketWeight(0.1, []float64{0.1, 0.2}, []int{5}))
	if Assess(Firm{}).Normal() {
		t.Error("a firm with no returns passes for normal")
	}
}
