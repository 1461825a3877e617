//go:build js && wasm

package main

import (
	"syscall/js"
	"time"

	"github.com/rhoscope/rhoscope/web"
)

// browser is the web.Host of a real window.
type browser struct {
	boot  js.Value     // what boot.js left: the module, the workers' script, a first worker, the pristine page
	guard func(func()) // runs a callback so that a panic cannot end the page
	tab   string       // the one that is shown
}

func element(id string) js.Value { return document.Call("getElementById", id) }

var _ web.Stager = (*browser)(nil)

func (b *browser) Show(id, markup string) {
	b.ShowAfter(id, 0, markup, true)
	if id == "contents" {
		global.Call("requestAnimationFrame", markSoon)
	}
}

func (b *browser) ShowAfter(id string, placed int, markup string, last bool) int {
	template := document.Call("createElement", "template")
	template.Set("innerHTML", markup)
	live, wanted := element(id), template.Get("content")
	count := wanted.Get("childNodes").Length()
	if rest := morphFrom(live, live.Get("childNodes").Call("item", placed), wanted); last {
		removeFrom(rest)
	}
	return placed + count
}

func (b *browser) SetAttribute(id, name, value string) { element(id).Call("setAttribute", name, value) }

func (b *browser) Modal(open bool) {
	if dialog := element("dialog"); open && !dialog.Get("open").Bool() {
		dialog.Call("showModal")
	} else if !open && dialog.Get("open").Bool() {
		dialog.Call("close")
	}
}

func (b *browser) Reveal(id string) {
	global.Call("scrollTo", 0, 0)
	element("side").Call("scrollTo", 0, 0)
	if target := element(id); !target.IsNull() {
		target.Call("focus")
	}
}

func (b *browser) After(delay time.Duration, do func()) {
	var f js.Func
	f = callback(func(js.Value) {
		f.Release()
		b.guard(do)
	})
	global.Call("setTimeout", f, delay.Milliseconds())
}

func (b *browser) Spawn(receive func([]byte)) (send func([]byte), end func()) {
	worker := b.boot.Get("first")
	if b.boot.Delete("first"); !worker.Truthy() && !attempt(func() {
		worker = global.Get("Worker").New(b.boot.Get("worker"))
		worker.Call("postMessage", b.boot.Get("module"))
	}) {
		b.After(0, func() { receive(nil) })
		return func([]byte) {}, func() {}
	}
	// boot.js posts null when the Go program in a worker ends.
	handle := callback(func(event js.Value) {
		var message []byte
		if data := event.Get("data"); data.Truthy() {
			message = bytesOf(data)
		}
		b.guard(func() { receive(message) })
	})
	events := []string{"onmessage", "onmessageerror", "onerror"}
	for _, name := range events {
		worker.Set(name, handle)
	}
	return func(data []byte) { post(worker, data) }, func() {
		for _, name := range events {
			worker.Set(name, js.Null())
		}
		worker.Call("terminate")
		handle.Release()
	}
}

func blob(mediaType string, data []byte) js.Value {
	return global.Get("Blob").New(list(arrayOf(data)), object("type", js.ValueOf(mediaType)))
}

func (b *browser) Copy(text, markup string, done func(bool)) {
	formats := map[string]string{"text/plain": text, "text/html": markup}
	// A plain-HTTP intranet host has no navigator.clipboard, and a policy may refuse it.
	fallback := func() {
		handler := listen(document, "copy", func(event js.Value) {
			for mediaType, content := range formats {
				if content != "" {
					event.Get("clipboardData").Call("setData", mediaType, content)
				}
			}
			event.Call("preventDefault")
		})
		copied := document.Call("execCommand", "copy").Truthy()
		document.Call("removeEventListener", "copy", handler, true)
		handler.Release()
		done(copied)
	}
	var promise js.Value
	clipboard := global.Get("navigator").Get("clipboard")
	if !attempt(func() {
		if markup == "" {
			promise = clipboard.Call("writeText", text)
			return
		}
		item := object("text/plain", blob("text/plain", []byte(text)))
		item.Set("text/html", blob("text/html", []byte(markup)))
		promise = clipboard.Call("write", list(global.Get("ClipboardItem").New(item)))
	}) {
		fallback()
		return
	}
	await(promise, func(_ js.Value, ok bool) {
		if ok {
			done(true)
		} else {
			fallback()
		}
	})
}

func (b *browser) save(name string, content js.Value) {
	link, url := document.Call("createElement", "a"), global.Get("URL").Call("createObjectURL", content)
	link.Set("href", url)
	link.Set("download", name)
	link.Call("click")
	b.After(time.Minute, func() { global.Get("URL").Call("revokeObjectURL", url) })
}

func (b *browser) Download(name, mediaType string, data []byte) { b.save(name, blob(mediaType, data)) }

func (b *browser) DownloadPNG(name, svg string, width, height int) {
	const sharpness = 2
	image := global.Get("Image").New()
	image.Set("src", "data:image/svg+xml,"+global.Call("encodeURIComponent", svg).String())
	await(image.Call("decode"), func(_ js.Value, ok bool) {
		b.guard(func() {
			canvas := global.Get("OffscreenCanvas").New(sharpness*width, sharpness*height)
			canvas.Call("getContext", "2d").Call("drawImage", image, 0, 0, sharpness*width, sharpness*height)
			await(canvas.Call("convertToBlob"), func(png js.Value, _ bool) { b.guard(func() { b.save(name, png) }) })
		})
	})
}

// A policy can switch storage off, and then even naming it throws.
func storage() js.Value { return global.Get("Reflect").Call("get", global, "sessionStorage") }

func (b *browser) Remember(key, value string) bool {
	return attempt(func() { storage().Call("setItem", "rhoscope."+key, value) })
}

func (b *browser) Recall(key string) (value string) {
	attempt(func() {
		if item := storage().Call("getItem", "rhoscope."+key); item.Truthy() {
			value = item.String()
		}
	})
	return value
}

func (b *browser) Pristine() []byte { return []byte(b.boot.Get("pristine").String()) }
