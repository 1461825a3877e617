package portfoliodata

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestRowsThatAddUpOthers(t *testing.T) {
	const head, oil, gas = "sector,PD,EAD,LGD / ", "Oil,2%,50,40% / Oil,2%,7,40%", "Gas,1%,30,40%"
	const three = "Oil 1×50 0.02 0.4; Oil 1×7 0.02 0.4; Gas 1×30 0.01 0.4"
	readtest.Check(t, []readtest.Transcript{
		{"below", head + oil + " / " + gas + " / Totale portafoglio,1.7%,87,40%", three + " & was left out (line 5)"},
		{"above", head + "Total book,1.7%,87,40% / " + oil + " / " + gas, three + " & was left out (line 2)"},
		{"subtotals", head + oil + " / Oil Total,,57, / " + gas + " / Gas Total,,30,", three + " & 2 total rows left out"},
		{"no telling label", head + oil + " / " + gas + " / " + gas + " / Bank,1%,117,40%",
			three + "; Gas 1×30 0.01 0.4; Bank 1×117 0.01 0.4 & was kept (line 6)"},
	}, portfolio)
	readtest.Check(t, []readtest.Transcript{
		{"a name like a total", head + oil + " / Total Energies,1%,30,40%",
			"Oil 1×50 0.02 0.4; Oil 1×7 0.02 0.4; Total Energies 1×30 0.01 0.4"},
		{"abbreviations", "IND_CD,prob_default,CUR_BAL,LGD / " + oil + " / " + gas, three},
		{"a residual life", "Rating;Nominale;Vita residua;Taux facial / A;100;3;5%", "all A 1×100 3y 0.05"},
	}, readtest.Calm(portfolio))
}

func TestNumbersThatNeverRepeatRaiseAQuestion(t *testing.T) {
	text := "Número,PD,EAD,LGD"
	for _, number := range []int{412, 873, 150, 644, 291, 538} {
		text += fmt.Sprintf(" / %d,1%%,5,40%%", number)
	}
	if _, _, err := table.Read(readtest.Source(text), readtest.Calm(portfolio)); err == nil {
		t.Error("the column was taken as a count in silence")
	}
	readtest.CheckAnswers(t, readtest.Source(text), portfolio)
}

func TestNumbersOfOtherThings(t *testing.T) {
	const rest = ",PD,EAD,LGD / 12,1%,5,40% / 12,1%,7,40% / 3,1%,9,40%"
	const once, counted = "all 1×5 0.01 0.4; all 1×7 0.01 0.4; all 1×9 0.01 0.4", "all 12×5 0.01 0.4; all 12×7 0.01 0.4; all 3×9 0.01 0.4"
	readtest.Check(t, []readtest.Transcript{
		{"a branch", "Branch number" + rest, once + " & Which column is the count?"},
		{"an abbreviation", "Kd-Nr" + rest, once + " & Which column is the count?"},
		{"reminders", "Anzahl Mahnungen" + rest, counted + " & Which column is the count?"},
		{"survival", "Survival probability,EAD,LGD / 0.99,5,0.4", "!PD"},
	}, portfolio)
	readtest.Check(t, []readtest.Transcript{
		{"loans", "Anzahl Kredite" + rest, counted},
		{"securities", "Numero di titoli" + rest, counted},
		{"per mille", "PD in ‰;EAD;LGD in % / 12,5;5;40", "all 1×5 0.0125 0.4"},
		{"months in short", "Rating;Nominal;RLZ Mon. / A;100;18", "all A 1×100 1.5y 0"},
	}, readtest.Calm(portfolio))
}

func TestSpreadsWithRatingsAcross(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"with titles", "Rating,A,BBB,BB / Spread (bp),80,150,300", "0.008 0.03"},
		{"bare", "A,BBB,BB,B / 0.8%,1.5%,3%,5%", "0.008 0.03"},
	}, readtest.Calm(func(t *table.Table) (string, error) {
		s, err := ReadSpreads(t)
		return fmt.Sprintf("%.6g %.6g", s[scale.GradeKey("A")], s[scale.GradeKey("BB")]), err
	}))
}
