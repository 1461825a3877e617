//go:build !js

package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
)

// Every tab must fit a wide and a narrow screen, with all its parts open. With
// RHOSCOPE_SCREENSHOTS set to a folder, pictures are left there to be looked at.
func TestEveryTabFitsTheScreen(t *testing.T) {
	w := open(t)
	look := func(name string, whole bool) {
		if eval[bool](w, `document.documentElement.scrollWidth > innerWidth`) {
			t.Errorf("%s is wider than the screen", name)
		}
		if folder := os.Getenv("RHOSCOPE_SCREENSHOTS"); folder != "" {
			w.screenshot(filepath.Join(folder, name+".png"), whole)
		}
	}
	for _, workspace := range calc.Workspaces() {
		name := string(workspace)
		w.resize(1440, 900)
		w.theme("light")
		w.tab(name)
		w.settle()
		w.waitFor("[data-phase=done]")
		look(name+"-first-screen", false)
		look(name, true)
		w.resize(390, 800)
		look(name+"-narrow", true)
		w.unfoldAll()
		look(name+"-narrow-open", false)
		w.resize(1440, 900)
		w.theme("dark")
		look(name+"-dark", true)
	}
}
