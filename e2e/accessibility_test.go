//go:build !js

package e2e

import (
	"os"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// RHOSCOPE_AXE names axe-core's axe.min.js, which .ci/run fetches.
func TestAxeFindsNothingSerious(t *testing.T) {
	axe, err := os.ReadFile(os.Getenv("RHOSCOPE_AXE"))
	if err != nil {
		testenv.Missing(t, "axe-core, named by RHOSCOPE_AXE")
	}
	w := newWindow(t)
	w.beforeLoad(string(axe))
	w.visit(pageFile(t))
	audit := func(what string) {
		for _, theme := range []string{"light", "dark"} {
			w.theme(theme)
			for _, finding := range eval[[]string](w, `axe.run({preload: false, resultTypes: ["violations"]})
				.then(r => r.violations.filter(v => v.impact == "serious" || v.impact == "critical")
				.map(v => v.id + ": " + v.nodes.slice(0, 3).map(n => n.html.slice(0, 150) + " " + n.failureSummary).join("\n")))`) {
				t.Errorf("%s, %s: %s", what, theme, finding)
			}
		}
	}
	for _, workspace := range calc.Workspaces() {
		w.tab(string(workspace))
		w.settle()
		w.unfoldAll()
		audit(string(workspace))
	}
	w.click("header [data-on=copy-link]")
	audit("the link dialog")
	w.click("dialog [data-on=close]")
	w.tab("defaults")
	w.paste("textarea", counts+"2005\tOil\t40\t41\n")
	w.settle()
	audit("a refusal")
	for _, c := range []struct{ what, text, shows string }{
		{"a question", twoDefaults, "#questions"}, {"bad cells", badCells, "td.bad"}, {"counts", string(loanRows(2000)), "#counts-data"},
	} {
		w.upload("#main-input input[type=file]", writeFile(t, "data.csv", []byte(c.text)))
		w.waitFor(c.shows)
		w.settle()
		audit(c.what)
	}
}
