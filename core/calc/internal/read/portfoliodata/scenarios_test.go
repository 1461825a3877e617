package portfoliodata

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestBookUnderSeveralScenarios(t *testing.T) {
	const rows = " / F1,Base,Oil,1%,110,40% / F1,Adverse,Oil,2%,110,45% / F2,Base,Gas,3%,190,50% / F2,Adverse,Gas,6%,190,55%"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"by title", "Loan,Scenario,Sector,PD,EAD,LGD" + rows, "scenario-rows", "Base", "Oil 1×110 0.01 0.4; Gas 1×190 0.03 0.5"},
		{"by names", "Loan,View,Sector,PD,EAD,LGD" + rows, "scenario-rows", "Adverse", "Oil 1×110 0.02 0.45; Gas 1×190 0.06 0.55"},
	}, portfolio)
	const four = "Oil 1×110 0.01 0.4; Gas 1×190 0.03 0.5; Oil 1×100 0.01 0.4; Gas 1×200 0.02 0.5"
	readtest.Check(t, []readtest.Transcript{
		{"each loan once", "Loan ID,Model version,Sector,PD,EAD,LGD / F1,v1,Oil,1%,110,40% / F2,v1,Gas,3%,190,50% / F3,v2,Oil,1%,100,40% / " +
			"F4,v2,Gas,2%,200,50%", four},
		{"versions of a model", "Model version,Sector,PD,EAD,LGD / v1,Oil,1%,110,40% / v1,Gas,3%,190,50% / v2,Oil,1%,100,40% / " +
			"v2,Gas,2%,200,50%", four},
	}, readtest.Calm(portfolio))
}

func TestDatesOfEachLoanAreNoSnapshots(t *testing.T) {
	const rows = ",Sector,PD,EAD,LGD / 2024-12-31,Oil,1%,110,40% / 2024-12-31,Gas,3%,190,50% / 2024-12-31,Gas,3%,50,50% / " +
		"2023-12-31,Oil,1%,100,40% / 2023-12-31,Gas,2%,200,50%"
	const want = "Oil 1×110 0.01 0.4; Gas 1×190 0.03 0.5; Gas 1×50 0.03 0.5; Oil 1×100 0.01 0.4; Gas 1×200 0.02 0.5"
	var cases []readtest.Transcript
	for _, title := range []string{"Last valuation date", "Collateral valuation", "Financial year end"} {
		cases = append(cases, readtest.Transcript{Name: title, Text: title + rows, Want: want})
	}
	readtest.Check(t, cases, readtest.Calm(portfolio))
}

func TestSizeOfTheIssue(t *testing.T) {
	readtest.CheckAnswered(t, []readtest.Answered{
		{"positions that all differ", "PD,Amount outstanding,Position,LGD / 1%,500000000,20000,40% / 2%,750000000,15000,40%",
			"column-3", "amount", "all 1×20000 0.01 0.4; all 1×15000 0.02 0.4"},
		{"beside the position", "PD,Amount outstanding,Position,LGD / 1%,500000000,20000,40% / 2%,750000000,15000,40% / " +
			"2%,500000000,20000,40% / 1%,500000000,9000,40%", "column-3", "amount",
			"all 1×20000 0.01 0.4; all 1×15000 0.02 0.4; all 1×20000 0.02 0.4; all 1×9000 0.01 0.4"},
	}, portfolio)
}
