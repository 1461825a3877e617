//go:build !js

package e2e

import (
	"bytes"
	"strconv"
	"testing"
	"time"
)

func TestTheReportHasTheUsersTitleAndAOnePageSummary(t *testing.T) {
	w := open(t)
	w.paste("textarea", counts)
	w.settle()
	w.click("#status [data-on=pin]")
	w.paste("#option-to", "2003")
	w.settle()
	w.click("#status [data-on=report]")
	w.paste("#filing-title", "Oil <and> property")
	w.paste("#filing-author", "Model risk")
	w.click("dialog [data-on=close]")
	if _, book := w.downloadReport("xlsx"); !bytes.HasPrefix(book, []byte("PK")) {
		t.Error("the workbook is no archive")
	}
	path, _ := w.downloadReport("html")
	w.visit(fileURL(path))
	w.expect("#summary", "Oil <and> property", "Model risk", strconv.Itoa(time.Now().Year()), "Findings")
	w.expect("nav", "against", "References", "Audit trail")
	const pageHeight = (297 - 32) * 96 / 25.4 // A4 less its margins, in CSS pixels
	if height := eval[float64](w, `document.getElementById("summary").offsetHeight`); height > pageHeight {
		t.Errorf("the summary is %v pixels high", height)
	}
}
