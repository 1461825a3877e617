//go:build js && wasm

package main

import (
	"strconv"
	"syscall/js"
)

// showTip shows the values of a chart's spot beside it.
func showTip(spot js.Value) {
	tip := element("tip")
	tip.Set("textContent", attribute(spot, "data-tip"))
	area := spot.Call("getBoundingClientRect")
	width, height := tip.Get("offsetWidth").Float(), tip.Get("offsetHeight").Float()
	left, top := area.Get("right").Float()+8, area.Get("top").Float()
	if area.Get("width").Float() > 200 { // a whole row
		left, top = area.Get("left").Float()+area.Get("width").Float()/2-width/2, top-height-2
	} else if left+width > global.Get("innerWidth").Float()-20 {
		left = area.Get("left").Float() - width - 8
	}
	pixels := func(v float64) string { return strconv.Itoa(int(max(4, v))) + "px" }
	tip.Get("style").Set("left", pixels(left))
	tip.Get("style").Set("top", pixels(min(top, global.Get("innerHeight").Float()-height-4)))
}

func hideTip(js.Value) { element("tip").Set("textContent", "") }

func hover(event js.Value) {
	if spot := closest(event, "[data-tip]"); spot.IsNull() {
		hideTip(event)
	} else {
		showTip(spot)
	}
}

// stepTip moves to a chart's next or previous spot, and has it read aloud.
func stepTip(chart js.Value, step int) {
	spots, current := chart.Call("querySelectorAll", "[data-tip]"), chart.Call("querySelector", ".current")
	if spots.Length() == 0 {
		return
	}
	if !current.IsNull() {
		current.Get("classList").Call("remove", "current")
	}
	next := neighbour(spots, current, step)
	next.Get("classList").Call("add", "current")
	showTip(next)
	element("spoken").Set("textContent", attribute(next, "data-tip"))
}
