//go:build js && wasm

package main

import "syscall/js"

// morphChildren changes live's children to match wanted's. Nodes that can stay
// do, and with them the focus, the caret and the scroll positions.
func morphChildren(live, wanted js.Value) {
	removeFrom(morphFrom(live, live.Get("firstChild"), wanted))
}

// morphFrom makes live's children from current on begin with wanted's, and returns the first one after those.
func morphFrom(live, current, wanted js.Value) js.Value {
	for next := wanted.Get("firstChild"); !next.IsNull(); {
		want := next
		next = next.Get("nextSibling")
		match := counterpart(current, want)
		if match.IsNull() {
			live.Call("insertBefore", want, current)
			continue
		}
		for !current.Equal(match) {
			current = remove(current)
		}
		current = current.Get("nextSibling")
		morph(match, want)
	}
	return current
}

func removeFrom(node js.Value) {
	for !node.IsNull() {
		node = remove(node)
	}
}

func remove(node js.Value) (next js.Value) {
	next = node.Get("nextSibling")
	node.Call("remove")
	return next
}

func idOf(node js.Value) string {
	if id := node.Get("id"); id.Truthy() {
		return id.String()
	}
	return ""
}

// counterpart finds the node, from current on, that can become want: one with
// its id or, if it has none, current itself.
func counterpart(current, want js.Value) js.Value {
	id, name := idOf(want), want.Get("nodeName").String()
	for ; !current.IsNull(); current = current.Get("nextSibling") {
		if idOf(current) == id && current.Get("nodeName").String() == name {
			return current
		} else if id == "" {
			break
		}
	}
	return js.Null()
}

func morph(live, want js.Value) {
	name := live.Get("nodeName").String()
	control := name == "INPUT" || name == "TEXTAREA" || name == "SELECT"
	// What the user typed or ticked is in no attribute, so equal markup is not
	// enough for anything that holds a control.
	if !control && live.Call("isEqualNode", want).Bool() &&
		(name == "#text" || live.Call("querySelector", "input,textarea,select").IsNull()) {
		return
	}
	if name == "#text" || name == "svg" || name == "TABLE" && live.Call("querySelector", "select").IsNull() || name == "PRE" {
		live.Call("replaceWith", want) // nothing in these holds state
		return
	}
	value, checked := want.Get("value"), want.Get("checked")
	if !live.Call("isEqualNode", want).Bool() {
		copyAttributes(live, want)
		if name != "TEXTAREA" {
			morphChildren(live, want)
		}
	}
	switch {
	case !control || live.Get("type").String() == "file":
	case live.Get("type").String() == "checkbox":
		live.Set("checked", checked)
	case !live.Get("value").Equal(value):
		live.Set("value", value)
	}
}

func copyAttributes(live, want js.Value) {
	for names, i := live.Call("getAttributeNames"), 0; i < names.Length(); i++ {
		// The style attribute holds the size to which the user has dragged a box.
		if name := names.Index(i).String(); name != "style" && !want.Call("hasAttribute", name).Bool() {
			live.Call("removeAttribute", name)
		}
	}
	for names, i := want.Call("getAttributeNames"), 0; i < names.Length(); i++ {
		if value := want.Call("getAttribute", names.Index(i)); !live.Call("getAttribute", names.Index(i)).Equal(value) {
			live.Call("setAttribute", names.Index(i), value)
		}
	}
}
