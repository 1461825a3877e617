//go:build js && wasm

package main

import (
	"fmt"
	"strconv"
	"strings"
	"syscall/js"
	"time"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web"
)

// page connects the document's events to the app.
type page struct {
	host *browser
	app  *web.App
	busy bool // the app is at work, and must not be entered again

	pastedInto js.Value // the box whose paste the app took, until something is typed
}

func mount() {
	p := &page{}
	p.host = &browser{boot: global.Get("rhoscope"), guard: p.guard}
	element("boot").Set("hidden", true)
	element("main").Set("hidden", false)
	address, _, _ := strings.Cut(global.Get("location").Get("href").String(), "#")
	decimal := "."
	if strings.Contains(global.Get("Intl").Get("NumberFormat").New().Call("format", 1.5).String(), ",") {
		decimal = ","
	}
	cores := 2
	if n := global.Get("navigator").Get("hardwareConcurrency"); n.Truthy() {
		cores = n.Int()
	}
	p.app = web.Start(p.host, web.Setting{Address: address, Fragment: takeFragment(), Cores: cores, Decimal: decimal,
		Fallback: p.host.boot.Get("fallback").Truthy(), Slow: slow(),
		Licences: element("licences").Get("content").Get("textContent").String()})
	p.app.Resize(columnWidth()) // this forces a layout, so it waits until the calculation is under way
	for event, handle := range map[string]func(js.Value){
		"click": p.click, "input": p.input, "change": p.change, "submit": p.submit, "paste": p.paste, "keydown": p.key,
		"dragover": p.drag, "dragleave": p.drag, "drop": p.drop, "pointerover": hover, "focusout": hideTip, "scroll": scrolled,
		"close": func(js.Value) { p.app.Handle(web.Event{Action: "close"}) },
	} {
		listen(document, event, func(e js.Value) { p.guard(func() { handle(e) }) })
	}
	listen(global, "popstate", func(e js.Value) { p.guard(func() { p.back(e) }) })
	listen(global, "hashchange", func(js.Value) {
		if link := takeFragment(); link != "" {
			p.guard(func() { p.app.Handle(web.Event{Action: "open-link", Value: link}) })
		}
	})
	global.Get("ResizeObserver").New(callback(func(js.Value) {
		p.host.After(100*time.Millisecond, func() { p.app.Resize(columnWidth()) })
	})).Call("observe", element("results"))
}

// guard runs f. A fault in it is reported, and the page and its data live on.
// Events that f itself sets off, such as a blur, are ignored.
func (p *page) guard(f func()) {
	if p.busy {
		return
	}
	p.busy = true
	defer func() {
		if cause := recover(); cause != nil {
			element("toast").Set("textContent",
				fmt.Sprintf("That failed because of an internal fault (%v). Your data is still here.", cause))
		}
		p.busy = false
	}()
	f()
}

// takeFragment returns a link's fragment and clears it from the address bar, so
// that the data leave the URL and a reload keeps later edits.
func takeFragment() string {
	location := global.Get("location")
	fragment := location.Get("hash").String()
	if !strings.HasPrefix(fragment, "#v") {
		return ""
	}
	attempt(func() {
		global.Get("history").Call("replaceState", js.Null(), "", strings.TrimSuffix(location.Get("href").String(), fragment))
	})
	return fragment
}

// columnWidth is the width inside a card of results.
func columnWidth() int {
	padding := 46
	if global.Get("innerWidth").Int() <= 520 {
		padding = 26
	}
	return element("results").Get("clientWidth").Int() - padding
}

// closest returns the event's target or nearest ancestor that matches, or null.
func closest(event js.Value, selector string) js.Value {
	if target := event.Get("target"); target.Get("closest").Truthy() {
		return target.Call("closest", selector)
	}
	return js.Null()
}

func attribute(node js.Value, name string) string {
	if node.IsNull() || !node.Call("hasAttribute", name).Bool() {
		return ""
	}
	return node.Call("getAttribute", name).String()
}

func (p *page) send(control js.Value, value string) {
	p.app.Handle(web.Event{Action: attribute(control, "data-on"), Key: attribute(control, "data-key"), Value: value})
}

func (p *page) click(event js.Value) {
	switch control := closest(event, "button[data-on], button[data-line], details[data-on] > summary, a.skip"); {
	case control.IsNull():
	case control.Get("nodeName").String() == "A":
		event.Call("preventDefault")
		element("results").Call("focus")
	case attribute(control, "data-line") != "":
		line, _ := strconv.Atoi(attribute(control, "data-line")) // the page wrote it
		selectLine(element(attribute(control, "data-box")), line)
	case control.Get("nodeName").String() == "SUMMARY":
		event.Call("preventDefault") // the app opens it, with its content
		details := control.Get("parentNode")
		p.send(details, strconv.FormatBool(!details.Get("open").Bool()))
	default:
		p.send(control, attribute(control, "value"))
	}
}

func (p *page) input(event js.Value) {
	p.pastedInto = js.Undefined()
	if control := closest(event, "textarea[data-on], input[data-on][type=text], input[data-on][type=range]"); !control.IsNull() {
		p.send(control, control.Get("value").String())
	}
}

func (p *page) change(event js.Value) {
	switch control := closest(event, "select[data-on], input[data-on]"); {
	case control.IsNull():
	case control.Get("nodeName").String() == "SELECT":
		p.send(control, control.Get("value").String())
	case attribute(control, "type") == "checkbox":
		p.send(control, strconv.FormatBool(control.Get("checked").Bool()))
	case attribute(control, "type") == "file":
		p.load(attribute(control, "data-key"), control.Get("files"))
		control.Set("value", "") // so that the same file can be chosen again
	}
}

func (p *page) submit(event js.Value) {
	event.Call("preventDefault")
	form := event.Get("target")
	p.send(form, form.Call("querySelector", "input").Get("value").String())
}

func (p *page) paste(event js.Value) {
	if box := closest(event, "textarea[data-on]"); !box.IsNull() && event.Get("clipboardData").Truthy() &&
		p.app.Paste(attribute(box, "data-key"), event.Get("clipboardData").Call("getData", "text/plain").String()) {
		p.pastedInto = box
		event.Call("preventDefault")
	}
}

func carriesFiles(event js.Value) bool {
	return event.Get("dataTransfer").Truthy() && event.Get("dataTransfer").Get("types").Call("includes", "Files").Bool()
}

func (p *page) drag(event js.Value) {
	if !carriesFiles(event) {
		return
	}
	event.Call("preventDefault") // or the browser would leave the page for the file
	if target := closest(event, "[data-drop]"); !target.IsNull() {
		target.Get("classList").Call("toggle", "dropping", event.Get("type").String() == "dragover")
	}
}

func (p *page) drop(event js.Value) {
	if p.drag(event); carriesFiles(event) {
		p.load(attribute(closest(event, "[data-drop]"), "data-drop"), event.Get("dataTransfer").Get("files"))
	}
}

func (p *page) load(slot string, files js.Value) {
	if files.Length() == 0 {
		return
	}
	file := files.Index(0)
	// A saved calibration is somewhat larger than the data in it.
	if file.Get("size").Float() > 1.5*calc.MaxInputBytes {
		p.app.Refuse("the file is larger than the limit of 50 MB")
		return
	}
	await(file.Call("arrayBuffer"), func(buffer js.Value, ok bool) {
		p.guard(func() {
			if !ok {
				p.app.Refuse("the browser could not read the file; it may be open in another program")
				return
			}
			data := bytesOf(global.Get("Uint8Array").New(buffer))
			p.host.After(0, func() { // copying a large file has taken this task's time
				p.app.Handle(web.Event{Action: "file", Key: slot, Value: file.Get("name").String(), File: data})
			})
		})
	})
}

// key moves through the tabs, or through a chart's values, with the arrow keys.
func (p *page) key(event js.Value) {
	if !event.Get("key").Truthy() {
		return
	}
	p.undoKey(event)
	name := event.Get("key").String()
	step := map[string]int{"ArrowLeft": -1, "ArrowRight": 1}[name]
	if name == "Escape" {
		hideTip(event)
	}
	if step == 0 || event.Get("altKey").Bool() {
		return
	}
	if tab := closest(event, "[role=tab]"); !tab.IsNull() {
		next := neighbour(tab.Get("parentNode").Get("children"), tab, step)
		p.send(next, "")
		next.Call("focus")
	} else if chart := closest(event, ".chart"); !chart.IsNull() {
		stepTip(chart, step)
	} else {
		return
	}
	event.Call("preventDefault")
}

// neighbour returns the item a step from current, round the ends; the first if there is no current.
func neighbour(items, current js.Value, step int) js.Value {
	at, n := global.Get("Array").Get("prototype").Get("indexOf").Call("call", items, current).Int(), items.Length()
	if at < 0 {
		return items.Index(0)
	}
	return items.Index((at + step + n) % n)
}
