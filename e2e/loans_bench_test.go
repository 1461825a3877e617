//go:build !js

package e2e

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// loanRows has a row for each loan in each year until it defaults or is repaid, over twenty years and in five segments.
func loanRows(rows int) []byte {
	random, text := rand.New(rand.NewPCG(1, 2)), bytes.NewBufferString("loan_id,year,segment,balance,default_flag\n")
	segments := []string{"Retail", "SME", "Corporate", "Mortgage", "Cards"}
	ids, issued := make([]int, rows/20), 0 // 0 is a place for a new loan
	for year := range 20 {
		rate := 0.02 * math.Exp(0.5*random.NormFloat64())
		for loan := range ids {
			if ids[loan] == 0 {
				issued++
				ids[loan] = issued
			}
			flag := 0
			if random.Float64() < rate {
				flag = 1
			}
			fmt.Fprintf(text, "L%07d,%d,%s,%.2f,%d\n", ids[loan], 2001+year, segments[loan%5], 1e5*random.Float64(), flag)
			if flag == 1 || random.Float64() < 0.2 {
				ids[loan] = 0
			}
		}
	}
	return text.Bytes()
}

// processorTime is the seconds that the page's process, workers included, has computed.
func (w *window) processorTime() (seconds float64) {
	info, err := chromedp.CallBrowser(w.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
	w.must(err)
	for _, process := range info.ProcessInfo {
		if process.Type == "renderer" {
			seconds += process.CPUTime
		}
	}
	return seconds
}

// timeUntil chooses a file on the Defaults tab, and reports what it costs until an element shows.
func timeUntil(b *testing.B, data []byte, selector string) *window {
	w := load(b, 0, request(calc.Defaults, nil))
	w.settle()
	path, before := writeFile(b, "data.csv", data), w.processorTime()
	w.upload("#main-input input[type=file]", path)
	seconds := eval[float64](w, `new Promise(done => setInterval(() => {
		if (document.querySelector(%s + ", .refusal, [data-phase=failed]")) done((performance.now() - marks.start) / 1000) }, 50))`, selector)
	peak, _ := w.peakMemory()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(seconds, "s")
	b.ReportMetric(w.processorTime()-before, "cpu-s")
	b.ReportMetric(peak, "MB")
	b.ReportMetric(eval[float64](w, `marks.longest`), "ms/longest-task")
	return w
}

// The aim is the counts within 10 s and 600 MB.
func BenchmarkMillionLoans(b *testing.B) {
	w := timeUntil(b, loanRows(1_000_000), "#counts-data")
	w.expect("#side", "Counts made from the rows", "10000")
	w.settle()
	peak, _ := w.peakMemory()
	b.ReportMetric(peak, "MB-complete")
}

func BenchmarkRefusalsPastALimit(b *testing.B) {
	wide := "year"
	for group := range 1000 {
		wide += fmt.Sprintf(",S%d obligors,S%d defaults", group, group)
	}
	for year := range 30 {
		wide += fmt.Sprintf("\n%d", 1990+year) + strings.Repeat(fmt.Sprintf(",%d,%d", 500+year, 1+year%7), 1000)
	}
	for _, c := range []struct{ name, text string }{{"1000-groups", wide}, {"45-MB-of-commas", strings.Repeat(",", 45e6)}} {
		b.Run(c.name, func(b *testing.B) {
			w := timeUntil(b, []byte(c.text), ".refusal")
			w.expect("#results", "this cannot be used", "limit")
			b.Log(w.text(".refusal"))
		})
	}
}

// loanBook has loans that all differ, in twenty sectors.
func loanBook(loans int) string {
	random, text := rand.New(rand.NewPCG(1, 2)), bytes.NewBufferString("borrower,sector,PD,exposure,LGD\n")
	for loan := range loans {
		fmt.Fprintf(text, "Firm %d,Sector %d,%.5f%%,%.0f,%.0f%%\n", loan, 1+random.IntN(20), min(30, math.Exp(random.NormFloat64())),
			1e5*math.Exp(1.5*random.NormFloat64()), 20+50*random.Float64())
	}
	return text.String()
}

// The aim is the 99.9% loss to 1%, with its contributions, within 20 s and 600 MB.
func BenchmarkFiftyThousandLoans(b *testing.B) {
	w := load(b, 0, request(calc.Stress, map[string]string{"portfolio": loanBook(50_000)}, "model=recommended", "gamma=50%"))
	seconds := func(selector string) float64 {
		w.waitFor(selector)
		return eval[float64](w, `(performance.now() - marks.start) / 1000`)
	}
	b.ReportMetric(seconds("[data-table=losses]"), "s-losses")
	b.ReportMetric(seconds("[data-table=contributions-sector]"), "s-contributions")
	w.report(b)
	far := w.cells("sensitivities")[1]
	number := func(cell string) float64 {
		return testenv.Must(strconv.ParseFloat(strings.ReplaceAll(cell, ",", ""), 64))
	}
	b.ReportMetric(100*number(far[3])/number(far[2]), "%-error")
}
