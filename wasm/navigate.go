//go:build js && wasm

package main

import (
	"strings"
	"syscall/js"

	"github.com/rhoscope/rhoscope/web"
)

var _ web.Navigator = (*browser)(nil)

// Visit keeps the tab's name in the history entry's state, and leaves the URL alone.
func (b *browser) Visit(tab string) {
	attempt(func() {
		history := global.Get("history")
		history.Set("scrollRestoration", "manual")
		if state := history.Get("state"); state.Type() != js.TypeString {
			history.Call("replaceState", tab, "")
		} else if state.String() != tab {
			history.Call("pushState", tab, "")
		}
	})
	if b.tab != tab && b.tab != "" {
		b.Reveal("")
	}
	b.tab = tab
}

// back follows the browser's Back and Forward.
func (p *page) back(event js.Value) {
	if state := event.Get("state"); state.Type() == js.TypeString {
		p.app.Handle(web.Event{Action: "tab", Key: state.String()})
	}
}

// place returns the element of a section, folded or not, or of another place in the list of sections.
func place(name string) (found js.Value) {
	for _, prefix := range []string{"section-", "fold-", ""} {
		if found = element(prefix + name); !found.IsNull() {
			break
		}
	}
	return found
}

func (b *browser) GoTo(name string) {
	target := place(name)
	if target.IsNull() {
		return
	}
	target.Call("scrollIntoView")
	if target.Get("nodeName").String() == "DETAILS" {
		target = target.Get("firstChild")
	} else {
		target.Set("tabIndex", -1)
	}
	target.Call("focus", object("preventScroll", js.ValueOf(true)))
	markSection()
}

// markSection marks, in the list of sections, the one that is being read: the first in view, or the one that was gone to.
func markSection() {
	list := element("contents")
	buttons := list.Call("querySelectorAll", "button")
	edge := list.Call("getBoundingClientRect").Get("bottom").Float() + 30
	current := js.Null()
	for i := range buttons.Length() {
		button := buttons.Index(i)
		button.Call("removeAttribute", "aria-current")
		section := place(attribute(button, "data-key"))
		if section.IsNull() {
			continue
		}
		box := section.Call("getBoundingClientRect")
		chosen := section.Call("matches", ":focus-within").Bool() && box.Get("top").Float() < global.Get("innerHeight").Float()
		if box.Get("bottom").Float() > edge && (current.IsNull() || chosen) {
			current = button
		}
	}
	if !current.IsNull() {
		current.Call("setAttribute", "aria-current", "true")
		list.Get("firstChild").Set("scrollTop", current.Get("offsetTop").Int()-current.Get("offsetHeight").Int())
	}
}

// markSoon is markSection for the next frame, when the page is laid out anyway.
var markSoon = callback(func(js.Value) { markSection() })

func scrolled(event js.Value) {
	if hideTip(event); event.Get("target").Equal(document) {
		markSection()
	}
}

// undoKey handles Ctrl+Z, Ctrl+Y and Ctrl+Shift+Z. A text field has its own undo, unless the page has just put a paste in it.
func (p *page) undoKey(event js.Value) {
	action := map[string]string{"z": "undo", "y": "redo"}[strings.ToLower(event.Get("key").String())]
	if action == "" || !event.Get("ctrlKey").Truthy() && !event.Get("metaKey").Truthy() || event.Get("altKey").Truthy() {
		return
	}
	field := closest(event, "textarea, input[type=text]")
	if element("dialog").Get("open").Bool() || !field.IsNull() && !field.Equal(p.pastedInto) {
		return
	}
	if event.Get("shiftKey").Truthy() {
		action = "redo"
	}
	event.Call("preventDefault")
	p.app.Handle(web.Event{Action: action})
}
