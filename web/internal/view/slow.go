package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// SlowNote tells of running without WebAssembly.
func SlowNote() g.Node {
	return h.P(h.Class("note"), h.Strong(g.Text("Slow mode. ")),
		g.Text("WebAssembly is off in this browser. Point estimates take seconds to minutes, and the rest, on request, far longer. The digits are the same."))
}
