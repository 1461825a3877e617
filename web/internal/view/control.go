// Package view holds the page's components. Each is a function of state that
// returns markup; the user's text only ever enters it escaped.
package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// Action names what a control does. The page sends it back, with the control's
// key and value, when the control is used.
type Action string

// The actions.
const (
	SwitchTab     Action = "tab"
	EditText      Action = "text"  // key: the input
	LoadFile      Action = "file"  // key: the input
	ClearInput    Action = "clear" // key: the input
	LoadExample   Action = "example"
	CopyTemplate  Action = "template" // key: input/number
	Override      Action = "override" // key: input/guess
	ResetGuesses  Action = "reset"    // key: the input
	MoveInput     Action = "move"     // key: the workspace
	Undo          Action = "undo"
	Redo          Action = "redo"
	Instead       Action = "instead" // key: which of the notice's other ways
	UseAllPeriods Action = "all-periods"
	GoTo          Action = "go"     // key or value: the section
	SetOption     Action = "option" // key: the option
	ToggleMethod  Action = "method" // key: the method
	SetModel      Action = "model"
	KeepModel     Action = "keep-model"
	Cancel        Action = "cancel"
	Restart       Action = "restart"
	Resume        Action = "resume"
	Fold          Action = "fold"   // key: what is opened or closed
	Choose        Action = "choose" // key: the view
	Follow        Action = "follow" // key: workspace/section/block
	Mend          Action = "mend"   // key: section/block/remedy
	Answer        Action = "answer" // key: finding/remedy
	TakeOffer     Action = "offer"  // key: input/offer
	Fill          Action = "fill"   // key: which of the report's
	Adopt         Action = "adopt"  // key: the input
	Renew         Action = "renew"
	UseCounts     Action = "counts"
	CopyTable     Action = "copy" // key: section/block, as for the downloads
	DownloadCSV   Action = "csv"
	DownloadSVG   Action = "svg"
	DownloadPNG   Action = "png"
	DownloadRows  Action = "rows"
	DownloadDoc   Action = "report"
	DownloadPage  Action = "offline"
	SaveFile      Action = "save"
	CopyLink      Action = "copy-link"
	OpenLink      Action = "open-link"
	OpenDialog    Action = "dialog" // key: which
	CloseDialog   Action = "close"
	Pin           Action = "pin"
	SetDecimal    Action = "decimal"
)

// Render returns a node's markup.
func Render(node g.Node) string {
	var markup strings.Builder
	node.Render(&markup) // a Builder does not fail
	return markup.String()
}

func on(action Action, key string) g.Node {
	return g.Group{h.Data("on", string(action)), g.If(key != "", h.Data("key", key))}
}

func button(text string, action Action, key string, more ...g.Node) g.Node {
	return h.Button(h.Type("button"), on(action, key), g.Group(more), g.Text(text))
}

func quiet(text string, action Action, key string, more ...g.Node) g.Node {
	return button(text, action, key, h.Class("quiet"), g.Group(more))
}

// choice is an entry of a drop-down list.
type choice struct{ value, label string }

func plain(values []string) []choice {
	choices := make([]choice, len(values))
	for i, v := range values {
		choices[i] = choice{v, v}
	}
	return choices
}

func dropDown(action Action, key, selected string, choices []choice, more ...g.Node) g.Node {
	return h.Select(on(action, key), g.Group(more), g.Map(choices, func(c choice) g.Node {
		return h.Option(h.Value(c.value), g.If(c.value == selected, h.Selected()), g.Text(c.label))
	}))
}

// fileButton is a file chooser that looks like a button.
func fileButton(text, slot string) g.Node {
	return h.Label(h.Class("button"), g.Text(text), h.Input(h.Type("file"), h.Class("unseen"), on(LoadFile, slot)))
}

// Folds remembers what the user has opened and closed.
type Folds map[string]bool

// details is a part that folds. Its content is only built while it is open.
func (f Folds) details(key, class string, openAtFirst bool, summary g.Node, content func() g.Node) g.Node {
	open, touched := f[key]
	if !touched {
		open = openAtFirst
	}
	return h.Details(h.ID("fold-"+key), h.Class(class), on(Fold, key), g.If(open, g.Attr("open")), h.Summary(summary), g.Iff(open, content))
}

// Capital gives text a capital letter. Greek letters keep their case.
func Capital(text string) string {
	if text != "" && text[0] >= 'a' && text[0] <= 'z' {
		return strings.ToUpper(text[:1]) + text[1:]
	}
	return text
}
