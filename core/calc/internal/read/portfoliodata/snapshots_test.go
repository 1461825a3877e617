package portfoliodata

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestBookAtSeveralDates(t *testing.T) {
	const latest = "Oil 1×110 0.01 0.4; Gas 1×190 0.03 0.5"
	const rows = " / 31.12.2024,F1,Oil,1%,110,40% / 31.12.2024,F2,Gas,3%,190,50% / 31.12.2023,F1,Oil,1%,100,40% / 31.12.2023,F2,Gas,2%,200,50%"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"reporting dates", "Reporting date,Facility,Sector,PD,EAD,LGD" + rows, "snapshots", "the latest date", latest},
		{"years", "Year,Sector,PD,EAD,LGD / 2023,Oil,1%,100,40% / 2023,Gas,2%,200,50% / 2024,Oil,1%,110,40% / 2024,Gas,3%,190,50%",
			"snapshots", "the latest date", latest},
	}, portfolio)
	const all = latest + "; Oil 1×100 0.01 0.4; Gas 1×200 0.02 0.5"
	readtest.Check(t, []readtest.Transcript{
		{"dates of origination", "Origination date,Product,Sector,PD,EAD,LGD" + rows, all},
		{"each loan once", "Year,Loan ID,Sector,PD,EAD,LGD / 2024,F1,Oil,1%,110,40% / 2024,F2,Gas,3%,190,50% / 2023,F3,Oil,1%,100,40% / " +
			"2023,F4,Gas,2%,200,50%", all},
	}, readtest.Calm(portfolio))
}

func TestConversionFactors(t *testing.T) {
	const rows, want = " / 1%,100,50%,40% / 2%,200,100%,40%", "all 1×100 0.01 0.4; all 1×200 0.02 0.4"
	readtest.Check(t, []readtest.Transcript{{"nominal", "PD,Nominal,CCF,LGD" + rows, want + " & were not applied"}}, portfolio)
	readtest.Check(t, []readtest.Transcript{
		{"with a column of EAD", "PD,Nominal,CCF,LGD,EAD / 1%,200,50%,40%,100 / 2%,200,100%,40%,200", want},
		{"per mille says nothing of the LGD", "PD per mille,EAD,LGD / 10,100,0.4 / 20,200,0.4", want},
	}, readtest.Calm(portfolio))
}
