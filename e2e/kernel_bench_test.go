//go:build !js

package e2e

import (
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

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

// inBrowser times one kind of fit as WebAssembly on Chromium's main thread.
func inBrowser(b *testing.B, kind, table string) (result, milliseconds float64) {
	folder := b.TempDir()
	output(b, []string{"GOOS=js", "GOARCH=wasm"},
		"go", "build", "-o", filepath.Join(folder, "bench.wasm"), "../core/calc/internal/cmd/bench")
	loader := testenv.Must(os.ReadFile(filepath.Join(strings.TrimSpace(output(b, nil, "go", "env", "GOROOT")), "lib/wasm/wasm_exec.js")))
	server := httptest.NewServer(http.FileServer(http.Dir(folder)))
	defer server.Close()
	w := newWindow(b)
	w.allowed = []string{"bench.wasm", "favicon", "404", "already exited"}
	w.beforeLoad(string(loader))
	w.visit(server.URL)
	line := eval[string](w, `new Promise(async done => { const go = new Go(); go.argv = ["bench", %s, %s]; console.log = done;
		go.run((await WebAssembly.instantiateStreaming(fetch("bench.wasm"), go.importObject)).instance) })`, kind, table)
	if _, err := fmt.Sscan(line, &result, &milliseconds); err != nil {
		b.Fatal(line)
	}
	return result, milliseconds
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

// againstR times the same fit here and in R, where fit() must return the factor's variance.
func againstR(b *testing.B, kind, table, setUp string, tolerance float64) {
	if _, err := exec.LookPath("Rscript"); err != nil {
		b.Skip("this benchmark needs R with lme4, ordinal and glmmTMB")
	}
	rho, ours := inBrowser(b, kind, table)
	var theirRho, theirs float64
	script := `d <- read.csv(commandArgs(TRUE)[1]); ` + setUp +
		`; v <- fit(); cat(v/(1+v), 1000*median(replicate(15, system.time(fit())[["elapsed"]])))`
	fmt.Sscan(output(b, nil, "Rscript", "-e", script,
		writeFile(b, "table.csv", []byte(table))), &theirRho, &theirs)
	if math.Abs(rho-theirRho) > tolerance {
		b.Fatalf("ρ is %v here and %v in R", rho, theirRho)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours, "ms/fit")
	b.ReportMetric(theirs, "ms/R-fit")
	b.ReportMetric(theirs/ours, "times-faster")
}

func BenchmarkRefitAgainstGlmer(b *testing.B) {
	againstR(b, "refit", sample("defaults-sectors.csv", "Energy", 20), `suppressMessages(library(lme4)); `+
		`fit <- function() VarCorr(glmer(cbind(defaults, obligors-defaults) ~ 1 + (1|year), d, `+
		`family=binomial("probit"), nAGQ=25))$year[1]`, 2e-5)
}

// glmmTMB integrates by Laplace's method, so it agrees less closely.
func BenchmarkPersistentRestrictedAgainstGlmmTMB(b *testing.B) {
	againstR(b, "persistent", sample("defaults-graded.csv", "Industry", 84),
		`suppressMessages(library(glmmTMB)); d$time <- factor(d$year); d$one <- factor(1); `+
			`fit <- function() VarCorr(glmmTMB(cbind(defaults, obligors-defaults) ~ 0 + rating + ar1(time + 0 | one), d, `+
			`family=binomial("probit"), REML=TRUE))$cond$one[1]`, 5e-4)
}

// clmm2 gets each row's down, stay and up, with two cutoffs a grade. The best
// grade has no move up, so its upper cutoff runs off to infinity there.
func BenchmarkMigrationFitAgainstClmm2(b *testing.B) {
	againstR(b, "migration", sample("migrations-sectors.csv", "Utility", 210),
		`suppressMessages(library(ordinal)); m <- as.matrix(d[-(1:2)]); g <- match(d$from, colnames(m)); `+
			`x <- data.frame(year=factor(d$year), from=factor(d$from), move=ordered(rep(1:3, each=nrow(d))), `+
			`n=c(rowSums(m*(col(m)>g)), rowSums(m*(col(m)==g)), rowSums(m*(col(m)<g)))); x <- x[x$n>0,]; `+
			`fit <- function() suppressWarnings(clmm2(move ~ 1, nominal=~from, random=year, weights=n, data=x, `+
			`link="probit", nAGQ=15))$stDev^2`, 2e-5)
}

func BenchmarkThirteenSectors(b *testing.B) {
	table := simulated(b, "defaults", 13, 500, 22)
	for _, kind := range []string{"two-factor", "pairs"} {
		_, milliseconds := inBrowser(b, kind, table)
		b.ReportMetric(milliseconds, "ms/"+kind)
	}
	b.ReportMetric(0, "ns/op")
}
