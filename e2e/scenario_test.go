//go:build !js

package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestTheFedsFilesFromHistoryToStress(t *testing.T) {
	data := func(name string) string { return testenv.Shared(t, "data/"+name+".csv") }
	counts, history := data("sp-defaults-by-rating-1981-2000"), data("fed-history-1976-2023")
	w := open(t)
	look := func(name string) {
		if folder := os.Getenv("RHOSCOPE_SCREENSHOTS"); folder != "" {
			w.screenshot(filepath.Join(folder, name+".png"), true)
		}
	}
	w.resize(1440, 900)
	w.upload("#main-input input[type=file]", counts)
	w.settle()
	w.unfold("input-macro")
	w.upload("#fold-input-macro input[type=file]", history)
	w.waitFor("#questions")
	look("scenario-question")
	w.click("#questions button") // real GDP growth
	w.until(`!document.getElementById("questions")`)
	w.settle()
	w.waitFor("[data-table=macro-transforms]")
	w.settle()
	look("scenario-calibration")
	eval[bool](w, `([...document.querySelectorAll("button[data-on=follow]")].find(b => b.innerText.includes("Stress")).click(), true)`)
	w.waitFor("#tab-stress[aria-selected=true]")
	w.settle()

	w.paste("#input-portfolio", "sector,count,PD,exposure,LGD\nRetail,400,1%,100,45%\nEnergy,100,2%,200,40%\n")
	w.settle()

	// Each first year averages its four quarters' growth.
	for _, c := range []struct{ file, year, mean string }{
		{"fed-2024-severely-adverse", "2024", "−8.05"}, {"fed-2025-severely-adverse", "2025", "−7.38"},
	} {
		w.upload("#option-shock-field input[type=file]", data(c.file))
		w.until(`document.querySelector("[data-table=scenario]")?.rows[1].cells[1].innerText == %s`, c.year)
		w.settle()
		w.waitFor("[data-phase=done]")
		w.expect("#scenario-file", c.file)
		if rows := w.cells("scenario"); len(rows) != 4 || !slices.Equal(rows[1][:3], []string{"1", c.year, c.mean}) {
			t.Errorf("%s: %v", c.file, rows)
		}
		if rows := w.cells("years"); len(rows) != 5 || rows[1][0] != c.year {
			t.Errorf("%s: losses by year: %v", c.file, rows)
		}
		if eval[bool](w, `Boolean(document.querySelector("#scenario, #option-one-in, #questions"))`) {
			t.Errorf("%s: a question is open, or the page still offers another stress", c.file)
		}
	}
	w.waitFor("[data-chart=scenario-series] svg")
	look("scenario-stress")
	w.click("#option-shock-field button")
	w.waitFor("#scenario")
	w.until(`!document.querySelector("[data-table=scenario]")`)
}
