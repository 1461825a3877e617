//go:build !js

package e2e

import (
	"bytes"
	"image/png"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// commandLine builds cmd/rhoscope and returns a function that runs it.
func commandLine(t testing.TB) func(stdin string, args ...string) string {
	path := filepath.Join(t.TempDir(), "rhoscope.exe")
	if out, err := exec.Command("go", "build", "-o", path, "../cmd/rhoscope").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return func(stdin string, args ...string) string {
		command := exec.Command(path, args...)
		command.Stdin = strings.NewReader(stdin)
		return string(testenv.Must(command.Output()))
	}
}

// tables returns every row of every table in the results, without footnote marks.
func (w *window) tables() [][]string {
	return eval[[][]string](w, `[...document.querySelectorAll("#results [data-table] tbody tr")]
		.map(r => [...r.cells].map(c => c.firstChild?.textContent ?? ""))`)
}

// The second window has one worker, where the first has one a core.
func TestALinkFromEveryTabRestoresItsDigits(t *testing.T) {
	w, other, rhoscope := open(t), newWindow(t), commandLine(t)
	other.beforeLoad(`Object.defineProperty(navigator, "hardwareConcurrency", {value: 1})`)
	for _, workspace := range calc.Workspaces() {
		w.tab(string(workspace))
		w.unfoldAll()
		for _, o := range workspace.Options() {
			if o.Key == "seed" || o.Key == "bootstrap" && workspace != calc.Study {
				w.paste("#option-"+o.Key, "77")
			}
		}
		w.settle()
		w.unfoldAll()
		want, link := w.tables(), w.link()
		other.visit("about:blank")
		other.visit(link)
		other.settle()
		if other.unfoldAll(); len(want) < 3 || !reflect.DeepEqual(other.tables(), want) {
			t.Errorf("%s: a fresh profile shows other digits", workspace)
		}
		var printed string
		for line := range strings.Lines(rhoscope(link, "run", "-", "--details")) {
			for _, field := range strings.Fields(line) {
				if !strings.HasPrefix(field, "[") {
					printed += field + " "
				}
			}
		}
		for _, row := range want {
			if line := strings.Join(strings.Fields(strings.Join(row, " ")), " "); !strings.Contains(printed, line+" ") {
				t.Errorf("%s: rhoscope run does not print %q", workspace, line)
			}
		}
	}
}

func TestOpenLinkSavedFileAndCompare(t *testing.T) {
	w := open(t)
	w.paste("textarea", counts)
	w.settle()
	w.click("header [data-on=copy-link]")
	w.expect("dialog", "contains your data")
	_, fragment, _ := strings.Cut(w.value("#link"), "#")
	w.click("dialog [data-on=close]")
	saved, _ := w.download("header [data-on=save]")
	w.click("[data-on=pin]")
	w.click("#main-input [data-on=example]")
	w.settle()
	w.expect("#section-comparison", "different data", "Oil", "Property")

	w.click("header [data-key=open]")
	w.paste("#link", "https://another.example/rhoscope.html#"+fragment)
	w.click("dialog [type=submit]")
	w.settle()
	w.expect("#section-comparison", "Nothing differs")

	w.click("#main-input [data-on=clear]")
	w.tab("study")
	w.upload("header input[type=file]", saved)
	w.until(`document.querySelector("textarea")?.value == %s`, counts)

	w.visit("about:blank")
	w.visit(pageFile(t) + "#" + fragment[:len(fragment)-9])
	w.waitFor("dialog[open]")
	w.expect("dialog", "cut short")
}

func TestHostileNamesStayText(t *testing.T) {
	const markup, formula = "<img src=x onerror=alert(1)>", "=1+1"
	data := strings.ReplaceAll(counts, "Oil", markup) +
		strings.NewReplacer("Oil", formula, "19", "30").Replace(counts[strings.Index(counts, "2001"):])
	w := open(t)
	w.allowClipboard()
	w.paste("textarea", data)
	w.settle()
	w.unfoldAll()
	textOnly := func(where, source, mediaType string) {
		const inert = `(d => !d.querySelector("img, parsererror") && d.documentElement.textContent.includes(%s))` +
			`(new DOMParser().parseFromString(%s, %s))`
		if !eval[bool](w, inert, markup, source, mediaType) {
			t.Errorf("%s lacks the name as text: %.300s", where, source)
		}
	}
	textOnly("the page", eval[string](w, `document.querySelector("main").outerHTML`), "text/html")
	_, svg := w.download("#section-answer [data-on=svg]")
	textOnly("the chart", string(svg), "image/svg+xml")
	_, picture := w.download("#section-answer [data-on=png]")
	if image, err := png.Decode(bytes.NewReader(picture)); err != nil || image.Bounds().Dx() < 1400 {
		t.Errorf("the PNG is unusable: %v", err)
	}
	for _, selector := range []string{"#section-answer [data-on=csv]", "[data-on=rows]"} {
		_, file := w.download(selector)
		if !bytes.Contains(file, []byte("'"+formula)) ||
			bytes.Contains(file, []byte(","+formula)) || bytes.Contains(file, []byte("\n"+formula)) {
			t.Errorf("%s holds a formula:\n%.400s", selector, file)
		}
	}
	// The second round has no navigator.clipboard, as on a plain-HTTP host.
	eval[bool](w, `(clipboard = navigator.clipboard, true)`)
	const noClipboard = `clipboard.writeText("").then(() => !!Object.defineProperty(navigator, "clipboard", {value: undefined}))`
	for _, prepare := range []string{`true`, noClipboard} {
		eval[bool](w, prepare)
		w.click("#section-answer [data-on=copy]")
		w.until(`document.getElementById("toast").innerText.includes("on the clipboard")`)
		read := func(mediaType string) string {
			return eval[string](w, `clipboard.read().then(items => items[0].getType(%s)).then(blob => blob.text())`, mediaType)
		}
		if text := read("text/plain"); !strings.Contains(text, "\n'"+formula+"\t"+w.cells("rho")[2][1]+"\t") {
			t.Errorf("the clipboard holds %q", text)
		}
		textOnly("the clipboard", read("text/html"), "text/html")
	}
	path, document := w.downloadReport("html")
	textOnly("the report", string(document), "text/html")
	written, today := filepath.Join(t.TempDir(), "report.html"), regexp.MustCompile(`class="byline">(.+?) ·`).FindSubmatch(document)
	if commandLine(t)(w.link(), "run", "-", "--report", written, "--date", string(today[1])) != "" {
		w.visit(fileURL(path))
		fromPage := w.text("main")
		if w.visit(fileURL(written)); w.text("main") != fromPage {
			t.Error("the command line writes another report")
		}
	}
}
