//go:build js && wasm

// Command wasm is the page's WebAssembly module. In a window it mounts the
// page; in a worker it answers the page's messages.
package main

import (
	"runtime"
	"runtime/debug"
	"syscall/js"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/web"
)

var (
	global   = js.Global()
	document = global.Get("document")
)

func main() {
	// A module never gives memory back, so the collector is kept close behind a
	// large heap. Untouched ballast, which costs no real memory, spares it from
	// running after every few megabytes of a small one.
	debug.SetGCPercent(18)
	if slow() {
		debug.SetGCPercent(200) // there a collection takes seconds, and large data are out of reach anyway
	}
	ballast := make([]byte, 22<<20)
	calc.UseDecoder(decodeText)
	if document.IsUndefined() {
		answer := web.Worker()
		listen(global, "message", func(event js.Value) { post(global, answer(bytesOf(event.Get("data")))) })
	} else {
		mount()
	}
	<-make(chan struct{})
	runtime.KeepAlive(ballast)
}

// slow reports whether the module runs as JavaScript, for want of WebAssembly.
func slow() bool {
	boot := global.Get("rhoscope")
	return boot.Truthy() && boot.Get("slow").Truthy()
}

// callback wraps f for JavaScript, passing it the first argument.
func callback(f func(js.Value)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		f(append(args, js.Undefined())[0])
		return nil
	})
}

// listen handles an event for the life of the target. It captures, so that
// events that do not bubble arrive too.
func listen(target js.Value, event string, handle func(js.Value)) js.Func {
	f := callback(handle)
	target.Call("addEventListener", event, f, true)
	return f
}

// await calls done with a promise's value, or with ok false if it is rejected.
func await(promise js.Value, done func(value js.Value, ok bool)) {
	var handlers [2]js.Func
	for i := range handlers {
		handlers[i] = callback(func(value js.Value) {
			handlers[0].Release()
			handlers[1].Release()
			done(value, i == 0)
		})
	}
	promise.Call("then", handlers[0], handlers[1])
}

// attempt reports whether f ran without JavaScript throwing.
func attempt(f func()) (ok bool) {
	defer func() { ok = recover() == nil }()
	f()
	return true
}

func arrayOf(data []byte) js.Value {
	array := global.Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

// bytesOf takes the bytes out of an array, which is of no use afterwards.
func bytesOf(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	if buffer := array.Get("buffer"); len(data) > 1<<20 && buffer.Get("transfer").Truthy() {
		buffer.Call("transfer", 0) // frees it now, and not at some later collection
	}
	return data
}

func list(items ...js.Value) js.Value {
	array := global.Get("Array").New()
	for _, item := range items {
		array.Call("push", item)
	}
	return array
}

func object(key string, value js.Value) js.Value {
	o := global.Get("Object").New()
	o.Set(key, value)
	return o
}

// post sends bytes to a worker or from one, without another copy.
func post(target js.Value, data []byte) {
	array := arrayOf(data)
	target.Call("postMessage", array, list(array.Get("buffer")))
}
