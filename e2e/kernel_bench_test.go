//go:build !js

package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

// The benchmarks report metrics of their own, so run them once each:
//
//	go test ./e2e -run - -bench . -benchtime 1x

func output(b *testing.B, environment []string, name string, args ...string) string {
	command := exec.Command(name, args...)
	command.Env, command.Stderr = append(os.Environ(), environment...), os.Stderr
	out, err := command.Output()
	if err != nil {
		b.Fatalf("%s: %v", name, err)
	}
	return string(out)
}

func simulated(b *testing.B, kind string, sectors, size, periods int) string {
	return output(b, nil, "go", "run", "../core/calc/internal/cmd/bench", kind, fmt.Sprint(sectors), fmt.Sprint(size), fmt.Sprint(periods))
}

// benchWindow opens a page that has compiled the bench command as WebAssembly.
func benchWindow(b *testing.B) *window {
	folder := b.TempDir()
	output(b, []string{"GOOS=js", "GOARCH=wasm"},
		"go", "build", "-o", filepath.Join(folder, "bench.wasm"), "../core/calc/internal/cmd/bench")
	loader := testenv.Must(os.ReadFile(filepath.Join(strings.TrimSpace(output(b, nil, "go", "env", "GOROOT")), "lib/wasm/wasm_exec.js")))
	server := httptest.NewServer(http.FileServer(http.Dir(folder)))
	b.Cleanup(server.Close)
	w := newBrowser(b)
	w.allowed = []string{"bench.wasm", "favicon", "404", "already exited"}
	w.beforeLoad(string(loader))
	w.visit(server.URL)
	eval[bool](w, `WebAssembly.compileStreaming(fetch("bench.wasm")).then(module => Boolean(window.bench = module))`)
	_, err := chromedp.Call(w.ctx, performance.Enable, performance.EnableParams{})
	w.must(err)
	return w
}

// runBench runs the command on Chromium's main thread. It returns the line printed, and that thread's processor time.
func runBench(w *window, args ...string) (line string, milliseconds float64) {
	clock := func() float64 {
		result, err := chromedp.Call(w.ctx, performance.GetMetrics, cdp.Empty{})
		w.must(err)
		thread := slices.IndexFunc(result.Metrics, func(m *performance.Metric) bool { return m.Name == "ThreadTime" })
		return 1000 * result.Metrics[thread].Value
	}
	start := clock()
	line = eval[string](w, `new Promise(async done => { const go = new Go(); go.argv = ["bench", ...JSON.parse(%s)]; console.log = done;
		go.run(await WebAssembly.instantiate(bench, go.importObject)) })`, string(testenv.Must(json.Marshal(args))))
	return line, clock() - start
}

// timeInBrowser repeats one kind of work, and returns its result and the processor time of one repeat.
// Starting the module and reading the table are left out.
func timeInBrowser(w *window, kind, table string) (result, milliseconds float64) {
	for count := 1; ; count *= 4 {
		_, setUp := runBench(w, kind, "1", table)
		line, total := runBench(w, kind, fmt.Sprint(1+count), table)
		if _, err := fmt.Sscan(line, &result); err != nil {
			w.t.Fatal(line)
		}
		if total-setUp > 600 {
			return result, (total - setUp) / float64(count)
		}
	}
}

// timeInR runs setUp on the table d. That must define fit(d), which returns the factor's variance, and may
// define draw(), which gives the data of a repeat. It returns ρ and the processor time of one repeat.
func timeInR(b *testing.B, table, setUp string) (rho, milliseconds float64) {
	if _, err := exec.LookPath("Rscript"); err != nil {
		b.Skip("this benchmark needs R with lme4, ordinal and glmmTMB")
	}
	script := `d <- read.csv(commandArgs(TRUE)[1]); draw <- function() d; set.seed(1); ` + setUp +
		`; v <- fit(d); cat(v/(1+v), 1000*median(replicate(15, sum(system.time(fit(draw()))[1:2]))))`
	printed := output(b, nil, "Rscript", "-e", script, writeFile(b, "table.csv", []byte(table)))
	if _, err := fmt.Sscan(printed, &rho, &milliseconds); err != nil {
		b.Fatal(printed)
	}
	return rho, milliseconds
}

// sample returns one sector's first rows of a file in testdata, without the sector column.
func sample(name, sector string, rows int) string {
	text := string(testenv.Must(os.ReadFile(filepath.Join(testenv.Root(), "cmd/rhoscope/testdata/samples", name))))
	var kept []string
	for line := range strings.Lines(text) {
		if cells := strings.SplitN(line, ",", 3); (kept == nil || cells[1] == sector) && len(kept) <= rows {
			kept = append(kept, cells[0]+","+cells[2])
		}
	}
	return strings.Join(kept, "")
}

// againstR times the same work here and in R.
func againstR(b *testing.B, kind, table, setUp string, tolerance float64) {
	theirRho, theirs := timeInR(b, table, setUp)
	rho, ours := timeInBrowser(benchWindow(b), kind, table)
	if math.Abs(rho-theirRho) > tolerance {
		b.Fatalf("ρ is %v here and %v in R", rho, theirRho)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours, "ms/fit")
	b.ReportMetric(theirs, "ms/R-fit")
	b.ReportMetric(theirs/ours, "times-faster")
}

const glmer = `suppressMessages(library(lme4)); model <- function(d) suppressMessages(glmer(` +
	`cbind(defaults, obligors-defaults) ~ 1 + (1|year), d, family=binomial("probit"), nAGQ=25)); ` +
	`fit <- function(d) VarCorr(model(d))$year[1]`

func BenchmarkRefitAgainstGlmer(b *testing.B) {
	againstR(b, "refit", sample("defaults-sectors.csv", "Energy", 20), glmer, 2e-5)
}

// A replicate draws counts from the fit and refits them. With many years of no
// defaults glmer's 25 nodes give ρ less closely.
func BenchmarkReplicateAgainstGlmer(b *testing.B) {
	const draw = `; centre <- fixef(model(d)); spread <- sqrt(fit(d)); ` +
		`draw <- function() { d$defaults <- rbinom(nrow(d), d$obligors, pnorm(rnorm(nrow(d), centre, spread))); d }`
	for _, panel := range []struct{ name, periods, size, pd, rho string }{
		{"easy", "20", "500", "0.02", "0.1"},
		{"sparse", "25", "150", "0.003", "0.15"},
		{"high-rho", "30", "1000", "0.01", "0.22"},
		{"higher-rho", "30", "1000", "0.01", "0.3"},
		{"low-rho", "20", "500", "0.02", "0.01"},
		{"huge-cohorts", "20", "1000000", "0.02", "0.05"},
		{"long", "100", "800", "0.015", "0.15"},
	} {
		b.Run(panel.name, func(b *testing.B) {
			table := output(b, nil, "go", "run", "../core/calc/internal/cmd/bench", "panel", panel.periods, panel.size, panel.pd, panel.rho)
			againstR(b, "replicate", table, glmer+draw, 1e-4)
		})
	}
}

// glmmTMB integrates by Laplace's method, so it agrees less closely.
func BenchmarkPersistentRestrictedAgainstGlmmTMB(b *testing.B) {
	againstR(b, "persistent", sample("defaults-graded.csv", "Industry", 84),
		`suppressMessages(library(glmmTMB)); d$time <- factor(d$year); d$one <- factor(1); `+
			`fit <- function(d) VarCorr(glmmTMB(cbind(defaults, obligors-defaults) ~ 0 + rating + ar1(time + 0 | one), d, `+
			`family=binomial("probit"), REML=TRUE))$cond$one[1]`, 5e-4)
}

// clmm2 gets each row's down, stay and up, with two cutoffs a grade. The best
// grade has no move up, so its upper cutoff runs off to infinity there.
func BenchmarkMigrationFitAgainstClmm2(b *testing.B) {
	againstR(b, "migration", sample("migrations-sectors.csv", "Utility", 210),
		`suppressMessages(library(ordinal)); m <- as.matrix(d[-(1:2)]); g <- match(d$from, colnames(m)); `+
			`x <- data.frame(year=factor(d$year), from=factor(d$from), move=ordered(rep(1:3, each=nrow(d))), `+
			`n=c(rowSums(m*(col(m)>g)), rowSums(m*(col(m)==g)), rowSums(m*(col(m)<g)))); x <- x[x$n>0,]; `+
			`fit <- function(d) suppressWarnings(clmm2(move ~ 1, nominal=~from, random=year, weights=n, data=x, `+
			`link="probit", nAGQ=15))$stDev^2`, 2e-5)
}

func BenchmarkThirteenSectors(b *testing.B) {
	w, table := benchWindow(b), simulated(b, "defaults", 13, 500, 22)
	for _, kind := range []string{"two-factor", "pairs"} {
		_, milliseconds := timeInBrowser(w, kind, table)
		b.ReportMetric(milliseconds, "ms/"+kind)
	}
	b.ReportMetric(0, "ns/op")
}
