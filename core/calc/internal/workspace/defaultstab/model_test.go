package defaultstab

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/catalogue"
	"github.com/rhoscope/rhoscope/core/calc/internal/counts"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/studytab"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/history"
	"github.com/rhoscope/rhoscope/core/report"
)

var recommendedModel = texts{"model": "recommended"}

// byGrades names its grades BBB, BB and B.
func byGrades(grades ...[]int) string {
	return strings.NewReplacer("sector", "grade", "Alpha", "BBB", "Beta", "BB", "Gamma", "B").Replace(historyOf(year, grades...))
}

func asRates(defaults []int) string {
	text := "year,default rate\n"
	for t, d := range defaults {
		text += fmt.Sprintf("%s,%.1f%%\n", year(t), float64(d)/10)
	}
	return text
}

func fitOn(t *testing.T, data string, options ...texts) (*Result, *report.Report) {
	t.Helper()
	all := quick
	for _, o := range options {
		all = tabtest.With(all, o)
	}
	return tabtest.Run(t, Tab, texts{"data": data}, all)
}

// groupsWith lists the groups of the rows that have a code such as rho/mle.
func groupsWith(out *report.Report, code string) (groups []string) {
	for _, row := range out.Rows {
		if row.Quantity+"/"+row.Method == code {
			groups = append(groups, row.Group)
		}
	}
	return groups
}

func firstRow(t *testing.T, out *report.Report, code string) report.Row {
	t.Helper()
	at := slices.IndexFunc(out.Rows, func(row report.Row) bool { return row.Quantity+"/"+row.Method == code })
	if at < 0 {
		t.Fatalf("there is no row %s", code)
	}
	return out.Rows[at]
}

func TestRecommendedSwitchesOnItsPartsAndAnOptionWins(t *testing.T) {
	for _, c := range []struct {
		options            texts
		lead               string
		shared, persistent bool
	}{
		{lead: "reml", shared: true, persistent: true},
		{options: texts{"persistence": "none"}, lead: "reml", shared: true},
		{options: texts{"grades": "separate"}, lead: "reml", persistent: true},
		{options: texts{"method": "mle"}, lead: "mle", shared: true, persistent: true},
		{options: texts{"model": "classical"}, lead: "mle"},
		{options: texts{"model": "classical", "method": "all"}, lead: "mle"},
	} {
		r, out := fitOn(t, byGrades(plain, cyclic), recommendedModel, c.options)
		persistent := groupsWith(out, "persistence/"+c.lead) != nil
		if r.Lead.Method.Code != c.lead || r.Shared != c.shared || persistent != c.persistent {
			t.Errorf("%v: %s leads, shared %v, persistent %v", c.options, r.Lead.Method.Code, r.Shared, persistent)
		}
	}
	if r, _ := fitOn(t, historyOf(year, plain, cyclic), recommendedModel); r.Shared {
		t.Error("sectors were taken for grades")
	}
}

func TestSharedGradesHaveRhoBySectorAndPDByGrade(t *testing.T) {
	data := "year,sector,grade,obligors,defaults\n"
	for i, d := range plain {
		data += fmt.Sprintf("%[1]s,Energy,BB,1000,%[2]d\n%[1]s,Energy,B,300,%[2]d\n%[1]s,Retail,B,500,%[3]d\n", year(i), d, cyclic[i])
	}
	_, out := fitOn(t, data, recommendedModel)
	sectors, grades := []string{"Energy", "Retail"}, []string{"Energy / B", "Energy / BB", "Retail / B"}
	for code, want := range map[string][]string{
		"rho/reml": sectors, "rho/mle": sectors, "rho/classical": sectors, "persistence/reml": sectors, "gamma/mle": sectors[:1],
		"pd/reml": grades, "pd-next/reml": grades, "rho/by-grade": grades[:2], "lr/by-grade": {"Energy", "Energy"},
	} {
		if got := slices.Sorted(slices.Values(groupsWith(out, code))); !slices.Equal(got, want) {
			t.Errorf("%s has the groups %v", code, got)
		}
	}
}

func TestAGradeWithoutDefaultsHasNoPDAndChangesNothing(t *testing.T) {
	for _, options := range []texts{recommendedModel, {"grades": "shared"}} {
		with, _ := fitOn(t, byGrades(make([]int, len(plain)), plain, cyclic), options)
		without, _ := fitOn(t, byGrades(plain, cyclic), options)
		empty, other := slices.Index(with.Data.Groups, "BBB"), slices.Index(with.Data.Groups, "BB")
		if pd := with.Lead.PDs[empty]; pd.Defined() || pd.Note == "" || with.ToStress == nil || with.ToStudy[0] == nil {
			t.Errorf("%v: its PD is %+v", options, pd.Estimate)
		}
		same := without.Lead.PDs[slices.Index(without.Data.Groups, "BBB")]
		gaps := math.Abs(with.sectorRhos()[0].Value-without.sectorRhos()[0].Value) + math.Abs(with.Lead.PDs[other].Value-same.Value)
		if !(gaps < 1e-6) {
			t.Errorf("%v: the others move by %v", options, gaps)
		}
	}
}

func TestAMissingYearIsAStepWithoutAnObservation(t *testing.T) {
	skipping := func(t int) string { return year(t + 2*(t/8)) }
	var series defaults.Series
	for _, d := range cyclic {
		series = append(series, defaults.Count(1000, float64(d)))
	}
	want, err := defaults.History([]defaults.Series{slices.Insert(series, 8, make(defaults.Series, 2)...)}, history.Model{MaxPhi: 0.9})
	if err != nil {
		t.Fatal(err)
	}
	gapped, _ := fitOn(t, historyOf(skipping, cyclic), texts{"persistence": "ar1"})
	joined, _ := fitOn(t, historyOf(year, cyclic), texts{"persistence": "ar1"})
	if got := gapped.sectorRhos()[0].Value; math.Abs(got-want.Rho) > 1e-9 || math.Abs(got-joined.sectorRhos()[0].Value) < 1e-4 {
		t.Errorf("ρ is %v, want %v; without the gap it is %v", got, want.Rho, joined.sectorRhos()[0].Value)
	}
}

func TestTheClassicalRowIsTheClassicalRuns(t *testing.T) {
	replicates := texts{"bootstrap": "20"}
	for _, c := range []struct {
		data, code string
		options    texts
	}{
		{data: historyOf(year, cyclic), code: "rho/mle"},
		{data: historyOf(year, cyclic), code: "rho/mle", options: texts{"persistence": "none"}},
		{data: byGrades(plain, cyclic), code: "rho/mle", options: texts{"grades": "shared"}},
		{data: asRates(cyclic), code: "rho/asymptotic"},
	} {
		_, old := fitOn(t, c.data, replicates, c.options)
		_, out := fitOn(t, c.data, replicates, c.options, recommendedModel)
		got, want := firstRow(t, out, "rho/classical"), firstRow(t, old, c.code)
		if got.Value != want.Value || got.Lower != want.Lower || got.Upper != want.Upper || got.Adjusted != want.Adjusted {
			t.Errorf("%v: %+v, want %+v", c.options, got, want)
		}
	}
}

func TestPersistentFitsAreResampledOnlyWithAllErrors(t *testing.T) {
	for all, want := range map[string]bool{"false": false, "true": true} {
		_, out := fitOn(t, historyOf(year, plain), recommendedModel, texts{"bootstrap": "20", "all-errors": all})
		for _, code := range []string{"rho/reml", "rho/mle"} {
			if row := firstRow(t, out, code); math.IsNaN(row.Adjusted) == want || !(row.Lower < row.Value && row.Value < row.Upper) {
				t.Errorf("all errors %s: %+v", all, row)
			}
		}
	}
}

func TestRatesAloneAgreeWithHugeCohorts(t *testing.T) {
	huge := strings.NewReplacer(",1000,", ",1000000,", "defaults\n", "defaults\n", "\n", "000\n").Replace(historyOf(year, cyclic))
	r, rates := fitOn(t, asRates(cyclic), recommendedModel)
	_, counted := fitOn(t, huge, recommendedModel)
	if r.Lead.Method != catalogue.REML || groupsWith(rates, "persistence/asymptotic") == nil {
		t.Errorf("%s leads", r.Lead.Method.Code)
	}
	for _, code := range []string{"rho/reml", "persistence/reml", "pd/reml", "pd-next/reml"} {
		if got, want := firstRow(t, rates, code).Value, firstRow(t, counted, code).Value; !(math.Abs(got/want-1) < 0.01) {
			t.Errorf("%s is %v from rates and %v from counts", code, got, want)
		}
	}
}

func TestEachRemedyOfTheModelEndsItsFindingAndChangesTheInterval(t *testing.T) {
	for kind, c := range map[report.FindingKind]struct {
		data  string
		wider bool
	}{
		counts.SerialDependence: {data: historyOf(year, cyclic), wider: true},
		counts.FewEvents:        {data: byGrades(sparse, plain)},
		GradesApart:             {data: byGrades(sparse, plain)},
	} {
		width := func(r *Result) float64 {
			rho := r.Lead.Figures[max(0, slices.Index(r.Data.Groups, "BBB"))]
			return rho.Upper - rho.Lower
		}
		before, out := fitOn(t, c.data)
		f, _ := tabtest.Finding(out, kind)
		// A remedy that only resamples sets another interval beside this one, and leaves the model as it is.
		remedies := slices.DeleteFunc(slices.Clone(f.Remedies), func(r report.Remedy) bool {
			return r.Options[counts.PersistenceKey] == "" && r.Options[gradesKey] == ""
		})
		if len(remedies) == 0 {
			t.Errorf("%s offers nothing: %+v", kind, f)
		}
		for _, remedy := range remedies {
			after, out := fitOn(t, c.data, remedy.Options)
			if _, still := tabtest.Finding(out, kind); still || math.IsNaN(width(after)) || width(after) > width(before) != c.wider {
				t.Errorf("%s: still there %v, and the width goes from %v to %v", remedy.Label, still, width(before), width(after))
			}
		}
	}
}

func TestATrendDoesNotRevert(t *testing.T) {
	trend := []int{3, 4, 5, 7, 9, 12, 15, 19, 24, 30, 37, 45, 54, 64, 75, 88}
	r, out := fitOn(t, historyOf(year, plain, trend), recommendedModel)
	rows := tabtest.Reached(t, out, counts.NotReverting)
	if !slices.Contains(rows, "rho/reml/Beta") || slices.Contains(rows, "rho/reml/Alpha") || math.Abs(r.Phi(1)-0.9) > 1e-9 {
		t.Errorf("φ is %v, and the finding reaches %v", r.Phi(1), rows)
	}
}

func TestAStudyTakesTheCalibrationsModel(t *testing.T) {
	for name, c := range map[string]struct {
		data   string
		grades int
		cohort float64
	}{
		"grades":           {data: byGrades(make([]int, len(plain)), cyclic, cyclic), grades: 2, cohort: 1000},
		"quarters":         {data: historyOf(quarter, cyclic), cohort: 1000},
		"rates":            {data: asRates(cyclic), cohort: math.Inf(1)},
		"rates with zeros": {data: asRates(append([]int{0}, cyclic...)), cohort: 250},
	} {
		r, out := fitOn(t, c.data, recommendedModel)
		opened, _ := tabtest.Run(t, studytab.Tab, nil, tabtest.With(tabtest.Actions(out, studytab.Name)[0].Options, texts{"trials": "2"}))
		s, d := opened.Study, opened.Study.Designs[0]
		gaps := math.Abs(d.Phi-r.Phi(0)) + math.Abs(d.Groups[0].Rho-r.sectorRhos()[0].Value) + math.Abs(s.MaxPhi-r.Model(true).MaxPhi)
		if !(gaps < 3e-4) || d.Phi == 0 || d.Phi > s.MaxPhi || s.Methods[0] != "reml" || s.SharedGrades != r.Shared ||
			len(d.Grades) != c.grades || d.Groups[0].Obligors != c.cohort || d.RatesAlone == r.Data.Counts {
			t.Errorf("%s: the study is %+v", name, s)
		}
	}
}
