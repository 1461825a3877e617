package pdtab

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/basel"
	"github.com/rhoscope/rhoscope/core/calc/internal/scenario"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/pd"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/core/stress"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

type texts = tabtest.Texts

var near = testenv.Near

const (
	lowDefault = "rating,obligors,defaults\nBB,300,1\nA,100,0\nBBB,400,2"
	matrix     = "from,A,B,D\nA,90%,9%,1%\nB,10%,80%,10%"
)

func shifted(pd, rho, f float64) float64 {
	return numeric.CDF((numeric.Quantile(pd) - math.Sqrt(rho)*f) / math.Sqrt(1-rho))
}

func bounds(r *Result) map[string]float64 {
	found := map[string]float64{}
	for _, g := range r.Grades {
		found[g.Name] = g.Bound.Value
	}
	return found
}

func TestGradesArePooledInTheirOwnOrder(t *testing.T) {
	options := texts{rhoKey: "12%", "level": "90%"}
	r, _ := tabtest.Run(t, Tab, texts{dataInput: lowDefault}, options)
	for name, want := range map[string]float64{"A": 0.02490958279, "BBB": 0.02761689576, "BB": 0.03181330648} {
		near(t, name, bounds(r)[name], want, 1e-6)
	}
	near(t, "the best grade alone", r.Grades[1].Alone.Value, testenv.Must(pd.Model{Rho: 0.12}.UpperBound([]pd.Cohort{{Obligors: 100}},
		0.9)), 0)
	unnamed := texts{dataInput: "year,grade,obligors,defaults\n2024,Weak,300,1\n2024,Fair,400,2\n2024,Strong,100,0"}
	_, out := tabtest.Run(t, Tab, unnamed, options)
	f, _ := tabtest.Finding(out, GradeOrder)
	r, _ = tabtest.Run(t, Tab, unnamed, tabtest.With(options, f.Remedies[1].Options))
	near(t, "with the worst first", bounds(r)["Strong"], 0.02490958279, 1e-6)
	r, _ = tabtest.Run(t, Tab, texts{dataInput: "year,sector,obligors,defaults\n2024,Oil,100,0\n2024,Gas,400,9"}, texts{rhoKey: "0"})
	near(t, "a sector alone", bounds(r)["Oil"], 1-math.Pow(0.05, 0.01), 1e-8)
}

func TestAssignedPDsComeFromAColumnAnOptionOrTheParameters(t *testing.T) {
	const plain = "year,grade,obligors,defaults\n2024,BB,1000,26\n2024,B,100,3"
	for name, c := range map[string]struct{ inputs, options texts }{
		"a column":    {inputs: texts{dataInput: "year;grade;PD (%);obligors;defaults\n2024;BB;1,0;1000;26\n2024;B;5,0;100;3"}},
		"no periods":  {inputs: texts{dataInput: "grade,PD,obligors,defaults\nBB,0.01,1000,26\nB,0.05,100,3"}},
		"the option":  {texts{dataInput: plain}, texts{pdKey: "1%; 5%"}},
		"their table": {inputs: texts{dataInput: plain, parametersInput: "rating,PD\nB,5%\nBB,1%"}},
	} {
		r, out := tabtest.Run(t, Tab, c.inputs, tabtest.With(c.options, texts{rhoKey: "20%", "level": "99%"}))
		near(t, name, r.Grades[0].Tests[0].Correlated.Value, 0.09969914311, 1e-7)
		near(t, name, r.Grades[0].Tests[0].Critical.Value, 77, 0)
		near(t, name, r.Grades[1].Assigned[0], 0.05, 1e-15)
		if out.Questions() != nil {
			t.Errorf("%s: %v", name, out.Questions())
		}
	}
}

func TestNothingIsLeftOutOrMisreadInSilence(t *testing.T) {
	const head = "year,grade,obligors,defaults,PD\n"
	for kind, inputs := range map[report.FindingKind]texts{
		NoPD:            {dataInput: head + "2024,A,1000,1,0.1%\n2024,BB,1000,90,"},
		NoCurve:         {parametersInput: "grade,PD,rho\nA,0.1%,12%\nB,,12%"},
		NotYears:        {dataInput: head + "2024Q4,A,1000,12,1%"},
		report.Question: {dataInput: head + "2024,A,2000,9,0.05\n2024,BBB,2000,20,0.2\n2024,BB,2000,60,0.9"},
		FarTooHigh:      {dataInput: "year,grade,obligors,defaults\n2024,A,2000,1", parametersInput: "grade,PD\nA,0.05"},
		OneForMatrix:    {matrixInput: matrix, parametersInput: "grade,rho\nall,12%\nB,40%"},
	} {
		_, out := tabtest.Run(t, Tab, inputs, texts{missingRhoKey: "basel"})
		if _, found := tabtest.Finding(out, kind); !found {
			t.Errorf("no finding %s among %+v", kind, out.Findings)
		}
	}
}

func TestGradesFindTheirRowsAndTheirOrder(t *testing.T) {
	r, _ := tabtest.Run(t, Tab, texts{dataInput: "year,sector,grade,obligors,defaults\n2024,Oil,A,100,0\n2024,Oil,B,100,2\n2024,Gas,A,90,0",
		parametersInput: "grade,PD,rho\nall,1%,10%\nA,0.1%,30%"}, nil)
	if a, b := r.Grades[0], r.Grades[1]; a.Rho != 0.3 || a.Assigned[0] != 0.001 || b.Rho != 0.1 {
		t.Errorf("%+v, %+v", a, b)
	}
	const numbered = "year,grade,obligors,default rate,PD\n2024,1,100,0%,0.1%\n2024,10,100,9%,8%\n2024,2,100,1%,0.5%"
	r, _ = tabtest.Run(t, Tab, texts{dataInput: numbered}, texts{rhoKey: "10%"})
	if g := r.Grades[0]; !slices.Equal(g.PooledWith, []string{"2", "10"}) || g.Assigned[0] != 0.001 || r.Grades[1].defaults() != 9 {
		t.Errorf("%+v", g)
	}
}

func TestSkippedYearsLetTheFactorMove(t *testing.T) {
	upper := func(second string, phi string) float64 {
		r, _ := tabtest.Run(t, Tab, texts{dataInput: "year,obligors,defaults\n2000,500,1\n2001,500,0\n" + second + ",500,1"},
			texts{rhoKey: "20%", "phi": phi})
		return r.Grades[0].LongRun.Upper
	}
	if apart := upper("2010", "0.8"); !(upper("2002", "0") < apart && apart < upper("2002", "0.8")) {
		t.Errorf("the upper end is %v", apart)
	}
}

func TestScenariosAreWeightedAndIntegrated(t *testing.T) {
	r, _ := tabtest.Run(t, Tab, texts{matrixInput: matrix, pathsInput: "scenario;weight;2025;2026\nBad;30;-2;-1,5\nNo view;70;;"},
		texts{rhoKey: "10%"})
	c := r.Outlook.Curves
	near(t, "the bad first year", c[0][1].Cumulative[0].Value, shifted(0.1, 0.1, -2), 1e-12)
	near(t, "two years with no view", c[1][0].Cumulative[1].Value, 0.01+0.9*0.01+0.09*0.1, 1e-9)
	sum := 0.0
	for year, f := range c[2][0].Marginal {
		sum += f.Value
		near(t, "the weighted curve", sum, 0.3*c[0][0].Cumulative[year].Value+0.7*c[1][0].Cumulative[year].Value, 1e-12)
	}
	near(t, "the second matrix", r.Outlook.Matrices[0][1][0][2], shifted(0.01, 0.1, -1.5), 1e-12)
}

func TestTheLastFactorFadesAndAMacroScenarioLeavesARest(t *testing.T) {
	inputs := texts{parametersInput: "grade,PD,rho,persistence,macro loading,last factor,factor error\nB,2%,20%,0.5,0.6,-2,0.4"}
	r, _ := tabtest.Run(t, Tab, inputs, nil)
	near(t, "next year", r.Outlook.Curves[0][0].Cumulative[0].Value,
		numeric.CDF((numeric.Quantile(0.02)+math.Sqrt(0.2))/math.Sqrt(0.8+0.2*(0.75+0.04))), 1e-9)
	inputs[scenario.HistoryInput], inputs[scenario.PathInput] = "year,gap\n2020,1\n2021,-1\n2022,1\n2023,-1\n2024,0", "year,gap\n2025,-2"
	r, _ = tabtest.Run(t, Tab, inputs, texts{"macro-transform": "none", "macro-filter": "none"})
	near(t, "under the scenario", r.Outlook.Curves[0][0].Cumulative[0].Value,
		stress.DefaultRate{PD: 0.02, Rho: 0.2}.GivenShock(0.6, -2).Mean(), 1e-9)
}

func TestBaselsRhoIsOnOffer(t *testing.T) {
	w := Tab.Work(nil)
	options := texts{pdKey: "1%", pathKey: "-3"}
	_, err := Tab.Compute(w, options)
	f, _ := tabtest.Finding(w.Refusal(err), NoRho)
	r, out := tabtest.Run(t, Tab, nil, tabtest.With(options, f.Remedies[0].Options))
	near(t, "the PD", r.Outlook.Curves[0][0].Cumulative[0].Value, shifted(0.01, basel.Exposure{}.Correlation(0.01), -3), 1e-12)
	if len(tabtest.Reached(t, out, NoRho)) != len(out.Rows) {
		t.Error("some rows do not say that the ρ is Basel's")
	}
}

func TestTheExampleRejectsItsOneWrongPD(t *testing.T) {
	e := Tab.Example()
	r, _ := tabtest.Run(t, Tab, e.Inputs, e.Options)
	for _, g := range r.Grades {
		if g.Together.Value < 0.05 != (g.Name == "B") {
			t.Errorf("%s has the p-value %v", g.Name, g.Together.Value)
		}
	}
}

func TestRefusalsNameTheirPlaceAndCause(t *testing.T) {
	for _, c := range []struct {
		inputs, options texts
		place, says     string
	}{
		{place: dataInput, says: "give default counts"},
		{inputs: texts{dataInput: "year,default rate\n2001,1%\n2002,2%"}, place: dataInput, says: "rates alone"},
		{inputs: texts{dataInput: "grade,obligors,defaults,PD\nA,10,1,1%\nB,10,1,140%\nC,10,1,2%"}, place: dataInput, says: "line 3"},
		{inputs: texts{dataInput: lowDefault}, options: texts{pdKey: "1%; 2%"}, place: pdKey, says: "2 PDs for 3 grades"},
		{inputs: texts{matrixInput: matrix}, options: texts{pathKey: "-3%"}, place: pathKey, says: "is not a path"},
		{inputs: texts{matrixInput: "from,A,B,D\nA,80%,9%,1%\nB,10%,80%,10%"}, place: matrixInput, says: "add up to 90.00%"},
		{inputs: texts{matrixInput: matrix, pathsInput: "name,weight,1\nA,50%,1\nB,30%,0"}, place: pathsInput, says: "add up to 80.00%"},
		{inputs: texts{matrixInput: matrix, pathsInput: "Bad,0.5,-1\nGood,0.5,1"}, place: pathsInput, says: "must be a header"},
		{inputs: texts{matrixInput: matrix, pathsInput: "name,weight,1,2\nA,1,,1"}, place: pathsInput, says: "line 2, column 4"},
		{inputs: texts{matrixInput: matrix, pathsInput: "scenario,weight,year,factor\nA,1,1,-1"}, place: pathsInput,
			says: "neither the weight nor"},
		{inputs: texts{matrixInput: matrix, pathsInput: "scenario,2025Q1,2025Q2\nA,1,1"}, place: pathsInput,
			says: "neither the weight nor"},
		{inputs: texts{matrixInput: matrix, pathsInput: "scenario,2026,2025\nA,1,1"}, place: pathsInput, says: "must follow one another"},
		{inputs: texts{matrixInput: matrix, pathsInput: ",Base,Bad\nyear 1,0,-1"}, place: pathsInput, says: "neither the weight nor"},
		{inputs: texts{parametersInput: "grade,PD\nA,1%\nA,2%"}, place: parametersInput, says: "appears twice"},
	} {
		p := tabtest.Refusal(t, Tab, c.inputs, tabtest.With(c.options, texts{rhoKey: "10%"}))
		if p.Input+p.Option != c.place || !strings.Contains(p.Error(), c.says) {
			t.Errorf("want %q at %s, got %+v", c.says, c.place, *p)
		}
	}
}
