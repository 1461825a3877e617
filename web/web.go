// Package web is the page without the browser: its state, and what each
// control does. Package wasm connects it to a browser through Host.
package web

import (
	"time"

	"github.com/rhoscope/rhoscope/web/internal/pool"
)

// Host is what the page needs from a browser.
type Host interface {
	// Show makes the content of the element with the given id match the markup.
	Show(id, markup string)
	SetAttribute(id, name, value string)
	Modal(open bool)
	// Reveal scrolls to the top and moves the focus to an element.
	Reveal(id string)
	After(delay time.Duration, do func())
	// Spawn starts a worker, which calls receive with each message, and with nil if it dies.
	Spawn(receive func(message []byte)) (post func(message []byte), end func())
	Copy(text, markup string, done func(ok bool))
	Download(name, mediaType string, data []byte)
	DownloadPNG(name, svg string, width, height int)
	// Remember and Recall use storage that outlives a reload.
	Remember(key, value string) bool
	Recall(key string) string
	// Pristine returns the page's own file as it was loaded.
	Pristine() []byte
}

// Navigator is a Host that can also move about the page.
type Navigator interface {
	Host
	// GoTo scrolls to a section of the results, or to another place in their list, and moves the focus there.
	GoTo(place string)
	// Visit notes that a tab is shown, so that Back can return to it.
	Visit(tab string)
}

// Stager is a Host that can fill an element in several steps.
type Stager interface {
	Host
	// ShowAfter is Show for the children after those placed, and returns how many are placed then. The last step removes any others.
	ShowAfter(id string, placed int, markup string, last bool) int
}

// Setting is what the page needs to know of its surroundings.
type Setting struct {
	Address  string // the page's URL without its fragment
	Fragment string
	Cores    int
	Width    int    // of the results' column, in pixels
	Decimal  string // the user's decimal mark
	Licences string
	Fallback bool // the page is the file that can run without WebAssembly
	Slow     bool // and it does
}

// Event is the use of a control, which names its action and key in its
// data-on and data-key attributes.
type Event struct {
	Action, Key, Value string
	File               []byte // with Value its name
}

// Worker returns the function that answers a worker's messages. It keeps them, so each needs bytes of its own.
func Worker() func(message []byte) []byte { return new(pool.Worker).Answer }

// port adapts a host's worker to the pool.
type port struct {
	post func([]byte)
	end  func()
}

func (p port) Post(message []byte) { p.post(message) }
func (p port) Close()              { p.end() }
