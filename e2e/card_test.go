//go:build !js

package e2e

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// cardFits checks that the card, its first estimate and its warnings can be seen without scrolling anything.
func (w *window) cardFits(name string) {
	w.t.Helper()
	w.settle()
	w.waitFor("#answer-card td")
	hidden := eval[[]string](w, `(() => { scrollTo(0, 0);
		const card = document.getElementById("answer-card");
		const seen = e => { const r = e.getBoundingClientRect();
			return [r.top + 2, r.bottom - 2].every(y => e.contains(document.elementFromPoint(r.left + r.width/2, y))) };
		const parts = [card.querySelector(".facts"), card.querySelector("td"), ...card.querySelectorAll(".warning, [data-on=copy-card]")];
		return parts.filter(e => !seen(e)).map(e => e.innerText).concat(card.getBoundingClientRect().bottom > innerHeight ? ["its end"] : []);
	})()`)
	if len(hidden) > 0 {
		w.t.Errorf("%s: the card hides %q", name, hidden)
	}
	if folder := os.Getenv("RHOSCOPE_SCREENSHOTS"); folder != "" {
		w.screenshot(filepath.Join(folder, "card-"+name+".png"), false)
	}
}

// sparseGroups is so many groups with few defaults in a short history.
func sparseGroups(groups int) string {
	text := "year,group,obligors,defaults\n"
	for g := range groups {
		for year := range 6 {
			text += strconv.Itoa(2001+year) + ",Branch " + string(rune('a'+g)) + ",400," + strconv.Itoa((year+g)%6/4*(1+g%2)) + "\n"
		}
	}
	return text
}

func TestTheCardFitsALaptopOnEveryExample(t *testing.T) {
	w := open(t)
	w.resize(1366, 768)
	for _, workspace := range calc.Workspaces() {
		w.tab(string(workspace))
		w.cardFits(string(workspace))
	}
}

func TestTheCardKeepsItsWarningsInView(t *testing.T) {
	w := open(t)
	w.resize(1366, 768)
	w.setOption("bootstrap", "0")
	w.paste("textarea", string(testenv.Must(os.ReadFile(testenv.Shared(t, "data/sp-defaults-by-rating-1981-2000.csv")))))
	w.until(`document.querySelector(".facts")?.innerText.includes("1981 to 2000")`)
	w.cardFits("sp")
	w.click("#model-classical")
	w.waitFor("#answer-card .warning button")
	w.cardFits("sp-classical")
	w.paste("textarea", sparseGroups(20))
	w.until(`document.querySelectorAll("#answer-card tbody tr").length == 20`)
	w.waitFor("#answer-card .warning")
	w.cardFits("many-groups")
}

func TestFindingsGoWhereTheNumbersGo(t *testing.T) {
	w := open(t)
	w.allowClipboard()
	w.paste("textarea", sparseGroups(1))
	w.waitFor("#answer-card .warning")
	w.settle()
	warnings := eval[[]string](w, `[...document.querySelectorAll("#answer-card .warning p")].map(p => p.lastChild.textContent.trim())`)
	holds := func(where, text string, more ...string) {
		t.Helper()
		for _, phrase := range append(more, warnings...) {
			if !strings.Contains(text, phrase) {
				t.Errorf("%s lacks %q in:\n%.2000s", where, phrase, text)
			}
		}
	}
	const parsed = `new DOMParser().parseFromString(%s, "text/html")`
	shown := func(markup string) string { return eval[string](w, parsed+`.body.textContent`, markup) }
	copied := func(selector string) (text, markup string) {
		eval[bool](w, `navigator.clipboard.writeText("").then(() => true)`)
		w.click(selector)
		const read = `navigator.clipboard.read().then(items => items[0].getType(%s)).then(blob => blob.text())`
		for text == "" {
			text = eval[string](w, `navigator.clipboard.readText()`)
		}
		return text, eval[string](w, read, "text/html")
	}
	text, markup := copied("#answer-card [data-on=copy]")
	holds("Copy", text)
	holds("Copy's HTML", shown(markup))
	text, markup = copied("[data-on=copy-card]")
	quoted := []string{w.cells("rho")[1][1], "2001 to 2006", "restricted maximum likelihood, after Patterson", "Model: one normal factor"}
	holds("Copy for my document", text, quoted...)
	holds("its HTML", shown(markup), quoted...)
	if !eval[bool](w, `Boolean(`+parsed+`.querySelector("table[border] > caption"))`, markup) {
		t.Errorf("the table has no border or caption: %s", markup)
	}
	_, csv := w.download("#answer-card [data-on=csv]")
	holds("the CSV", string(csv))
	_, document := w.downloadReport("html")
	w.allowed = []string{"Content Security Policy"} // parsing the report meets the page's policy on styles
	holds("the report", shown(string(document)))
}

func TestAMethodsNameLeadsToItsExplanation(t *testing.T) {
	w := open(t)
	w.resize(1366, 768)
	w.settle()
	w.unfold("methods")
	w.click(`[data-table=rho-methods] [data-key="rho/jdp"]`)
	w.until(`(r => document.activeElement.id == "explanation-rho-jdp" && r.top > 100 && r.bottom <= innerHeight + 1)
		(document.activeElement.getBoundingClientRect())`)
	w.expect("#explanation-rho-jdp", "Joint default probability", "Formula")
	if fragment := eval[string](w, `location.hash`); fragment != "" {
		t.Errorf("the address has gained %q", fragment)
	}
}
