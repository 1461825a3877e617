package portfoliodata

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
)

func TestSmallWholeNumbersUnderAnUnknownTitleMayBeTheCount(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{{Name: "asked about, and left out",
		Text: "sector,PD,exposure,LGD,Stk / Oil,0.02,5000,0.45,12 / Gas,0.01,700,0.3,3",
		Want: "Oil 1×5000 0.02 0.45; Gas 1×700 0.01 0.3 & Which column is the count?"}}, portfolio)
}
