//go:build !js

package e2e

import (
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

// The window decodes the file, and a worker decodes it anew when the encoding is changed.
func TestCodePagesComeFromTheBrowser(t *testing.T) {
	w := open(t)
	w.upload("#main-input input[type=file]", testenv.Root()+"/core/calc/testdata/files/enc-shift_jis.csv")
	w.until(`document.getElementById("input-data-read").innerText.includes("Shift_JIS")`)
	w.settle()
	w.expect("[data-table=rho]", "エネルギー")

	link := w.link()
	w.visit("about:blank")
	w.visit(link)
	w.waitFor("[data-table=rho]")
	w.settle()
	w.unfoldAll()
	w.choose("#guess-data-encoding", "Windows-1251")
	w.until(`document.querySelector("[data-table=rho]")?.innerText.includes("ѓGѓlѓ")`)
}
