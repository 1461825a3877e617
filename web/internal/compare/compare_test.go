package compare

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/defaults"
	"github.com/rhoscope/rhoscope/core/estimate"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// calibrated runs a request with some options set, each as key=value.
func calibrated(t *testing.T, r calc.Request, options ...string) Calibration {
	r = r.Clone()
	for _, o := range options {
		key, value, _ := strings.Cut(o, "=")
		r.Options[key] = value
	}
	out, err := calc.Run(context.Background(), r)
	if err != nil {
		t.Fatal(err)
	}
	return Calibration{r, out}
}

// counted is a file of 24 periods, whose labels are given.
func counted(file string, label func(int) string) calc.Request {
	text := "period,obligors,defaults\n"
	for i, d := range slices.Repeat([]int{4, 9, 2, 7, 21, 13, 3, 1}, 3) {
		text += fmt.Sprintf("%s,500,%d\n", label(i), d+i/12*d)
	}
	return calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": {Name: file, Text: text}},
		Options: map[string]string{"bootstrap": "0"}}
}

func countingFrom(first int) func(int) string {
	return func(i int) string { return fmt.Sprint(first + i) }
}

func TestSidesAreNamedAndOnlySeparateSamplesGetAnInterval(t *testing.T) {
	years, later := counted("a.csv", countingFrom(1981)), counted("b.csv", countingFrom(2005))
	numbered := counted("a.csv", countingFrom(1))
	quarters := counted("a.csv", func(i int) string { return fmt.Sprintf("%dQ%d", 2000+i/4, i%4+1) })
	for _, c := range []struct {
		a, b     calc.Request
		x, y     string
		title    string
		interval bool
	}{
		{years, years, "", "", "Pinned against Current", false},
		{years, years, "to=1990", "from=1991", "1981–1990 against 1991–2004", true},
		{years, years, "from=1991", "to=1990", "1991–2004 against 1981–1990", true},
		{years, years, "to=1991", "from=1991", "1981–1991 against 1991–2004", false},
		{years, years, "to=1990", "from=1991 level=90%", "1981–1990, Confidence level 95% against 1991–2004, Confidence level 90%", false},
		{years, years, "", "model=recommended", "Classical against Recommended", false},
		{years, later, "", "", "a.csv against b.csv", true},
		{years, counted("c.csv", countingFrom(2004)), "", "", "a.csv against c.csv", false},
		{numbered, numbered, "to=12", "from=13", "1–12 against 13–24", true},
		{numbered, counted("d.csv", countingFrom(30)), "", "", "a.csv against d.csv", false},
		{quarters, quarters, "to=2002", "from=2003", "2000Q1–2002Q4 against 2003Q1–2005Q4", true},
		{quarters, quarters, "to=2002 covers=year", "from=2003Q3 covers=year", "2000Q1–2002Q4 against 2003Q3–2005Q4", false},
		{quarters, quarters, "to=2002 covers=year", "from=2003Q4 covers=year", "2000Q1–2002Q4 against 2003Q4–2005Q4", true},
	} {
		s := Comparison(calibrated(t, c.a, strings.Fields(c.x)...), calibrated(t, c.b, strings.Fields(c.y)...))
		table := s.Blocks[1].Table
		last := len(table.Columns) - 1
		has := table.Role(last) == report.UpperBound && table.Rows[0][last].Value > table.Rows[0][last-2].Value
		if !strings.HasSuffix(s.Title, ": "+c.title) || has != c.interval || strings.Contains(s.Blocks[2].Text, "no interval") == has {
			t.Errorf("%s is titled %q, and says %q", c.title, s.Title, s.Blocks[2].Text)
		}
	}
}

func TestAComparisonCarriesBothSidesFindings(t *testing.T) {
	r := counted("a.csv", countingFrom(1981))
	sides := []Calibration{calibrated(t, r, "to=1984"), calibrated(t, r, "from=2000")}
	blocks := Comparison(sides[0], sides[1]).Blocks
	for _, side := range sides {
		if side.Report.Findings == nil {
			t.Fatal("so few periods give no finding")
		}
		for _, f := range side.Report.Findings {
			if !slices.ContainsFunc(blocks, func(b report.Block) bool {
				return b.Text == periodsOf(side)+": "+f.Text || b.Text == "Both: "+f.Text
			}) {
				t.Errorf("%s lacks %q", periodsOf(side), f.Text)
			}
		}
	}
}

func TestStressesAreComparedByTheirLosses(t *testing.T) {
	r, _ := calc.Stress.Example()
	a, b := calibrated(t, r, "paths=10000"), calibrated(t, r, "paths=10000", "shock=-3")
	blocks := Comparison(a, b).Blocks
	rows := blocks[1].Table.Rows
	at := slices.IndexFunc(rows, func(row []report.Cell) bool { return row[0].Text == "Loss at 99.9% (stressed)" })
	if at < 0 || rows[at][5].Value != rows[at][3].Value-rows[at][1].Value || rows[at][5].Value <= 0 || rows[0][5].Shown() == 0 {
		t.Errorf("the table is %v", rows)
	}
}

func TestSymmetricIntervalsGiveWaldsDifference(t *testing.T) {
	d := recoveredDifference(estimate.Estimate{Value: 10, Lower: 7, Upper: 13}, estimate.Estimate{Value: 12, Lower: 8, Upper: 16})
	testenv.Near(t, "lower", d.Lower, 2-5, 1e-12)
	testenv.Near(t, "upper", d.Upper, 2+5, 1e-12)
}

// With -v this prints the table of docs/validation.md.
func TestTheIntervalOfADifferenceCovers(t *testing.T) {
	const trials, obligors, pd = 1000, 1000, 0.02
	rng, normal := rand.New(rand.NewPCG(1, 1)), distuv.UnitNormal
	fit := func(years int, rho float64) estimate.Estimate {
		var series defaults.Series
		for range years {
			p := normal.CDF((normal.Quantile(pd) - math.Sqrt(rho)*rng.NormFloat64()) / math.Sqrt(1-rho))
			series = append(series, defaults.Count(obligors, distuv.Binomial{N: obligors, P: p, Src: rng}.Rand()))
		}
		return testenv.Must(defaults.MLE(series)).Likelihood.RhoEstimate(estimate.Inference{Level: 0.95})
	}
	for _, c := range []struct {
		years [2]int
		rho   [2]float64
	}{{[2]int{10, 10}, [2]float64{0.1, 0.1}}, {[2]int{10, 10}, [2]float64{0.05, 0.2}}, {[2]int{30, 10}, [2]float64{0.1, 0.2}}} {
		covered := 0.0
		for range trials {
			d, truth := recoveredDifference(fit(c.years[0], c.rho[0]), fit(c.years[1], c.rho[1])), c.rho[1]-c.rho[0]
			if d.Lower <= truth && truth <= d.Upper {
				covered++
			}
		}
		t.Logf("%v: %.1f%%", c, 100*covered/trials)
		testenv.Near(t, "coverage", covered/trials, 0.95, 0.03)
	}
}
