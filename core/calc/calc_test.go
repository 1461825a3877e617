package calc

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/form"
	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/internal/numeric"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// with returns the request with options given as "key=value", or inputs as "name<text".
func with(r Request, changes ...string) Request {
	r = testenv.Must(ParseFile(r.File()))
	if r.Options == nil {
		r.Options = map[string]string{}
	}
	if r.Inputs == nil {
		r.Inputs = map[string]Input{}
	}
	for _, change := range changes {
		if at := strings.IndexAny(change, "=<"); change[at] == '=' {
			r.Options[change[:at]] = change[at+1:]
		} else {
			r.Inputs[change[:at]] = Input{Text: change[at+1:]}
		}
	}
	return r
}

// quick is a workspace's example with little resampling.
func quick(w Workspace, changes ...string) Request {
	r, _ := w.Example()
	small := map[Workspace]string{Stress: "paths=5000", Study: "trials=40", PDs: "horizon=4"}[w]
	if small == "" {
		small = "bootstrap=40"
	}
	return with(r, append([]string{small}, changes...)...)
}

// results runs a request and checks what must hold of every report.
func results(t *testing.T, r Request) *report.Report {
	t.Helper()
	out, err := Run(context.Background(), r)
	if err != nil {
		t.Fatalf("%v: %v", r.Options, err)
	}
	seen := map[[5]string]bool{}
	for _, row := range out.Rows {
		key := [5]string{row.Quantity, row.Method, row.Group, row.Other, row.Period}
		if seen[key] || !row.Defined() && row.Note == "" || math.IsInf(row.Value, 0) || row.Lower > row.Upper {
			t.Errorf("%v: a repeated, unexplained or impossible row: %+v", r.Options, row)
		}
		seen[key] = true
	}
	for _, text := range append(out.AllNotes(), prose(out)) {
		if strings.Contains(text, "NaN") || strings.Contains(text, "%!") {
			t.Errorf("%v: a text says %q", r.Options, text)
		}
	}
	for _, s := range out.Sections {
		for _, b := range s.Blocks {
			ragged := func(row []report.Cell) bool { return len(row) != len(b.Table.Columns) }
			if b.Table != nil && slices.ContainsFunc(b.Table.Rows, ragged) {
				t.Errorf("%v: the table %s is ragged", r.Options, b.Table.ID)
			}
		}
	}
	return out
}

func prose(r *report.Report) (text string) {
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			text += b.Text + "\n"
		}
	}
	return text
}

func find(t *testing.T, r *report.Report, key ...string) report.Row {
	t.Helper()
	for _, row := range r.Rows {
		if slices.Equal([]string{row.Quantity, row.Method, row.Group, row.Other}[:len(key)], key) {
			return row
		}
	}
	t.Fatalf("no row %v", key)
	return report.Row{}
}

func rowsOf(r *report.Report) string {
	var text bytes.Buffer
	r.WriteCSV(&text)
	return text.String()
}

func says(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%.1500s", phrase, text)
		}
	}
}

func ExampleRun() {
	r, err := Run(context.Background(), Request{
		Workspace: Defaults,
		Inputs:    map[string]Input{"data": {Text: "year;obligors;defaults\n2020;500;4\n2021;500;21\n2022;500;2\n2023;500;9\n2024;500;13"}},
		Options:   map[string]string{"bootstrap": "0"},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(r.Readings[0].Summary)
	fmt.Println(r.Rows[0].Quantity, r.Rows[0].Method, report.Percent.Show(r.Rows[0].Value))
	// Output:
	// [1 group × 5 years (2020 to 2024) semicolons period from “year” defaults from “defaults” obligors from “obligors”]
	// rho mle 7.42%
}

// Parts computed by another job and handed over in any order give the same digits.
func TestResultsDoNotDependOnWhoComputesWhat(t *testing.T) {
	for _, w := range Workspaces() {
		r := quick(w)
		lead, helper := Start(r), Start(r)
		for _, part := range numeric.Stream(1, "order", 0).Perm(lead.Parts()) {
			lead.Absorb(part, []*Job{lead, helper}[part%2].Compute(part))
		}
		if !lead.Done() || rowsOf(lead.Report()) != rowsOf(results(t, r)) {
			t.Errorf("%s differs", w)
		}
		random := slices.ContainsFunc(w.Options(), func(o Option) bool { return o.Role == form.Seed })
		if random && rowsOf(results(t, with(r, "seed=2"))) == rowsOf(lead.Report()) {
			t.Errorf("%s ignores the seed", w)
		}
	}
}

func TestEveryChoiceOfEveryOptionRuns(t *testing.T) {
	for _, w := range []Workspace{Defaults, Migrations, Returns, Stress} {
		for _, o := range w.Options() {
			if o.Kind == Switch {
				results(t, quick(w, o.Key+"=true"))
			}
			for _, c := range o.Choices[min(1, len(o.Choices)):] {
				if o.Kind == OneOf {
					results(t, quick(w, o.Key+"="+c.Value))
				}
			}
		}
	}
}

func TestEveryMethodGetsAnIntervalAndAnAdjustedValue(t *testing.T) {
	two := example.Defaults(1, []example.Sector{{Name: "A", Size: 900, PD: 0.03, Rho: 0.15, Loading: 0.7},
		{Name: "B", Size: 700, PD: 0.04, Rho: 0.2, Loading: 0.7}}, example.Economy(1, 15))
	for _, r := range []Request{quick(Defaults, "data<"+two), quick(Migrations), quick(Returns)} {
		out := results(t, with(r, "method=all", "all-errors=true", "bootstrap=60"))
		options := r.Workspace.Options()
		for _, choice := range options[slices.IndexFunc(options, func(o Option) bool { return o.Kind == SomeOf })].Choices {
			name := choice.Value
			at := slices.IndexFunc(out.Rows, func(row report.Row) bool {
				return row.Method == name && (row.Quantity == "rho" || row.Quantity == "gamma")
			})
			if at < 0 || math.IsNaN(out.Rows[at].Lower+out.Rows[at].Upper+out.Rows[at].SE+out.Rows[at].Adjusted) || choice.Label == "" {
				t.Errorf("%s %s lacks a row, an error or an explanation: %+v", r.Workspace, name, out.Rows[max(0, at)])
			}
		}
	}
}

func TestAGroupThatCannotBeEstimatedDoesNotStopTheOthers(t *testing.T) {
	data := "year,None n,None defaults,Flat n,Flat defaults,Fine n,Fine defaults,Once n,Once defaults\n"
	for i, d := range []int{4, 19, 2, 7, 30, 1, 8, 5} {
		data += fmt.Sprintf("%d,100,0,500,5,500,%d,%s\n", 2001+i, d, map[bool]string{true: "50,2", false: ","}[i == 0])
	}
	out := results(t, quick(Defaults, "data<"+data, "method=all"))
	says(t, find(t, out, "rho", "mle", "None").Note, "no defaults")
	says(t, find(t, out, "rho", "mle", "Once").Note, "two periods")
	says(t, find(t, out, "gamma", "mle", "Flat", "Fine").Note, "ρ is estimated at 0")
	flat := find(t, out, "rho", "mle", "Flat")
	says(t, flat.Note, "boundary")
	if flat.Value != 0 || flat.Lower != 0 || !(flat.Upper > 0) ||
		!(find(t, out, "rho", "two-factor", "Fine").Value > 0.05) {
		t.Errorf("%+v", flat)
	}
}

func TestRatesWithoutCohortSizes(t *testing.T) {
	out := results(t, quick(Defaults, "data<year,BB,B\n2001,0,2.5\n2002,1.2,7\n2003,0.4,3\n2004,0.3,1.1\n2005,2,9", "method=all"))
	says(t, find(t, out, "rho", "mle", "B").Note, "needs cohort sizes")
	for _, key := range [][]string{{"rho", "asymptotic", "BB"}, {"rho", "amm", "B"}, {"gamma", "kendall"},
		{"rho-between", "two-factor-asymptotic"}, {"default-rate-mean", "stressed", "B"}} {
		if !find(t, out, key...).Defined() {
			t.Errorf("%v is undefined", key)
		}
	}
}

func TestAStrongLoadingIsFoundWithItsSign(t *testing.T) {
	economy := example.Economy(3, 60)
	data := example.Defaults(3, []example.Sector{{Name: "A", Size: 5000, PD: 0.03, Rho: 0.15, Loading: -0.8}}, economy)
	out := results(t, quick(Defaults, "data<"+data, "macro<"+example.Output(economy)))
	if b := find(t, out, "loading", "mle", "A"); b.Lower > -0.8 || b.Upper < -0.8 || b.Upper > -0.5 {
		t.Errorf("%+v", b)
	}
}

func TestAwkwardFirmsAreNamed(t *testing.T) {
	data := "date,A,B,Flat,Lost,Solo,New\nsector,x,x,x,,y,x\n"
	for i, z := range numeric.Normals(numeric.Stream(1, "awkward", 0), 12) {
		data += fmt.Sprintf("2024-%02d,%.2f,%.2f,5,%d,%d,%s\n", i+1, 20+z, 30+z+float64(i%3), 9+i%2, 7+i%4, strings.Repeat("3", i/11))
	}
	out := results(t, quick(Returns, "data<"+data, "method=all"))
	says(t, prose(out), "constant: Flat", "no sector: Lost", "three returns: New", "Few dates")
	if says(t, find(t, out, "rho", "mle", "y").Note, "two firms"); !find(t, out, "rho", "block", "x").Defined() {
		t.Error("the sector of two firms has no estimate")
	}
}

// Every follow-up that a report offers must itself run.
func TestActionsLeadSomewhere(t *testing.T) {
	economy := example.Economy(example.LastYear, 25)
	for _, r := range []Request{quick(Defaults), quick(Defaults, "macro<"+example.Output(economy), "joint-loading=true"),
		quick(Migrations, "shock=-3%"), quick(Returns)} {
		followed := 0
		for _, s := range results(t, r).Sections {
			for _, b := range s.Blocks {
				if b.Action == nil || b.Action.Workspace == "" {
					continue
				}
				next := with(Request{Workspace: Workspace(b.Action.Workspace), Options: b.Action.Options},
					map[string]string{"stress": "paths=1000", "study": "trials=10", "pd": "missing-rho=basel"}[b.Action.Workspace])
				for name, text := range b.Action.Inputs {
					next.Inputs[name] = Input{Text: text}
				}
				if out := results(t, next); next.Workspace == Stress {
					if find(t, out, "mean", "stressed", "all").Value >= find(t, out, "mean", "baseline", "all").Value ||
						strings.Contains(prose(out), "not a valid") {
						t.Errorf("%s: the stress does no harm, or its γ needed repair", b.Action.Label)
					}
				}
				followed++
			}
		}
		if followed == 0 {
			t.Errorf("%s offers nothing", r.Workspace)
		}
	}
}

func TestStressScenarios(t *testing.T) {
	mean := func(changes ...string) float64 {
		return find(t, results(t, quick(Stress, changes...)), "mean", "stressed", "all").Value
	}
	testenv.Near(t, "worst observed", mean("shock=worst"), mean("shock=-2.4"), 0)
	testenv.Near(t, "percent of trend", mean(fmt.Sprintf("shock=%.12f%%", 100*math.Expm1(-2*0.018))), mean("shock=-2"), 1e-6)
	if raw, adjusted, upper := mean(), mean("correlations=adjusted"), mean("correlations=upper"); !(upper < adjusted && adjusted < raw) {
		t.Errorf("stressed means %v, %v, %v do not fall as ρ rises", raw, adjusted, upper)
	}
	says(t, rowsOf(results(t, quick(Stress, "shock=-2,-1,0.5"))), "defaults,stressed,all,,3,")
	says(t, strings.Join(results(t, quick(Stress, "matrix<from,A,D\nA,99.9%,0.2%",
		"portfolio<sector,rating,face,maturity\nProperty,A+,100,2")).AllNotes(), " "), "rescaled: A (100.100%)", "letter grade")
}

func TestRefusalsNameTheirCause(t *testing.T) {
	defaults, _ := Defaults.Example()
	prices, _ := Returns.Example()
	moves, _ := Migrations.Example()
	many := "year,sector,n,defaults\n"
	for g := range 201 {
		many += fmt.Sprintf("2001,g%d,10,1\n2002,g%d,10,2\n", g, g)
	}
	const bonds = "portfolio<sector,rating,count,face,maturity\n"
	for _, c := range []struct {
		request    Request
		says, move string
	}{
		{quick(Migrations, "macro<year,gdp\n2004,1\n2005,2\n2006,3\n2007,5\n2008,5"), "does not wholly cover 2009 to 2024", ""},
		{quick(Migrations, "macro-lag=3"), "cover 2002", ""},
		{quick(Migrations, "data<year,from,A,D\n2001,A,99.5,0.5\n2002,A,98.5,1.5"), "without cohort sizes", ""},
		{quick(Stress, bonds+"Mining,A,1,100,2"), "the sector “Mining” is not in the calibration", ""},
		{quick(Stress, bonds+"Property,CC,1,100,2"), "the rating “CC” is not in the transition matrix", ""},
		{quick(Stress, "matrix<from,A,B,D\nA,0.9,0.05,0.01\nB,0.1,0.8,0.1"), "line 2: the probabilities from A add up to 96.00%", ""},
		{quick(Stress, "spreads<rating,spread\nAAA,1%"), "no spread for the rating “AA”", ""},
		{quick(Stress, "parameters<sector,rho\nall,10%"), "needs a loading", ""},
		{quick(Stress, "paths=10000001"), "limit of 10,000,000", ""},
		{quick(Defaults, "data<"+many), "limit of 200 groups", ""},
		{Request{Workspace: Defaults, Inputs: map[string]Input{"data": {Text: strings.Repeat("1", MaxInputBytes+1)}}},
			"limit of 50 MB", ""},
		{quick(Defaults, "data<year,sector,obligors,defaults\n2001,O,500,4\n2002,O,510,x\n2003,O,520,2\n2004,O,530,531\n2005,O,540,3\n"+
			"2006,O,550,9\n2007,O,560,1\n2008,O,570,6\n2009,O,580,8\n2010,O,590,2"), "“x” is not a number", ""},
		{quick(Defaults, "colour=red"), "no option “colour”", ""},
		{quick(Defaults, "data<"+prices.Inputs["data"].Text), "", "returns"},
		{quick(Returns, "data<"+defaults.Inputs["data"].Text), "", "defaults"},
		{quick(Returns, "data<"+moves.Inputs["data"].Text), "", "migrations"},
		{quick(Migrations, "data<"+bonds[10:]+"Property,A,1,100,2"), "", "stress"},
	} {
		out, err := Run(context.Background(), c.request)
		if err == nil || !strings.Contains(err.Error(), c.says) || out.Problem.Workspace != c.move || out.Rows != nil {
			t.Errorf("want %q and %q, got %+v", c.says, c.move, out.Problem)
		}
	}
}
