//go:build !js

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	cdpage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/rhoscope/rhoscope/build"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

var builtPage = sync.OnceValues(build.Page)

// pageFile writes the built page to a new folder, and returns its file URL.
func pageFile(t testing.TB) string {
	page, err := builtPage()
	if err != nil {
		t.Fatal(err)
	}
	return fileURL(writeFile(t, "rhoscope.html", page))
}

func fileURL(path string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(path), "/") }

func writeFile(t testing.TB, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// window is a page in a browser with a fresh profile. When the test ends it
// must have logged no error and asked the network for nothing but itself.
type window struct {
	t         testing.TB
	ctx       context.Context
	downloads string

	lock   sync.Mutex
	faults []string
	// allowed marks a test that provokes console errors on purpose, and names them.
	allowed []string
}

// newWindow opens a window of the browser that tests share.
func newWindow(t testing.TB) *window {
	ctx, cancel := chromedp.NewContext(sharedBrowser(t), chromedp.WithNewBrowserContext())
	return attach(t, ctx, cancel)
}

// newBrowser opens a window in a browser of its own, for other flags or to measure its processes.
func newBrowser(t testing.TB, flags ...chromedp.ExecAllocatorOption) *window {
	ctx, stop := launch(t, flags...)
	return attach(t, ctx, stop)
}

func attach(t testing.TB, ctx context.Context, closeWindow func()) *window {
	w := &window{t: t, ctx: ctx, downloads: t.TempDir()}
	t.Cleanup(func() {
		closeWindow()
		w.lock.Lock()
		defer w.lock.Unlock()
		for _, fault := range w.faults {
			if !slices.ContainsFunc(w.allowed, func(phrase string) bool { return strings.Contains(fault, phrase) }) {
				t.Error(fault)
			}
		}
	})
	w.must(chromedp.Do(ctx))
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	go func() {
		for m, err := range messages {
			if err == nil && (m.Type == "error" || m.Type == "warning" || m.IsException() || strings.Contains(m.Text, "panic")) {
				w.fault("console: " + m.Text)
			}
		}
	}()
	go func() {
		for e, err := range requests {
			if err == nil && !strings.HasPrefix(e.Request.URL, "data:") && !strings.HasPrefix(e.Request.URL, "blob:") &&
				e.Type != network.ResourceTypeDocument {
				w.fault("network request: " + e.Request.URL)
			}
		}
	}()
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: w.downloads, BrowserContextID: w.profile()})
	w.must(err)
	_, err = chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	w.must(err)
	return w
}

// open loads the built page from disk and waits for its first results.
func open(t testing.TB) *window {
	w := newWindow(t)
	w.visit(pageFile(t))
	w.waitFor(`[data-drawn=true] [data-table=rho]`)
	return w
}

func (w *window) profile() cdp.BrowserContextID { return chromedp.FromContext(w.ctx).BrowserContextID }

func (w *window) allowClipboard() {
	for _, name := range []string{"clipboard-read", "clipboard-write"} {
		_, err := chromedp.CallBrowser(w.ctx, browser.SetPermission, browser.SetPermissionParams{
			Permission: &browser.PermissionDescriptor{Name: name}, Setting: "granted", BrowserContextID: w.profile()})
		w.must(err)
	}
}

func (w *window) fault(text string) {
	w.lock.Lock()
	defer w.lock.Unlock()
	if len(w.faults) < 5 {
		w.faults = append(w.faults, text)
	}
}

func (w *window) must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func (w *window) do(steps ...chromedp.Action[chromedp.Void]) {
	w.t.Helper()
	ctx, cancel := context.WithTimeout(w.ctx, 2*time.Minute)
	defer cancel()
	w.must(chromedp.Do(ctx, steps...))
}

func (w *window) visit(url string) { w.t.Helper(); w.do(chromedp.Navigate(url)) }

// beforeLoad runs a script in every page before its own.
func (w *window) beforeLoad(script string) {
	_, err := chromedp.Call(w.ctx, cdpage.AddScriptToEvaluateOnNewDocument, cdpage.AddScriptToEvaluateOnNewDocumentParams{Source: script})
	w.must(err)
}

// eval runs a script, in which each %s is a string literal of the next argument.
func eval[T any](w *window, script string, args ...string) T {
	w.t.Helper()
	for _, arg := range args {
		literal, _ := json.Marshal(arg)
		script = strings.Replace(script, "%s", strings.ReplaceAll(string(literal), "%", `\u0025`), 1)
	}
	value, err := chromedp.Run(w.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	w.must(err)
	return value
}

func (w *window) until(condition string, args ...string) {
	w.t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !eval[bool](w, "Boolean("+condition+")", args...); time.Sleep(15 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.t.Fatalf("never true: %s %q\nthe page says: %.600s", condition, args, w.text("body"))
		}
	}
}

func (w *window) waitFor(selector string) {
	w.t.Helper()
	w.until(`document.querySelector(%s)`, selector)
}

// settle waits for the run to end, and for what it ended in to be drawn.
func (w *window) settle() {
	w.t.Helper()
	eval[bool](w, `new Promise(done => setTimeout(done, 30, true))`)
	w.until(`document.querySelector("[data-drawn=true]") && document.querySelector(%s)`,
		`[data-phase=done], [data-phase=refused], [data-phase=cancelled], [data-phase=failed]`)
}

func (w *window) text(selector string) string {
	w.t.Helper()
	return eval[string](w, `document.querySelector(%s)?.innerText ?? ""`, selector)
}

func (w *window) value(selector string) string {
	w.t.Helper()
	return eval[string](w, `document.querySelector(%s).value`, selector)
}

func (w *window) expect(selector string, phrases ...string) {
	w.t.Helper()
	text := w.text(selector)
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			w.t.Errorf("%s lacks %q in:\n%.1500s", selector, phrase, text)
		}
	}
}

// click presses an element with the mouse, and lets the page answer.
// If results that arrive meanwhile move the element from under the mouse, that click is withheld and it is aimed at again.
func (w *window) click(selector string) {
	w.t.Helper()
	for missed := true; missed; {
		w.waitFor(selector)
		at := eval[[]float64](w, `(selector => {
			const centre = e => { const r = e.getBoundingClientRect(); return [r.x + r.width/2, r.y + r.height/2] };
			document.querySelector(selector).scrollIntoView({block: "center"});
			const at = centre(document.querySelector(selector));
			window.missed = false;
			window.aim = new AbortController();
			addEventListener("click", event => {
				const e = document.querySelector(selector);
				missed = Boolean(e) && !e.contains(event.target) && String(centre(e)) != String(at);
				if (missed) { event.preventDefault(); event.stopImmediatePropagation() }
			}, {capture: true, once: true, signal: aim.signal});
			return at })(%s)`, selector)
		w.do(chromedp.MouseClickXY(at[0], at[1]))
		missed = eval[bool](w, `new Promise(done => setTimeout(() => { window.aim?.abort(); done(Boolean(window.missed)) }, 30))`)
	}
	w.drawn()
}

// drawn waits for results that are on their way to the page.
func (w *window) drawn() { w.t.Helper(); w.until(`!document.querySelector("[data-drawn=false]")`) }

func (w *window) tab(name string) { w.t.Helper(); w.click("#tab-" + name) }

// unfold opens a folded part.
func (w *window) unfold(key string) {
	w.t.Helper()
	w.waitFor("#fold-" + key)
	for tries := 0; !eval[bool](w, `document.getElementById(%s).open`, "fold-"+key); tries++ {
		if tries == 3 {
			w.t.Fatalf("%s does not open", key)
		}
		w.click("#fold-" + key + " > summary")
	}
}

// setOption types an option's value, in whichever panel it is.
func (w *window) setOption(key, value string) {
	w.t.Helper()
	for _, panel := range eval[[]string](w, `[...document.querySelectorAll("[id^=fold-options-]")].map(e => e.dataset.key)`) {
		if !eval[bool](w, `Boolean(document.getElementById(%s))`, "option-"+key) {
			w.unfold(panel)
		}
	}
	w.paste("#option-"+key, value)
}

// showReading opens the card that says how an input was read.
func (w *window) showReading(input string) {
	w.t.Helper()
	if w.waitFor("#toggle-read-" + input); !eval[bool](w, `Boolean(document.getElementById(%s))`, "read-"+input) {
		w.click("#toggle-read-" + input + " button")
	}
	w.waitFor("#read-" + input)
}

func (w *window) unfoldAll() {
	for range 3 {
		eval[bool](w, `(async () => { for (const d of document.querySelectorAll(
			"details:not([open]) > summary, button[aria-expanded=false]")) {
			d.click(); await new Promise(f => setTimeout(f, 5)) } return true })()`)
		w.drawn()
	}
}

// paste replaces a field's content as a user does: the page is offered the
// text, and the browser inserts it unless the page took it.
func (w *window) paste(selector, text string) {
	w.t.Helper()
	w.waitFor(selector)
	if eval[bool](w, `(e => { e.focus(); e.select(); const d = new DataTransfer(); d.setData("text/plain", %s);
		return e.dispatchEvent(new ClipboardEvent("paste", {clipboardData: d, bubbles: true, cancelable: true})) })
			(document.querySelector(%s))`, text, selector) {
		_, err := chromedp.Call(w.ctx, input.InsertText, input.InsertTextParams{Text: text})
		w.must(err)
	}
}

func (w *window) choose(selector, value string) {
	w.t.Helper()
	eval[bool](w, `(e => { e.value = %s; return e.dispatchEvent(new Event("change", {bubbles: true})) })
		(document.querySelector(%s))`, value, selector)
}

func (w *window) upload(selector, path string) {
	w.t.Helper()
	w.do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{testenv.Must(filepath.Abs(path))}))
}

// download clicks something and returns the file that it saves.
func (w *window) download(selector string) (path string, data []byte) {
	w.t.Helper()
	w.click(selector)
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		files, _ := filepath.Glob(filepath.Join(w.downloads, "rhoscope*"))
		if len(files) == 1 && !strings.HasSuffix(files[0], ".crdownload") {
			data, err := os.ReadFile(files[0])
			w.must(err)
			w.must(os.Remove(files[0]))
			return writeFile(w.t, filepath.Base(files[0]), data), data
		}
	}
	w.t.Fatalf("%s downloaded nothing", selector)
	return "", nil
}

// downloadReport saves the report as "html" or "xlsx".
func (w *window) downloadReport(kind string) (path string, data []byte) {
	w.t.Helper()
	w.click("#status [data-on=report]")
	path, data = w.download("dialog [data-on=report][data-key=" + kind + "]")
	w.click("dialog [data-on=close]")
	return path, data
}

// cells returns the first table with the given id, without its footnote marks.
func (w *window) cells(id string) [][]string {
	w.t.Helper()
	return eval[[][]string](w, `[...document.querySelector(%s).rows].map(r => [...r.cells].map(c => c.firstChild?.textContent ?? ""))`,
		fmt.Sprintf("[data-table=%q]", id))
}

func (w *window) link() string {
	w.t.Helper()
	w.click(`header [data-on=copy-link]`)
	link := w.value("#link")
	w.click(`dialog [data-on=close]`)
	return link
}

func (w *window) theme(name string) {
	_, err := chromedp.Call(w.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: name}},
	})
	w.must(err)
}

func (w *window) resize(width, height int64) {
	w.do(chromedp.EmulateViewport(width, height), chromedp.Sleep(300*time.Millisecond))
	w.drawn()
}

func (w *window) screenshot(path string, whole bool) {
	action := chromedp.CaptureScreenshot()
	if eval[bool](w, `(scrollTo(0, 0), true)`); whole {
		action = chromedp.FullScreenshot(100)
	}
	image, err := chromedp.Run(w.ctx, action)
	w.must(err)
	w.must(os.WriteFile(path, image, 0o644))
}
