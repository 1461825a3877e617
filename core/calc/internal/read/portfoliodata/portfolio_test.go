package portfoliodata

import (
	"fmt"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func TestPortfolios(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"bonds", "Sector,Rating,Count,Face,Maturity,Coupon (%) / Oil,BB,3,\"1,000\",2.5,0.75", "[Oil] [{2 0 BB 3 1000 2.5 0.0075 0 0}]"},
		{"loans", "sector;PD;exposure;LGD / Oil;0,5;1.000;45", "[Oil] [{2 0  1 1000 0 0 0.005 0.45}] & PD in percent"},
		{"one column marked", "sector,PD,exposure,LGD / Oil,0.02,100,45%", "[Oil] [{2 0  1 100 0 0 0.02 0.45}]"},
		{"half a bond", "sector,rating,count,face,maturity / Oil,BB,1.5,100,2", "!line 2, column 3"},
		{"no maturity", "sector,rating,count,face,maturity / Oil,BB,1,100,2 / Oil,B,1,100,", "!line 3, column 5: the maturity is missing"},
	}, func(t *table.Table) (string, error) {
		p, err := ReadPortfolio(t)
		return fmt.Sprint(p.Sectors, p.Positions), err
	})
}

func TestSpreadsAreKeyedAcrossAgencies(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"basis points", "rating,spread / Baa,150 / Ba,300", "0.015 0.03 & basis points"},
		{"percent", "rating,spread / BBB,1.5% / BB,3%", "0.015 0.03"},
		{"a grade twice", "rating,spread / BBB,1% / Baa,2%", "!line 3, column 1: the rating “Baa” appears twice"},
	}, func(t *table.Table) (string, error) {
		spreads, err := ReadSpreads(t)
		return fmt.Sprint(spreads[scale.GradeKey("BBB")], spreads[scale.GradeKey("BB")]), err
	})
}

func TestParameters(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"ρ alone", "sector,rho / Oil,12% / Gas,20%", "[{Oil 0.12 NaN NaN NaN} {Gas 0.2 NaN NaN NaN}]"},
		{"all", "sector,rho,adjusted,upper,loading / Oil,0.1,0.12,0.3,-0.5", "[{Oil 0.1 0.12 0.3 -0.5}]"},
		{"a sector twice", "sector,rho / Oil,0.1 / Oil,0.2", "!line 3, column 1: the sector “Oil” appears twice"},
	}, func(t *table.Table) (string, error) {
		sectors, err := ReadParameters(t)
		return fmt.Sprint(sectors), err
	})
}

func TestGamma(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"one triangle", "sector,a,b / a,1, / b,0.5,1", "[a b] [[1 0.5] [0.5 1]]"},
		{"not symmetric", "sector,a,b / a,1,0.4 / b,0.5,1", "!line 3, column 2: “0.5” does not fit"},
	}, func(t *table.Table) (string, error) {
		names, gamma, err := ReadGamma(t)
		return fmt.Sprint(names, gamma), err
	})
}
