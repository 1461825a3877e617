package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// SlowNote tells of running without WebAssembly.
func SlowNote() g.Node {
	return h.P(h.Class("note"), h.Strong(g.Text("Slow mode. ")),
		g.Text("WebAssembly is switched off in this browser. The results are the same, but point estimates take seconds to minutes, and the rest, on request, can take much longer. Fewer replicates, paths or trials shorten it; an edit or another tab stops it."))
}
