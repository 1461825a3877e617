package portfoliodata

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/scale"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func showPortfolio(p Portfolio, err error) (string, error) {
	var rows []string
	for _, x := range p.Positions {
		if p.Rated {
			rows = append(rows, fmt.Sprintf("%s %s %d×%g %.4gy %.6g", p.Sectors[x.Sector], x.Rating, x.Count, x.Face, x.Maturity, x.Coupon))
		} else {
			rows = append(rows, fmt.Sprintf("%s %d×%.9g %.6g %.6g", p.Sectors[x.Sector], x.Count, x.Face, x.PD, x.LGD))
		}
	}
	return strings.Join(rows, "; "), err
}

func portfolio(t *table.Table) (string, error) { return showPortfolio(ReadPortfolio(t)) }

func TestPlainPortfoliosRaiseNoQuestion(t *testing.T) {
	const two = "Oil 1×5000 0.02 0.45; Gas 1×700 0.01 0.3"
	readtest.Check(t, []readtest.Transcript{
		{"bonds", "Sector,Rating,Count,Face,Maturity,Coupon (%) / Oil,BB,3,\"1,000\",2.5,0.75", "Oil BB 3×1000 2.5y 0.0075"},
		{"loans", "sector;PD;exposure;LGD / Oil;0,5;1.000;45", "Oil 1×1000 0.005 0.45 & PD in percent"},
		{"one column marked", "sector,PD,exposure,LGD / Oil,0.02,100,45%", "Oil 1×100 0.02 0.45"},
		{"loans with no header", "Oil,0.02,5000,0.45 / Gas,0.01,700,0.3", two},
		{"bonds with no header", "Oil,BB,3,100,2,5% / Gas,A,4,100,7,4%", "Oil BB 3×100 2y 0.05; Gas A 4×100 7y 0.04"},
		{"PD in basis points", "sector,PD (bp),exposure,LGD / Oil,200,5000,0.45 / Gas,100,700,0.3", two},
		{"German", "Kontonummer;Kunde;Land;Branche;Limit;Inanspruchnahme;Ausfallwahrscheinlichkeit;Erlösquote / " +
			"4711;Ax;DE;Oil;9.000;5.000;2,0%;55% / 4712;Bo;AT;Gas;1.000;700;1,0%;70%", two + " & 1 − recovery"},
		{"French", "N° de contrat;Secteur;Montant initial;Encours;PD à maturité;PD 1 an;LGD / " +
			"17;Oil;9000;5000;0,07;0,02;0,45 / 12;Gas;900;700;0,03;0,01;0,3", two},
		{"Spanish", "Número de préstamo;Sector;Importe concedido;Saldo;PD;Severidad / 8;Oil;9000;5000;2%;45% / 3;Gas;900;700;1%;30%", two},
		{"Italian", "NDG;Settore;Accordato;Utilizzato;PD;Tasso di recupero / 8;Oil;9000;5000;2%;55% / 3;Gas;900;700;1%;70%", two},
		{"an IFRS 9 extract", "ACCT_NO,STAGE,SEGMENT,CURR_BAL,UNDRAWN_AMT,EAD_AMT,PD_LT,PD_12M,LGD_PCT,ECL_AMT,NUM_DAYS_PAST_DUE / " +
			"91,1,Oil,4000,2000,5000,0.09,0.02,45,45,3 / 17,2,Gas,600,200,700,0.04,0.01,30,2.1,40", two},
		{"PDs by year, and 1 − LGD", "sector,PD_2,PD_1,EAD,1-LGD / Oil,4%,2%,5000,55% / Gas,3%,1%,700,70%", two},
		{"a count called Number", "sector,Number,PD,EAD,LGD / Oil,40,2%,5,45% / Gas,15,1%,7,30%", "Oil 40×5 0.02 0.45; Gas 15×7 0.01 0.3"},
		{"a fund's holdings", "ISIN,Issuer,Sector,Market Value,Par Value,Coupon,Rating,Original term,Remaining term,YTM / " +
			"XS01,Ax,Oil,98,100,5.5,Ba1,10,4,6.1 / XS02,Bo,Gas,205,200,4,A3,7,2,3.9", "Oil Ba1 1×100 4y 0.055; Gas A3 1×200 2y 0.04"},
		{"tenors", "rating,face,tenor / BB,100,5Y / A,100,18M", "all BB 1×100 5y 0; all A 1×100 1.5y 0"},
		{"days", "rating,face,Days to maturity / BB,100,2190 / A,100,1825", "all BB 1×100 6y 0; all A 1×100 5y 0"},
		{"dates with their own valuation date", "As of,rating,face,maturity / 2024-12-31,BB,100,2029-12-31 / 2024-12-31,A,100,2026-07-01",
			"all BB 1×100 5y 0; all A 1×100 1.499y 0"},
	}, readtest.Calm(portfolio))
}

func TestDoubtfulPortfolios(t *testing.T) {
	rising := "sector,count,PD,EAD,LGD"
	for i := range 12 {
		rising += fmt.Sprintf(" / a,%d,1%%,5,40%%", 7000+3*i)
	}
	readtest.Check(t, []readtest.Transcript{
		{"a short list of numbers", "Number,PD,EAD,LGD / 1,2%,5,45% / 2,1%,7,30%",
			"all 1×5 0.02 0.45; all 1×7 0.01 0.3 & could be “Number”"},
		{"a Pillar 3 table", "Exposure class,Original exposure,EAD post CRM,Average PD (%),Number of obligors,Average LGD (%),RWA / " +
			"Oil,9000,5000,2,12,45,300 / Gas,900,700,1,7,30,20", "Oil 12×5000 0.02 0.45; Gas 7×700 0.01 0.3 & of the whole row"},
		{"a total beside a count", "count,PD,Total EAD,LGD / 4,2%,100,45%", "all 4×25 0.02 0.45 & could be that of each"},
		{"two PDs alike", "PD TTC,PD PIT,EAD,LGD / 2%,3%,5,45% / 1%,2%,7,30%", "!could as well be “PD TTC” as “PD PIT”"},
		{"an unknown loss", "PD,EAD,Quote / 0.02,5,0.45 / 0.01,7,0.3", "all 1×5 0.02 0.45; all 1×7 0.01 0.3 & could be the recovery"},
		{"an unknown sector", "Sparte,PD,EAD,LGD / x,2%,5,45% / x,2%,5,45% / y,2%,5,45%",
			"all 1×5 0.02 0.45; all 1×5 0.02 0.45; all 1×5 0.02 0.45 & could be “Sparte”"},
		{"LGD and recovery disagree", "PD,EAD,LGD,Recovery / 2%,5,45%,40%", "all 1×5 0.02 0.45 & do not add up"},
		{"PD in percent and LGD not", "PD,EAD,LGD / 2.5,5,0.45", "all 1×5 0.025 0.45 & could be in percent"},
		{"LGD in percent and PD perhaps not", "PD,EAD,LGD / 0.02,5,45", "all 1×5 0.0002 0.45 & could be in fractions"},
		{"PD under one", "PD,EAD,LGD / 0.4,5,45%", "all 1×5 0.4 0.45 & could be in percent"},
		{"coupon under one", "rating,face,maturity,coupon / A,100,2,0.75", "all A 1×100 2y 0.0075 & could be in fractions"},
		{"unmarked months", "rating,face,term / A,100,24 / A,100,36 / B,100,60",
			"all A 1×100 2y 0; all A 1×100 3y 0; all B 1×100 5y 0 & could be in years"},
		{"bonds or loans", "rating,PD,EAD,LGD,maturity / BB,2%,5,45%,3", "all BB 1×5 3y 0 & could be loans"},
		{"a lifetime PD alone", "Lifetime PD,EAD,LGD / 2%,5,45%", "all 1×5 0.02 0.45 & longer horizon"},
		{"a limit alone", "PD,Limit,LGD / 2%,5,45%", "all 1×5 0.02 0.45 & another amount"},
		{"currencies", "PD,EAD,LGD,CCY / 2%,5,45%,EUR / 2%,5,45%,JPY", "all 1×5 0.02 0.45; all 1×5 0.02 0.45 & several currencies"},
		{"no LGD", "sector,PD,EAD,LTV / Oil,2%,500,0.8", "!no column was recognised as the LGD among “LTV”"},
		{"maturity as a year", "rating,face,maturity / A,100,2034", "!need a valuation date"},
		{"half a bond", "sector,rating,count,face,maturity / Oil,BB,1.5,100,2", "!line 2, column 3"},
		{"no maturity", "sector,rating,count,face,maturity / Oil,BB,1,100,2 / Oil,B,1,100,", "!line 3, column 5: the maturity is missing"},
		{"all bad cells", "PD,EAD,LGD / 2%,5,45% / 2%,-5,45% / x,5,45% / 2%,5,145% / 2%,5,45%", "!line 3 & “-5” & “x” & “145%”"},
	}, portfolio)
	_, reading, _ := table.Read(readtest.Source(rising), portfolio)
	if len(reading.Findings) != 1 || reading.Findings[0].Kind != CountLikeID {
		t.Fatalf("a count that rises like an id gives %v", reading.Findings)
	}
	mended := readtest.Source(rising)
	mended.Overrides = reading.Findings[0].Remedies[0].Overrides
	if got, _, err := table.Read(mended, readtest.Calm(portfolio)); err != nil || strings.Count(got, " 1×5") != 12 {
		t.Errorf("the remedy gives %q, %v", got, err)
	}
}

func TestOverrides(t *testing.T) {
	for _, c := range []struct{ text, key, value, want string }{
		{text: "PD,Limit,EAD,LGD / 2%,9,5,45%", key: "column-2", value: "amount", want: "all 1×9 0.02 0.45"},
		{text: "PD,EAD,LGD / 2%,5,45%", key: "column-3", value: "recovery", want: "all 1×5 0.02 0.55"},
		{text: "rating,PD,EAD,LGD,maturity / BB,2%,5,45%,3", key: "column-5", value: "ignore", want: "all 1×5 0.02 0.45"},
		{text: "rating,face,maturity / A,100,2034", key: valuationKey, value: "2024-12-31", want: "all A 1×100 10y 0"},
		{text: "rating,face,maturity / A,100,3/15/2034", key: valuationKey, value: "2025-03-15", want: "all A 1×100 9y 0"},
		{text: "rating,face,maturity / A,100,15-Mar-55", key: valuationKey, value: "2025-03-15", want: "all A 1×100 30y 0"},
	} {
		source := readtest.Source(c.text)
		source.Overrides = map[string]string{c.key: c.value}
		if got, _, err := table.Read(source, readtest.Calm(portfolio)); err != nil || got != c.want {
			t.Errorf("%s with %s=%s gives %q, %v; want %q", c.text, c.key, c.value, got, err, c.want)
		}
	}
}

func TestLoansKeepTheirLabels(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"all three", "Loan ID,Borrower,Rating,PD,EAD,LGD,Maturity / L1,Ax,BB,2%,5,45%,3 / L2,Ax,,1%,7,30%,2", "L1|Ax|BB L2|Ax| "},
		{"numbers", "Loan number,Customer no,Grade,PD,EAD,LGD / 71,5,3,2%,5,45% / 72,5,4,1%,7,30%", "71|5|3 72|5|4 "},
		{"a borrower's sector is no borrower", "Borrower sector,PD,EAD,LGD / Oil,2%,5,45%", "|| "},
	}, readtest.Calm(func(t *table.Table) (text string, err error) {
		p, err := ReadWithoutMatrix(t)
		for _, x := range p.Positions {
			text += x.Name + "|" + x.Borrower + "|" + x.Rating + " "
		}
		return text, err
	}))
}

func TestExportsEqualTheirCleanTwins(t *testing.T) {
	twins, _ := filepath.Glob("testdata/*.clean.csv")
	if len(twins) == 0 {
		t.Fatal("no test data")
	}
	for _, twin := range twins {
		show := portfolio
		if strings.Contains(twin, "spreads") {
			show = func(t *table.Table) (string, error) {
				spreads, err := ReadSpreads(t)
				return fmt.Sprintf("%q %.6g", slices.Sorted(maps.Keys(spreads)), slices.Sorted(maps.Values(spreads))), err
			}
		}
		read := func(path string) string {
			data, _ := os.ReadFile(path)
			text, _, err := table.Read(table.Source{Text: string(data)}, readtest.Calm(show))
			if err != nil {
				t.Errorf("%s: %v", path, err)
			}
			return text
		}
		if got, want := read(strings.Replace(twin, ".clean", "", 1)), read(twin); got != want {
			t.Errorf("%s: got %s, want %s", twin, got, want)
		}
	}
}

func TestSpreadsAreKeyedAcrossAgencies(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"basis points", "rating,spread / Baa,150 / Ba,300", "0.015 0.03 & basis points"},
		{"percent", "rating,spread / BBB,1.5% / BB,3%", "0.015 0.03"},
		{"an index table", "Index,Rating,Yield,Duration,OAS / C0A4,BBB,5.5,6.5,150 / H0A1,BB,7,3.5,300", "0.015 0.03"},
		{"two agencies", "Moody's,S&P,Spread / Baa2,BBB,1.5% / Ba2,BB,3%", "0.015 0.03"},
		{"no header", "BBB,1.5 / BB,3", "0.015 0.03"},
		{"percent under one", "rating,spread / BBB,0.5 / BB,0.75", "0.005 0.0075 & could be in fractions"},
		{"yields", "rating,yield / BBB,5% / BB,7%", "0.05 0.07 & risk-free rate"},
		{"upside down", "rating,spread / BBB,3% / BB,1%", "0.03 0.01 & downgrade would be a gain"},
		{"several terms", "rating,short,long / BBB,1%,2% / BB,3%,4%", "!could as well be"},
		{"a grade twice", "rating,spread / BBB,1% / Baa,2%", "!line 3, column 1: the rating “Baa” appears twice"},
	}, func(t *table.Table) (string, error) {
		spreads, err := ReadSpreads(t)
		return fmt.Sprint(spreads[scale.GradeKey("BBB")], spreads[scale.GradeKey("BB")]), err
	})
}

func TestParameters(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"ρ alone", "sector,rho / Oil,12% / Gas,20%", "[{Oil 0.12 NaN NaN NaN NaN} {Gas 0.2 NaN NaN NaN NaN}]"},
		{"all", "sector,rho,adjusted,upper,loading / Oil,0.1,0.12,0.3,-0.5", "[{Oil 0.1 0.12 0.3 -0.5 NaN}]"},
		{"ρ last", "PD,Lower rho,Upper rho,Industry,Rho / 0.01,0.05,0.3,Oil,0.1", "[{Oil 0.1 NaN 0.3 NaN NaN}]"},
		{"a loading beside percent", "sector,rho,macro loading / Oil,12,0.4", "[{Oil 0.12 NaN NaN 0.4 NaN}] & could be in percent"},
		{"persistence", "sector,persistence,rho / Oil,0.6,12%", "[{Oil 0.12 NaN NaN NaN 0.6}]"},
		{"a factor loading", "sector,factor loading / Oil,0.4", "!no column was recognised as the ρ"},
		{"a sector twice", "sector,rho / Oil,0.1 / Oil,0.2", "!line 3, column 1: the sector “Oil” appears twice"},
	}, func(t *table.Table) (string, error) {
		sectors, err := ReadParameters(t)
		return fmt.Sprint(sectors), err
	})
}

func TestGamma(t *testing.T) {
	readtest.Check(t, []readtest.Transcript{
		{"one triangle", "sector,a,b / a,1, / b,0.5,1", "[a b] [[1 0.5] [0.5 1]]"},
		{"no corner", "a,b / a,1,0.5 / b,0.5,1", "[a b] [[1 0.5] [0.5 1]]"},
		{"all bad cells", "sector,a,b / a,1,x / b,y,1", "!line 2, column 3 & “y”"},
		{"not symmetric", "sector,a,b / a,1,0.4 / b,0.5,1", "!line 3, column 2: “0.5” does not fit"},
	}, func(t *table.Table) (string, error) {
		names, gamma, err := ReadGamma(t)
		return fmt.Sprint(names, gamma), err
	})
}
