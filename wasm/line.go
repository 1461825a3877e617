//go:build js && wasm

package main

import (
	"strings"
	"syscall/js"
	"unicode/utf16"
)

// selectLine selects a line of a text box, counted from 1, and scrolls to it.
func selectLine(box js.Value, line int) {
	if box.IsNull() {
		return
	}
	lines := strings.Split(box.Get("value").String(), "\n")
	if line < 1 || line > len(lines) {
		return
	}
	length := func(text string) int { return len(utf16.Encode([]rune(text))) }
	end := length(strings.Join(lines[:line], "\n"))
	box.Call("focus")
	box.Call("setSelectionRange", end-length(lines[line-1]), end)
	box.Set("scrollTop", box.Get("scrollHeight").Int()*(line-1)/len(lines)-box.Get("clientHeight").Int()/2)
}
