//go:build !js

package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// typeOver selects all of a box and types a text, key by key.
func (w *window) typeOver(selector, text string) {
	w.t.Helper()
	eval[bool](w, `(e => { e.focus(); e.select(); return true })(document.querySelector(%s))`, selector)
	w.do(chromedp.KeyEvent(strings.ReplaceAll(text, "\n", "\r")))
}

func (w *window) has(selector string) bool {
	w.t.Helper()
	return eval[bool](w, `Boolean(document.querySelector(%s))`, selector)
}

// results waits for the run, which must not be refused.
func (w *window) results() {
	w.t.Helper()
	if w.settle(); !w.has("[data-phase=done]") {
		w.t.Fatalf("no results: %s", w.text("#results"))
	}
}

func TestATypedLoanBookMeetsNoRefusal(t *testing.T) {
	const book = "sector,count,PD,exposure,LGD\nRetail,400,1%,100,45%\nEnergy,150,2.5%,250,35%\nShipping,20,4%,900,60%"
	w := open(t)
	w.tab("stress")
	w.results()
	w.typeOver("#input-portfolio", book)
	w.results()
	if got := w.value("#input-portfolio"); got != book {
		t.Errorf("the box holds %q", got)
	}
	w.expect("[data-finding=missing-rho]", "Retail", "Shipping", "Basel")
	w.unfoldAll()
	for _, idle := range []string{"#input-matrix", "#input-spreads", "#option-rate", "#option-recovery",
		"#caption", "[data-finding=illustrative]"} {
		if w.has(idle) {
			t.Errorf("a loan book shows %s", idle)
		}
	}
	if shock := w.value("#option-shock"); shock != "" || !w.has("#undo") {
		t.Errorf("the shock is %q, or there is no Undo", shock)
	}

	w.click("[data-finding=missing-rho] [data-on=fill]")
	w.results()
	// Basel's corporate curve at a PD of 1%: 12% × 0.3935 + 24% × 0.6065.
	if rows := w.value("#input-parameters"); !strings.Contains(rows, "Retail\t19.28%") || w.has("[data-finding=missing-rho]") {
		t.Errorf("the parameters are %q", rows)
	}
	w.expect("[data-table=origins]", "Basel's corporate curve")
}

func TestTheExamplesParametersStayLabelledInTheReport(t *testing.T) {
	w := open(t)
	printed := func(phrases ...string) {
		t.Helper()
		w.results()
		_, data := w.downloadReport("html")
		text := strings.ReplaceAll(string(data), "&#39;", "'")
		for _, phrase := range phrases {
			if !strings.Contains(text, phrase) {
				t.Errorf("the report lacks %q", phrase)
			}
		}
		if strings.Contains(strings.ToLower(text), "<dd>calibration</dd>") {
			t.Error("an input is labelled a mere calibration")
		}
	}
	w.results()
	w.tab("stress")
	w.unfold("input-parameters")
	eval[bool](w, `(e => { const at = e.value.indexOf("15%"); e.focus(); e.setSelectionRange(at, at + 2); return true })
		(document.querySelector("#input-parameters"))`)
	w.do(chromedp.KeyEvent("19"))
	printed("19.00%", "<dd>The made-up example (edited since)</dd>", "Sector parameters (edited)", "<dd>The made-up example</dd>")

	w.paste("#input-portfolio", "sector,PD,exposure,LGD\nRetail,2%,777,45%\nRetail,1%,555,45%\n")
	w.results()
	w.click("#offers button")
	printed("<dd>The Defaults tab's calibration on simulated example data", "say nothing about real obligors")
}
