package portfoliodata

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestALoanListedTwice(t *testing.T) {
	const oil, gas = "Oil 1×100 0.01 0.4", "; Gas 1×200 0.02 0.5"
	const joined = "Loan ID,Collateral type,Sector,PD,EAD,LGD / L1,Cash,Oil,1%,100,40% / L2,Cash,Gas,2%,200,50% / L2,Pledge,Gas,2%,200,50%"
	readtest.CheckAnswered(t, []readtest.Answered{
		{"once a collateral", joined, "duplicates", "counted once", oil + gas},
		{"all of it twice", "Facility no,Sector,PD,EAD,LGD / F1,Oil,1%,100,40% / F2,Gas,2%,200,50% / F1,Oil,1%,100,40% / F2,Gas,2%,200,50%",
			"duplicates", "counted once", oil + gas},
	}, portfolio)
	readtest.Check(t, []readtest.Transcript{
		{"like loans", "Loan ID,Sector,PD,EAD,LGD / L1,Oil,1%,100,40% / L2,Gas,2%,200,50% / L3,Gas,2%,200,50%", oil + gas + gas},
		{"a kind of loan", "Loan type code,Sector,PD,EAD,LGD / T,Oil,1%,100,40% / R,Gas,2%,200,50% / R,Gas,2%,200,50%", oil + gas + gas},
	}, readtest.Calm(portfolio))
}
