//go:build !js

package e2e

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/systeminfo"
	"github.com/chromedp/chromedp"

	"github.com/rhoscope/rhoscope/core/calc"
)

// stopwatch records, inside the page, when results first show, when they are
// complete, and the longest task on the main thread after start-up.
const stopwatch = `marks = {start: 0, longest: 0};
	new PerformanceObserver(list => list.getEntries().forEach(e => {
		if (marks.up && e.startTime > marks.up) marks.longest = Math.max(marks.longest, e.duration)
		})).observe({type: "longtask"});
	addEventListener("change", () => { marks.start = performance.now(); marks.first = marks.done = 0 }, true);
	new MutationObserver(() => {
		const now = performance.now(), has = s => document.querySelector(s);
		if (has("#tab-defaults")) marks.up ||= now;
		if (has("#results[aria-busy=false] table")) marks.first ||= now;
		if (has("[data-phase=done]") && marks.first) marks.done ||= now;
	}).observe(document, {subtree: true, childList: true, attributes: true})`

func timedWindow(b *testing.B, cores int) *window {
	w := newBrowser(b)
	time.Sleep(3 * time.Second) // a browser that has just started is busy with itself
	w.beforeLoad(stopwatch)
	if cores > 0 {
		w.beforeLoad(fmt.Sprintf(`Object.defineProperty(navigator, "hardwareConcurrency", {value: %d})`, cores))
	}
	return w
}

// finish waits, without polling, and returns the seconds to the first and to the complete results.
func (w *window) finish() (first, done float64) {
	times := eval[[2]float64](w, `new Promise((done, fail) => { const id = setInterval(() => {
		if (marks.done) { clearInterval(id); done([marks.first - marks.start, marks.done - marks.start]) }
		if (document.querySelector("[data-phase=refused], [data-phase=failed]") && marks.start + 500 < performance.now())
			fail(new Error(document.querySelector("main").innerText.slice(-300))) }, 200) })`)
	return times[0] / 1000, times[1] / 1000
}

// peakMemory is the most that the page's process, workers included, has held, in
// MB, and how much of that is Chromium's own code, which all tabs share. It needs Linux.
func (w *window) peakMemory() (peak, shared float64) {
	info, err := chromedp.CallBrowser(w.ctx, systeminfo.GetProcessInfo, cdp.Empty{})
	w.must(err)
	for _, process := range info.ProcessInfo {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.ID))
		megabytes := func(field string) (kilobytes float64) {
			_, rest, _ := strings.Cut(string(status), field)
			fmt.Sscan(rest, &kilobytes)
			return kilobytes * 1024 / 1e6
		}
		if process.Type == "renderer" && megabytes("VmHWM:") > peak {
			peak, shared = megabytes("VmHWM:"), megabytes("RssFile:")
		}
	}
	return peak, shared
}

func (w *window) report(b *testing.B) {
	first, done := w.finish()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(first, "s/first")
	b.ReportMetric(done, "s/complete")
	peak, shared := w.peakMemory()
	b.ReportMetric(peak, "MB")
	b.ReportMetric(shared, "MB-shared")
	b.ReportMetric(eval[float64](w, `marks.longest`), "ms/longest-task")
}

// Times run from opening the file. A task under 50 ms is reported as 0.
func BenchmarkExamples(b *testing.B) {
	for _, workspace := range calc.Workspaces() {
		b.Run(string(workspace), func(b *testing.B) {
			w := timedWindow(b, 0)
			w.beforeLoad(`sessionStorage["rhoscope.tab"] = "` + string(workspace) + `"`)
			w.visit(pageFile(b))
			w.finish()
			longest := eval[float64](w, `marks.longest`)
			w.unfoldAll()
			w.report(b)
			b.ReportMetric(longest, "ms/longest-task")
			b.ReportMetric(eval[float64](w, `marks.longest`), "ms/longest-unfolding")
		})
	}
}

// The browser only claims the cores, so the memory counts here and the times do not.
func BenchmarkThirtyTwoCores(b *testing.B) {
	w := timedWindow(b, 32)
	w.visit(pageFile(b))
	w.report(b)
}

// load opens a saved calibration in a page that has nothing else to do. Times run from choosing the file.
func load(b *testing.B, cores int, r calc.Request) *window {
	w := timedWindow(b, cores)
	w.beforeLoad(`sessionStorage["rhoscope.defaults"] = '{"format":"rhoscope","version":1,"workspace":"defaults"}'`)
	w.visit(pageFile(b))
	w.settle()
	w.upload("header input[type=file]", writeFile(b, "saved.json", r.File()))
	return w
}

func request(w calc.Workspace, inputs map[string]string, options ...string) calc.Request {
	r := calc.Request{Workspace: w, Inputs: map[string]calc.Input{}, Options: map[string]string{}}
	for name, text := range inputs {
		r.Inputs[name] = calc.Input{Text: text}
	}
	for _, option := range options {
		key, value, _ := strings.Cut(option, "=")
		r.Options[key] = value
	}
	return r
}

func BenchmarkTwoWorkers(b *testing.B) {
	r := request(calc.Defaults, map[string]string{"data": simulated(b, "defaults", 3, 900, 25)}, "bootstrap=4000")
	_, one := load(b, 1, r).finish()
	_, two := load(b, 2, r).finish()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(one/two, "times-faster")
}

// bonds is a portfolio of different positions over ten sectors.
func bonds(positions int) calc.Request {
	r, _ := calc.Stress.Example()
	text := "sector,rating,count,face,maturity\n"
	for i := range positions {
		text += fmt.Sprintf("S%d,%s,1,%d,%d\n", i%10, []string{"AAA", "AA", "A", "BBB", "BB", "B", "CCC"}[i%7], 50+i%97, 2+i%6)
	}
	inputs := map[string]string{"portfolio": text, "matrix": r.Inputs["matrix"].Text, "spreads": r.Inputs["spreads"].Text}
	return request(calc.Stress, inputs, "rho=15%", "loading=0.6", "gamma=60%", "shock=-2")
}

func BenchmarkLargeInputs(b *testing.B) {
	data := func(kind string, sectors, size, periods int) map[string]string {
		return map[string]string{"data": simulated(b, kind, sectors, size, periods), "macro": simulated(b, "output", 1, 1, periods)}
	}
	plain := func(inputs map[string]string) map[string]string { delete(inputs, "macro"); return inputs }
	for _, c := range []struct {
		name    string
		request func() calc.Request
	}{
		{"migrations-15-sectors", func() calc.Request { return request(calc.Migrations, data("migrations", 15, 30, 20), "bootstrap=0") }},
		{"stress-1000-positions", func() calc.Request { return bonds(1000) }},
		{"defaults-tenfold", func() calc.Request { return request(calc.Defaults, plain(data("defaults", 30, 900, 25))) }},
		{"migrations-tenfold", func() calc.Request { return request(calc.Migrations, data("migrations", 2, 50, 200)) }},
		{"returns-tenfold", func() calc.Request { return request(calc.Returns, plain(data("prices", 10, 400, 156))) }},
		{"stress-tenfold", func() calc.Request { r, _ := calc.Stress.Example(); r.Options["paths"] = "1000000"; return r }},
		{"study-tenfold", func() calc.Request { r, _ := calc.Study.Example(); r.Options["trials"] = "10000"; return r }},
	} {
		b.Run(c.name, func(b *testing.B) { load(b, 0, c.request()).report(b) })
	}
}

// Four times the groups have sixteen times the pairs.
func BenchmarkManyGroups(b *testing.B) {
	for _, groups := range []int{50, 200} {
		b.Run(fmt.Sprint("returns-", groups), func(b *testing.B) {
			load(b, 0, request(calc.Returns, map[string]string{"data": simulated(b, "prices", groups, 5*groups, 156)})).report(b)
		})
		b.Run(fmt.Sprint("defaults-", groups), func(b *testing.B) {
			load(b, 0, request(calc.Defaults, map[string]string{"data": simulated(b, "defaults", groups, 900, 25)}, "bootstrap=0")).
				report(b)
		})
	}
}

// Times run from choosing the price file. The smaller ones show that the cost is linear.
func BenchmarkWholeMarket(b *testing.B) {
	for _, size := range [][2]int{{7652, 190}, {3826, 190}, {7652, 95}} {
		b.Run(fmt.Sprintf("%d-firms-%d-weeks", size[0], size[1]), func(b *testing.B) {
			w := load(b, 0, request(calc.Returns, nil))
			w.settle()
			w.upload("#main-input input[type=file]", writeFile(b, "prices.txt", []byte(simulated(b, "prices", 19, size[0], size[1]))))
			w.report(b)
		})
	}
}
