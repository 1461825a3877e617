package calc

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// These tests hold the cases in which a plain calculation would give a
// confident number that the data do not support.

// counts writes a group's default counts, from the given year on.
func counts(group string, year, obligors int, defaults ...int) (text string) {
	for t, d := range defaults {
		text += fmt.Sprintf("%d,%s,%d,%d\n", year+t, group, obligors, d)
	}
	return text
}

const countsHeader = "data<year,group,obligors,defaults\n"

func TestABootstrapIntervalHoldsItsEstimate(t *testing.T) {
	// The second group varies no more than chance, so its simulations have no factor.
	data := countsHeader + counts("A", 2001, 500, 1, 3, 9, 22, 4, 2, 14, 6, 1, 8) + counts("B", 2001, 500, 4, 5, 6, 7, 5, 4, 6, 5, 3, 6)
	r := results(t, with(Request{Workspace: Defaults}, data, "method=kendall,imm", "bootstrap=200"))
	for _, method := range []string{"kendall", "imm"} {
		row := find(t, r, "gamma", method)
		if !(row.Lower < row.Value-0.3 && row.Upper >= row.Value) || !math.IsNaN(row.Adjusted) {
			t.Errorf("%+v", row)
		}
		says(t, row.Note, "no factor")
	}
}

func TestOnePositiveRateIsNotACertainPD(t *testing.T) {
	r := results(t, with(Request{Workspace: Defaults}, "data<year,default rate\n2001,0%\n2002,0%\n2003,2.5%\n2004,0%\n", "bootstrap=0"))
	says(t, find(t, r, "pd", "asymptotic").Note, "no maximum")
}

func TestGroupsThatNeverMeetHaveNoCorrelationBetweenThem(t *testing.T) {
	data := countsHeader + counts("A", 2001, 500, 1, 3, 9, 22, 4) + counts("B", 2011, 500, 2, 14, 6, 1, 8)
	r := results(t, with(Request{Workspace: Defaults}, data, "method=two-factor,two-factor-asymptotic,joint", "bootstrap=0"))
	for _, key := range [][]string{{"rho-between", "two-factor"}, {"rho-between", "two-factor-asymptotic"}, {"gamma", "joint"}} {
		says(t, find(t, r, key...).Note, "share fewer")
	}
}

func TestAMacroShockMovesTheDefaultsStress(t *testing.T) {
	economy := example.Economy(1, 25)
	data := example.Defaults(1, []example.Sector{{Name: "A", Size: 2000, PD: 0.02, Rho: 0.15, Loading: 0.8}}, economy)
	r := results(t, with(Request{Workspace: Defaults}, "data<"+data, "macro<"+example.Output(economy), "shock=-3", "bootstrap=0"))
	pd, rho, b := find(t, r, "pd", "mle").Value, find(t, r, "rho", "mle").Value, find(t, r, "loading", "mle").Value
	x := (math.Sqrt2*math.Erfinv(2*pd-1) + 3*b*math.Sqrt(rho)) / math.Sqrt(1-rho*b*b)
	testenv.Near(t, "stressed mean", find(t, r, "default-rate-mean", "stressed").Value, math.Erfc(-x/math.Sqrt2)/2, 1e-9)
}

func TestAShortHistoryDoesNotSetThePortfoliosBeta(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(example.Prices(1, []example.Sector{{Name: "A", Size: 12, Rho: 0.3}},
		example.Economy(1, 80))), "\n")
	without := results(t, with(Request{Workspace: Returns}, "data<"+strings.Join(lines, "\n"), "bootstrap=0"))
	for i, cell := range map[int]string{0: "NEW", 1: "A", 2: "Investment", 40: "10", 41: "10.2", 42: "10.1", 43: "10.9"} {
		lines[i] += "\t" + cell
	}
	row := find(t, results(t, with(Request{Workspace: Returns}, "data<"+strings.Join(lines, "\n"), "bootstrap=0")), "var", "beta-mapped")
	says(t, row.Note, "NEW")
	testenv.Near(t, "VaR", row.Value, find(t, without, "var", "beta-mapped").Value, 0.1)
}

func TestQuarterlyProbabilitiesReachStressAsYearlyOnes(t *testing.T) {
	data := "data<period,obligors,defaults\n"
	for q, d := range []int{5, 2, 9, 4, 12, 3, 6, 1} {
		data += fmt.Sprintf("%dQ%d,1000,%d\n", 2020+q/4, 1+q%4, d)
	}
	r := results(t, with(Request{Workspace: Defaults}, data, "bootstrap=0"))
	says(t, find(t, r, "pd-yearly", "mle").Note, "4 are compounded")
	portfolio := ""
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			if b.Action != nil {
				portfolio += b.Action.Inputs["portfolio"]
			}
		}
	}
	says(t, portfolio, fmt.Sprintf("%.8g", find(t, r, "pd-yearly", "mle").Value))
}

func TestRatesThatMayBeSmallPercentagesAreQueried(t *testing.T) {
	r := results(t, with(Request{Workspace: Defaults}, "data<year,default rate\n2001,0.3\n2002,0.8\n2003,0.45\n2004,0.2\n", "bootstrap=0"))
	says(t, fmt.Sprint(r.Questions()), "they could be in percent")
}
