//go:build !js

package e2e

import (
	"bytes"
	"encoding/csv"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/rhoscope/rhoscope/build"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

var builtFallback = sync.OnceValues(func() ([]byte, error) {
	_, fallback, err := build.Pages()
	return fallback, err
})

func fallbackPage(t testing.TB) []byte {
	if _, err := exec.LookPath("npm"); err != nil {
		testenv.Missing(t, "npm")
	}
	page, err := builtFallback()
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func fallbackFile(t testing.TB) string {
	return fileURL(writeFile(t, "rhoscope-fallback.html", fallbackPage(t)))
}

// lockedDown is a browser whose policy has switched off the JIT.
func lockedDown(t testing.TB) *window {
	w := newBrowser(t, chromedp.Flag("js-flags", "--jitless"))
	w.beforeLoad(`delete globalThis.WebAssembly`) // some builds keep an interpreter under --jitless
	return w
}

const oneGroup = `year,obligors,defaults
2011,500,4
2012,510,19
2013,520,2
2014,530,7
2015,540,0
2016,525,11
2017,515,5
2018,505,3
2019,520,9
2020,535,24
`

func TestFallbackGivesTheUsualDigitsWithoutWebAssembly(t *testing.T) {
	file, usual := fallbackFile(t), open(t)
	usual.paste("textarea", oneGroup)
	usual.settle()
	want := usual.cells("rho")

	w := lockedDown(t)
	began, used := time.Now(), w.processorTime()
	note := func(step string) {
		t.Logf("%s after %.1f s, and %.1f s of processor time", step, time.Since(began).Seconds(), w.processorTime()-used)
	}
	w.visit(file)
	w.waitFor("[data-phase=unasked]")
	note("ready")
	w.expect("#slow", "Slow mode")
	w.paste("textarea", oneGroup)
	w.waitFor("[data-phase=paused]")
	note("point estimates")
	got := w.cells("rho")
	if len(got) != 2 || !strings.HasSuffix(got[1][1], "%") || !slices.Equal(got[0], want[0]) || !slices.Equal(got[1], want[1]) {
		t.Errorf("the table is %q, not %q", got, want)
	}
	w.expect("#section-answer", "Incomplete")
	w.waitFor("#results [data-pending]")
	w.waitFor("#status [data-on=resume]")
	_, data := w.download("#status [data-on=rows]")
	for _, row := range testenv.Must(csv.NewReader(bytes.NewReader(data)).ReadAll())[1:] {
		if !strings.Contains(row[len(row)-1], "Incomplete") {
			t.Errorf("%q passes for complete", row)
		}
	}
}

func TestFallbackIsTheUsualPageWhereThereIsWebAssembly(t *testing.T) {
	w := newWindow(t)
	w.visit(fallbackFile(t))
	w.paste("textarea", oneGroup)
	w.settle()
	w.waitFor("[data-phase=done]")
	if w.text("#slow") != "" || !eval[bool](w, `String(WebAssembly.Module).includes("[native code]")`) {
		t.Error("the polyfill is in use")
	}
	path, saved := w.download("footer [data-on=offline]")
	if filepath.Base(path) != "rhoscope-fallback.html" || !bytes.Equal(saved, fallbackPage(t)) {
		t.Errorf("the offline copy, %s, is another file", path)
	}
	w.click("footer [data-key=about]")
	w.expect("dialog", "polywasm 0.2.0", "Permission is hereby granted")
}

func TestOnlyTheFallbackMayEvaluateText(t *testing.T) {
	policy := func(page []byte) string {
		text := regexp.MustCompile(`"Content-Security-Policy" content="([^"]*)"`).FindSubmatch(page)[1]
		return regexp.MustCompile(`'sha256-[^']*'`).ReplaceAllString(string(text), "HASH")
	}
	const scripts = "default-src 'none'; script-src HASH 'wasm-unsafe-eval'"
	const rest = "; style-src HASH; worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'"
	if page := testenv.Must(builtPage()); policy(page) != scripts+rest || bytes.Contains(page, []byte("polywasm")) {
		t.Errorf("the ordinary page has the polyfill, or the policy %s", policy(page))
	}
	if got := policy(fallbackPage(t)); got != scripts+" 'unsafe-eval'"+rest {
		t.Errorf("the fallback file has the policy %s", got)
	}
}

func TestTheOrdinaryPagePointsToTheFallback(t *testing.T) {
	w := lockedDown(t)
	w.visit(pageFile(t))
	w.expect("#boot", "rhoscope-fallback.html")
}
