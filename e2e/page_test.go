//go:build !js

package e2e

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

const counts = "year\tsector\tobligors\tdefaults\n2001\tOil\t500\t4\n2002\tOil\t510\t19\n2003\tOil\t520\t2\n2004\tOil\t530\t7\n"

func TestPageIsAtMostFourAndAHalfMegabytes(t *testing.T) {
	if size := len(testenv.Must(builtPage())); size > 4_500_000 {
		t.Errorf("the page has %d bytes", size)
	}
}

func TestRealCountsFromDisk(t *testing.T) {
	data := testenv.ReadShared(t, "data/sp-defaults-by-rating-1981-2000.csv")
	w := open(t)
	w.expect("#caption", "Simulated")
	w.paste("textarea", data)
	w.settle()
	if rho, classical := w.cells("rho")[1], w.cells("classical")[1]; rho[0] != "All grades" || classical[1] != rho[1] ||
		classical[4] != "5.53%" {
		t.Errorf("the grades share %q, beside %q", rho, classical)
	}
	w.waitFor("[data-chart=factor-band] svg")
	w.click("#model-classical")
	w.settle()
	rows := w.cells("rho")
	if b, bbb := rows[4], rows[2]; b[0] != "B" || b[1] != "4.92%" || !strings.HasSuffix(b[5], "%") || bbb[1] != "0.00%" {
		t.Errorf("the table is %q", rows)
	}
	w.expect("#section-answer", "ρ is on its boundary of 0")
	w.expect("#input-data-read", "5 groups × 20 years")
	for _, chart := range []string{"rho-intervals", "gamma-map", "default-rates", "profile", "bootstrap", "stress-histogram"} {
		w.waitFor("[data-chart=" + chart + "] svg")
	}
}

func TestMoodysMatricesFromPasteToStress(t *testing.T) {
	moves, gdp := testenv.ReadShared(t, "data/moodys-migrations-1998-2016.csv"), testenv.ReadShared(t, "data/us-real-gdp-quarterly.csv")
	w := open(t)
	w.tab("migrations")
	w.click("#model-classical")
	w.paste("textarea", moves)
	w.unfold("input-macro")
	w.paste("#input-macro", gdp)
	w.settle()
	if rho, b := w.cells("rho")[1][1], w.cells("loadings")[1][1]; rho != "4.36%" || b != "0.728" {
		t.Errorf("ρ = %s and b = %s", rho, b)
	}
	w.click("#section-stress button.primary")
	w.settle()
	w.expect("#section-answer", "a macro shock of −1.87")
	w.waitFor("#tab-stress[aria-selected=true]")
	w.waitFor("[data-chart=stress-histogram] svg")
}

func TestEquityPricesFromFiles(t *testing.T) {
	prices, sectors := testenv.Shared(t, "data/sp500-weekly-prices-2000-2015.csv"), testenv.Shared(t, "data/sp500-sectors.csv")
	w := open(t)
	w.tab("returns")
	w.upload("#main-input input[type=file]", prices)
	w.until(`!document.querySelector("#main-input textarea")?.value`) // the file has replaced the example
	w.unfold("input-sectors")
	w.upload("#fold-input-sectors input[type=file]", sectors)
	w.setOption("from", "2007-01-12")
	w.setOption("to", "2010-09-03")
	w.settle()
	w.unfold("history")
	if w.expect("#fold-history", "another with the return of 2008-"); w.cells("rho")[1][1] != "53.37%" {
		t.Errorf("the table is %q", w.cells("rho"))
	}
}

func TestBadInputIsNamedAndKept(t *testing.T) {
	w := open(t)
	for text, want := range map[string]string{
		counts + "2005\tOil\t40\t41\n":  "Line 6, column 4\n41 defaults",
		counts + "2005\tOil\t540\t1O\n": "“1O”",
		"year,n,defaults\n2001,9,1":     "one period",
	} {
		w.paste("textarea", text)
		w.settle()
		w.expect("#results", want)
		if w.expect("#announce", "No results"); w.value("textarea") != text {
			t.Errorf("the box holds %q", w.value("textarea"))
		}
	}
	w.click("#main-input [data-on=clear]")
	w.settle()
	w.expect("#results", "The box is empty")
}

func TestTypingKeepsFocusCaretAndOpenSections(t *testing.T) {
	w := open(t)
	w.paste("textarea", counts)
	w.settle()
	w.unfold("methods")
	before := w.cells("rho")[1][1]
	eval[bool](w, `(e => { e.focus(); e.setSelectionRange(43, 43); return true })(document.querySelector("textarea"))`)
	for _, digit := range []string{"1", "2"} {
		w.do(chromedp.KeyEvent(digit))
		w.settle()
	}
	if !strings.Contains(w.value("textarea"), "\t500\t124\n") || w.cells("rho")[1][1] == before ||
		!eval[bool](w, `document.getElementById("fold-methods").open`) {
		t.Errorf("the box holds %q", w.value("textarea"))
	}
	w.do(chromedp.Reload())
	w.settle()
	if !strings.Contains(w.value("textarea"), "\t500\t124\n") {
		t.Error("a reload lost the work")
	}
}

func TestCancel(t *testing.T) {
	w := open(t)
	w.click("#model-classical") // whose first table is resampled
	w.setOption("bootstrap", "100000")
	w.waitFor("#status progress[value]")
	w.click("[data-on=cancel]")
	w.expect("#status", "Cancelled")
	if row := w.cells("rho")[3]; !strings.HasSuffix(row[1], "%") || row[5] != "…" {
		t.Errorf("want the estimate without its adjusted value, got %q", row)
	}
	w.setOption("bootstrap", "100")
	w.waitFor("[data-phase=done]")
}

func TestAWorkerThatDiesGivesAMessage(t *testing.T) {
	w := newWindow(t)
	w.beforeLoad(`workers = []; Worker = class extends Worker { constructor(url) { super(url); workers.push(this) } }`)
	w.visit(pageFile(t))
	w.waitFor("[data-table=rho]")
	w.setOption("bootstrap", "100000")
	w.waitFor("#status progress[value]")
	// An empty message makes the worker's Go program panic and end, as running out of memory does.
	w.allowed = []string{"panic", "exit code: 2"}
	eval[bool](w, `(workers.at(-1).postMessage(new Uint8Array()), true)`)
	w.waitFor("[data-phase=failed]")
	w.expect("#status", "Your data is still here")
	w.setOption("bootstrap", "100")
	w.waitFor("[data-phase=done]")
}

func TestWithoutWebAssembly(t *testing.T) {
	w := newBrowser(t, chromedp.Flag("js-flags", "--jitless"))
	w.beforeLoad(`delete globalThis.WebAssembly`) // some builds keep an interpreter under --jitless
	w.visit(pageFile(t))
	w.expect("#boot", "needs WebAssembly", "IT department")
}

func TestServedPageGivesItsPristineSelf(t *testing.T) {
	page := testenv.Must(builtPage())
	var requests []string
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests = append(requests, r.URL.Path)
		w.Write(page)
	}))
	w := newWindow(t)
	w.visit(server.URL)
	w.paste("textarea", counts)
	w.settle()
	path, copied := w.download("[data-on=offline]")
	if !bytes.Equal(copied, page) {
		t.Errorf("the copy has %d bytes and differs from the page of %d", len(copied), len(page))
	}
	w.allowed = []string{"Content Security Policy"}
	if eval[bool](w, `fetch("/leak").then(() => true, () => false)`) {
		t.Error("the policy lets a request through")
	}
	w.click("footer [data-key=about]")
	w.expect("dialog", "gonum.org/v1/gonum v0.17.0", "Permission is hereby granted")
	if server.Close(); !slices.Equal(requests, []string{"/"}) {
		t.Errorf("the server was asked for %q", requests)
	}
	fresh := newWindow(t)
	fresh.visit(fileURL(path))
	fresh.waitFor("[data-table=rho]")
}

func TestDroppedWorkbookAndItsOverridesTravel(t *testing.T) {
	w := open(t)
	eval[bool](w, `(e => { const d = new DataTransfer(); d.items.add(new File([%s], "dropped.txt"));
		return e.dispatchEvent(new DragEvent("drop", {dataTransfer: d, bubbles: true, cancelable: true})) })
			(document.querySelector("textarea"))`, counts)
	w.until(`document.querySelector("textarea").value == %s`, counts)
	w.upload("#main-input input[type=file]", testenv.Root()+"/cmd/rhoscope/testdata/forms/workbook.xlsx")
	w.until(`document.getElementById("input-data-read").innerText.includes("sheet “Data”")`)
	w.showReading("data")
	w.choose("#guess-data-sheet", "Cover")
	w.settle()
	link := w.link()
	w.click("header [data-on=undo]") // the override
	w.click("header [data-on=undo]")
	w.until(`document.querySelector("textarea").value == %s`, counts)
	w.visit(link)
	w.waitFor("[data-phase=refused]")
	if w.showReading("data"); w.value("#guess-data-sheet") != "Cover" {
		t.Error("the link lost the override")
	}
}

func TestKeyboard(t *testing.T) {
	w := open(t)
	w.settle()
	focused := func() string { return eval[string](w, `document.activeElement.id`) }
	w.do(chromedp.KeyEvent(kb.Tab), chromedp.KeyEvent(kb.Enter))
	if focused() != "results" {
		t.Errorf("the skip link leads to %q", focused())
	}
	w.do(chromedp.Focus(chromedp.CSS("[data-chart=rho-intervals]")), chromedp.KeyEvent(kb.ArrowRight), chromedp.KeyEvent(kb.ArrowRight))
	w.expect("#tip", "Property", w.cells("rho")[2][1])
	w.expect("#spoken", "Property")
	w.do(chromedp.Focus(chromedp.CSS("#fold-methods > summary")), chromedp.KeyEvent(kb.Enter))
	w.waitFor("[data-table=rho-methods]")
	w.do(chromedp.Focus(chromedp.CSS("header [data-key=open]")),
		chromedp.KeyEvent(kb.Enter), chromedp.KeyEvent("#v1.AAAA"), chromedp.KeyEvent(kb.Enter))
	w.expect("dialog [role=alert]", "cut short")
	w.do(chromedp.KeyEvent(kb.Escape))
	w.waitFor("dialog:not([open])")
	w.do(chromedp.Focus(chromedp.CSS("#tab-defaults")), chromedp.KeyEvent(kb.ArrowLeft))
	if w.settle(); focused() != "tab-study" {
		t.Errorf("the left arrow leads to %q", focused())
	}
	w.expect("#announce", "Results are complete", "true ρ")
}
