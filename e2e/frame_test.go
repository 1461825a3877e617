//go:build !js

package e2e

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

const secondTable = "Jahr\tAnzahl\tAusfälle\n2011\t300\t1\n2012\t310\t9\n2013\t320\t3\n2014\t330\t6\n"

func (w *window) control(key string) {
	w.t.Helper()
	w.do(chromedp.KeyEvent(key, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
}

func TestUndoAndRedoTakeOneStepAtATime(t *testing.T) {
	const series = "year\tgdp\n2001\t100\n2002\t99\n2003\t103\n2004\t104\n"
	w := open(t)
	example := w.value("textarea")
	w.paste("textarea", counts)
	w.unfold("input-macro")
	w.paste("#input-macro", series)
	w.paste("#option-to", "2003")
	holds := func(data, macro, to string) {
		t.Helper()
		if got := [3]string{w.value("textarea"), w.value("#input-macro"), w.value("#option-to")}; got != [3]string{data, macro, to} {
			t.Fatalf("the page holds %q", got)
		}
	}
	w.click("header [data-on=undo]")
	holds(counts, series, "")
	w.control("z")
	holds(counts, "", "")
	w.control("z")
	holds(example, "", "")
	w.control("y")
	w.control("y")
	w.click("header [data-on=redo]")
	holds(counts, series, "2003")
}

func TestASecondTableReplacesTheFirst(t *testing.T) {
	w := open(t)
	w.paste("textarea", counts)
	w.paste("#option-to", "2003")
	if eval[bool](w, `(e => { e.focus(); e.setSelectionRange(e.value.length, e.value.length);
		const d = new DataTransfer(); d.setData("text/plain", %s);
		return e.dispatchEvent(new ClipboardEvent("paste", {clipboardData: d, bubbles: true, cancelable: true})) })
			(document.querySelector("textarea"))`, secondTable) {
		t.Fatal("the table was left to go in at the caret")
	}
	w.settle()
	w.expect("#input-data-read", "2011 to 2014")
	w.expect("#status", "Complete")
	if w.control("z"); w.value("textarea") != counts || w.value("#option-to") != "2003" {
		t.Errorf("Ctrl+Z in the box gives %q", w.value("textarea"))
	}
}

func TestBackReturnsToThePreviousTab(t *testing.T) {
	w := open(t)
	address := eval[string](w, `location.href`)
	w.tab("returns")
	w.tab("study")
	for _, move := range [][2]string{{"back", "returns"}, {"back", "defaults"}, {"forward", "returns"}} {
		eval[bool](w, `(history[%s](), true)`, move[0])
		w.waitFor("#tab-" + move[1] + "[aria-selected=true]")
	}
	if now := eval[string](w, `location.href`); now != address {
		t.Errorf("the address became %s", now)
	}
}

func TestTabsAndSectionsStayInView(t *testing.T) {
	w := open(t)
	w.resize(1366, 768)
	w.settle()
	w.click("#contents [data-key=methods]")
	at := eval[[]float64](w, `[scrollY, ...["#tab-study", "#overview", "#fold-methods[open]"].map(s =>
		document.querySelector(s).getBoundingClientRect()).flatMap(r => [r.top, r.bottom])]`)
	if at[0] < 500 || at[1] < 0 || at[4] > 135 || at[5] < at[4] || at[5] > 400 || eval[string](w, `location.hash`) != "" {
		t.Errorf("scroll, then top and bottom of the tabs, the list and the section: %v", at)
	}
	w.resize(390, 800)
	w.choose("#contents select", "side-options")
	at = eval[[]float64](w, `["#contents", "#results", "#side-options"].map(s => document.querySelector(s).getBoundingClientRect().bottom)`)
	if at[0] < 40 || at[0] > 90 || at[1] > at[2] {
		t.Errorf("on a narrow screen, the bottom of the list, the results and the options: %v", at)
	}
}

func TestCancelKeepsAStudysTrials(t *testing.T) {
	w := open(t)
	w.tab("study")
	w.setOption("trials", "3000")
	w.until(`document.querySelector("#status progress")?.value >= 1 && !document.querySelector("[data-table=study]")`)
	w.click("[data-on=cancel]")
	w.waitFor("[data-phase=cancelled]")
	w.waitFor("[data-table=study]")
	w.expect("#results", "of 3,000 trials")
	if _, rows := w.download("#status [data-on=rows]"); !strings.Contains(string(rows), "of 3,000 trials") ||
		!strings.Contains(string(rows), "Incomplete") {
		t.Errorf("the CSV is not marked:\n%.600s", rows)
	}
}

func TestAReloadKeepsThePin(t *testing.T) {
	w := open(t)
	w.settle()
	w.click("[data-on=pin]")
	w.paste("#option-to", "2015")
	w.settle()
	before := w.text("#section-comparison")
	w.do(chromedp.Reload())
	w.waitFor("[data-phase=done]")
	if after := w.text("#section-comparison"); after != before || !strings.Contains(after, "2015") {
		t.Errorf("before:\n%s\nafter:\n%s", before, after)
	}
}
