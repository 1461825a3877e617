//go:build !js

package e2e

import (
	"bytes"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// twoDefaults has two columns that could each be the defaults.
const twoDefaults = "year,obligors,defaults A,defaults B\n2001,500,4,6\n2002,510,19,11\n2003,520,2,3\n2004,530,7,12\n"

const badCells = "year,sector,obligors,defaults\n2001,Öl 🛢,500,4\n2002,Öl 🛢,510,x\n2003,Öl 🛢,520,2\n2004,Öl 🛢,530,531\n" +
	"2005,Öl 🛢,540,3\n2006,Öl 🛢,550,9\n2007,Öl 🛢,560,1\n2008,Öl 🛢,570,6\n2009,Öl 🛢,580,8\n2010,Öl 🛢,590,2\n"

func TestAQuestionIsAnsweredAndARoleChanged(t *testing.T) {
	w := open(t)
	w.resize(1366, 768)
	w.paste("textarea", twoDefaults)
	w.waitFor("#questions")
	if !eval[bool](w, `document.querySelector("#read-data").getBoundingClientRect().bottom < innerHeight`) {
		t.Error("the question and the grid do not fit the screen")
	}
	w.click("#questions button")
	w.until(`!document.querySelector("#questions")`)
	w.showReading("data")
	eval[bool](w, `(document.querySelector("#guess-data-column-4").focus(), true)`)
	w.choose("#guess-data-column-4", "defaults")
	w.until(`document.getElementById("input-data-read").innerText.includes("defaults from “defaults B”")`)
	w.settle()
	if w.value("#guess-data-column-3") != "ignore" || eval[string](w, `document.activeElement.id`) != "guess-data-column-4" {
		t.Error("the other column kept the role, or the list lost the focus")
	}
}

func TestABadCellLeadsToItsLine(t *testing.T) {
	w := open(t)
	w.paste("textarea", badCells)
	w.click(`[data-line="5"]`)
	w.expect(".bad-cells", "Line 3, column 4", "Line 5")
	w.expect("td.bad", "x")
	got := eval[string](w, `(e => e.value.slice(e.selectionStart, e.selectionEnd))(document.activeElement)`)
	if got != "2004,Öl 🛢,530,531" {
		t.Errorf("%q is selected", got)
	}
}

func TestLoansAreSharedAsCounts(t *testing.T) {
	w := open(t)
	w.upload("#main-input input[type=file]", writeFile(t, "loans.csv", loanRows(10_000)))
	w.waitFor("#counts-data")
	shared := testenv.Must(calc.ParseLink(w.link())).Inputs["data"].Text
	w.click("[data-on=counts]")
	if strings.Contains(shared, "L00") || !strings.Contains(shared, "Mortgage") || w.value("textarea") != shared {
		t.Errorf("the link holds %.200q", shared)
	}
}

func TestOneWorkbookFillsATab(t *testing.T) {
	w := open(t)
	w.tab("stress")
	w.unfold("input-parameters")
	w.paste("#input-parameters", "sector,rho,macro loading\nCorporate,12%,0.5\nOther,10%,0.5\n")
	w.unfold("input-gamma-matrix")
	w.paste("#input-gamma-matrix", "sector,Corporate,Other\nCorporate,1,0.5\nOther,0.5,1\n")
	w.upload("#main-input input[type=file]", "testdata/one-book-stress.xlsx")
	w.click(`[data-key="portfolio/sheets"]`)
	w.settle()
	if refusal := w.text(".refusal"); refusal != "" {
		t.Fatal(refusal)
	}
	inputs := testenv.Must(calc.ParseLink(w.link())).Inputs
	for _, slot := range []string{"matrix", "spreads"} {
		if in := inputs[slot]; !bytes.Equal(in.Workbook, inputs["portfolio"].Workbook) || in.Overrides["sheet"] == "" {
			t.Errorf("%s has %q, %v", slot, in.Name, in.Overrides)
		}
	}
}

func TestAChartWithAForbiddenCharacterIsExported(t *testing.T) {
	w := open(t)
	w.paste("textarea", "year,sector,obligors,defaults\n2001,a\uffffb,500,4\n2002,a\uffffb,510,19\n2003,a\uffffb,520,2\n")
	w.settle()
	if _, image := w.download("[data-on=png]"); !bytes.HasPrefix(image, []byte("\x89PNG")) {
		t.Error("that is no PNG")
	}
}
