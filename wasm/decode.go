//go:build js && wasm

package main

// decodeText decodes with the browser's code-page tables, which windows and workers both have.
func decodeText(label string, data []byte) (text string, ok bool) {
	ok = attempt(func() { text = global.Get("TextDecoder").New(label).Call("decode", arrayOf(data)).String() })
	return text, ok
}
