package defaultdata

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestTitlesThatClaimNoRunningTotal(t *testing.T) {
	rows, want := yearly("90,2", "91,5", "92,6", "93,10", "94,12"), fiveYears+" 2/90 5/91 6/92 10/93 12/94"
	cases := []readtest.Transcript{
		{"denied in the column", "Year,Obligors,Defaults (non-cumulative)" + rows, want},
		{"whole years to date", "Year,Obligors,Defaults year to date" + rows, want},
		{"an open last year", "Defaults 2001 - 2002 YTD / Quarter,Accounts,Defaults" +
			quarterly("90,2", "91,1", "92,6", "93,4", "94,3", "95,4"),
			sixQuarters + " 2/90 1/91 6/92 4/93 3/94 4/95"},
	}
	for _, title := range []string{"Kumamoto Bank", "Cummins dealers", "Cumulus Bank", "Accumulator loans", "Cum laude student loans",
		"Defaults up to date", "Figures from 2001 to date", "Not cumulative", "Nicht kumuliert"} {
		cases = append(cases, readtest.Transcript{Name: title, Text: title + " / Year,Obligors,Defaults" + rows, Want: want})
	}
	readtest.Check(t, cases, readtest.Calm(showDefaults))
	const differenced = fiveYears + " 2/90 3/91 1/92 4/93 2/94"
	readtest.Check(t, []readtest.Transcript{
		{"a loose phrase only asks", "Performance since inception / Year,Obligors,Defaults" + rows, want + " & rise like running totals"},
		{"in the column it is a claim", "Year,Obligors,Defaults to date" + rows, differenced},
		{"abbreviated above", "Cum. defaults / Year,Obligors,Defaults" + rows, differenced},
	}, showDefaults)
}

func TestNamesThatLookLikeUnits(t *testing.T) {
	counts, rates := yearly("100,1,200,3", "110,2,210,4"), yearly("0.01,0.03", "0.02,0.04")
	first := func(name string) string { return strings.Replace(twoGroups, "A:", name+":", 1) }
	rated := func(name string) string { return "[2001 2002] " + name + ": 0.01 0.02 SME: 0.03 0.04" }
	readtest.Check(t, []readtest.Transcript{
		{"grade K", "Year,Obligors (K),Defaults (K),Obligors (B),Defaults (B)" + counts, first("K")},
		{"TSD in front", "Year,TSD obligors,TSD defaults,B obligors,B defaults" + counts, first("TSD")},
		{"TSD in brackets", "Year,Obligors (TSD),Defaults (TSD),Obligors (B),Defaults (B)" + counts, first("TSD")},
		{"K with no other group is a unit", "Year,Obligors (K),Defaults (K)" + yearly("2,0.1", "3,0.2"), "[2001 2002] all: 100/2000 200/3000"},
		{"BP", "Year,BP,SME" + rates, rated("BP")},
		{"BP in percent", "Year,BP (%),SME (%)" + yearly("1.5,3.5", "2.5,4.5"), "[2001 2002] BP: 0.015 0.025 SME: 0.035 0.045"},
		{"Pro Mil", "Year,Pro Mil,SME" + rates, rated("Pro Mil")},
		{"a shock above", "Stress: rates +200 bp / Year,Cards,SME" + rates, rated("Cards")},
	}, readtest.Calm(showDefaults))
}

func TestGroupsThatLookLikePartsOfYears(t *testing.T) {
	const rows = " / 2001,#1,90,2 / 2001,#2,91,3 / 2001,#3,92,1 / 2001,#4,93,4 / 2002,#1,94,3 / 2002,#2,95,1 / 2002,#3,96,2 / 2002,#4,80,5"
	const want = "[2001 2002] #1: 2/90 3/94 #2: 3/91 1/95 #3: 1/92 2/96 #4: 4/93 5/80"
	var cases []readtest.Transcript
	for title, mark := range map[string]string{"Risikoklasse": "", "Stufe": "", "Branch": "", "Masterscale": "", "Business unit": "",
		"Grade": "Q", "Score quartile": "Q", "Rating": "M", "Tranche": "T"} {
		cases = append(cases, readtest.Transcript{Name: title, Want: strings.ReplaceAll(want, "#", mark),
			Text: "Year," + title + ",Obligors,Defaults" + strings.ReplaceAll(rows, "#", mark)})
	}
	readtest.Check(t, cases, readtest.Calm(showDefaults))
	across := " / Year,Q1,Q2,Q3,Q4" + yearly("1%,2%,3%,4%", "2%,3%,5%,6%")
	readtest.Check(t, []readtest.Transcript{
		{"quartiles across", "Default rates by score quartile" + across, "[2001 2002] Q1: 0.01 0.02 Q2: 0.02 0.03 Q3: 0.03 0.05 Q4: 0.04 0.06"},
		{"one grade's quarters", "Default rates by grade: BB" + across,
			"[2001Q1 2001Q2 2001Q3 2001Q4 2002Q1 2002Q2 2002Q3 2002Q4] all: 0.01 0.02 0.03 0.04 0.02 0.03 0.05 0.06"},
	}, showDefaults)
}

func TestPortfoliosThatLookLikeNone(t *testing.T) {
	var cases []readtest.Transcript
	for _, c := range [][3]string{{"Sector", "Plan", "SME"}, {"Product", "Budget", "Premium"}, {"Sector", "Real", "Plan"},
		{"Term", "36 months", "60 months"}, {"Term", "6M", "12M"}} {
		cases = append(cases, readtest.Transcript{Name: c[1], Want: "[2001 2002] " + c[1] + ": 1/100 2/110 " + c[2] + ": 3/200 4/210",
			Text: fmt.Sprintf("Year,%s,N,Defaults / 2001,%s,100,1 / 2001,%s,200,3 / 2002,%[2]s,110,2 / 2002,%[3]s,210,4", c[0], c[1], c[2])})
	}
	for title, levels := range map[string][]string{"Income basis": {"Actual", "Projected"}, "Repayment": {"", "", "Plan"},
		"Semester": {"1", "2", "3", "4", "5", "6"}} {
		text := "Loan ID,Year,Sector," + title + ",Default"
		for i := range 40 {
			text += fmt.Sprintf(" / L%d,%d,%s,%s,%d", i, 2001+i/20, []string{"Cards", "SME"}[i/10%2], levels[i%len(levels)], 1-min(1, i%7))
		}
		cases = append(cases, readtest.Transcript{Name: title, Text: text, Want: "[2001 2002] Cards: 2/10 2/10 SME: 1/10 1/10"})
	}
	readtest.Check(t, cases, readtest.Calm(showDefaults))
}
