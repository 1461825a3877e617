package stresstab

import (
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/report"
)

const smallMatrix = "from,A,BBB,BB,D\nA,92%,7%,1%,0%\nBBB,4%,90%,5.7%,0.3%\nBB,0.5%,6%,91.5%,2%\n"

func TestRatedLoansTakeTheirPDsFromTheMatrix(t *testing.T) {
	for _, book := range []string{
		"name,rating,exposure,lgd\nAsh,BBB,100,45%\nElm,BB+,250,40%\nOak,A,300,45%\n",
		"name,rating,exposure,lgd\nAsh,BBB,100,0.45\nElm,BB+,250,0.4\nOak,A,300,0.45\n",
		"name,rating,exposure,recovery\nAsh,BBB,100,55\nElm,BB+,250,60\nOak,A,300,55\n",
		"name,rating,exposure\nAsh,BBB,100\nElm,BB+,250\nOak,A,300\n",
	} {
		r, out := recommended(t, texts{portfolioInput: book, matrixInput: smallMatrix}, nil)
		if len(r.Model.Loans) != 3 || out.Questions() != nil {
			t.Fatalf("%s: %+v", book, out.Findings)
		}
		for i, want := range []float64{0.003, 0.02, 0} {
			near(t, "the PD", r.Model.Loans[i].PD, want, 1e-12)
		}
		near(t, "the LGD", r.Model.Loans[0].LGD, 0.45, 1e-12)
		if f, _ := tabtest.Finding(out, PDFromMatrix); f.Severity != report.Caution || r.origins[ofPD] == nil {
			t.Errorf("%+v, from %+v", f, r.origins[ofPD])
		}
		p := tabtest.Refusal(t, Tab, texts{portfolioInput: book}, texts{"model": "recommended"})
		if !strings.Contains(p.Message, "add a PD column, or a maturity column") {
			t.Errorf("without a matrix: %+v", p)
		}
	}
}

func TestBondsWithoutCouponsAreNamed(t *testing.T) {
	for book, said := range map[string]bool{
		"rating,face,maturity\nA,100,5\nBB,100,3\n":              true,
		"rating,face,maturity,coupon\nA,100,5,4%\nBB,100,3,\n":   true,
		"rating,face,maturity,coupon\nA,100,5,4%\nBB,100,3,0%\n": false,
	} {
		inputs := texts{portfolioInput: book, matrixInput: smallMatrix, spreadsInput: "rating,spread\nA,1%\nBBB,2%\nBB,3%\n"}
		_, out := recommended(t, inputs, nil)
		if _, found := tabtest.Finding(out, NoCoupon); found != said {
			t.Errorf("%s: %+v", book, out.Findings)
		}
	}
}
