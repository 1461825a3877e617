package pool

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"io"
	"strings"

	"github.com/rhoscope/rhoscope/core/report"
)

// Freeze returns a report as one line of text, for a browser's storage.
func Freeze(r *report.Report) string {
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestSpeed) // the level is valid, and a Buffer does not fail
	w.Write(pack(update{Report: r}))
	w.Close()
	return base64.StdEncoding.EncodeToString(packed.Bytes())
}

// Thaw returns the report that was frozen, or nil if the text is damaged.
func Thaw(text string) *report.Report {
	data, err := io.ReadAll(flate.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text))))
	if err != nil {
		return nil
	}
	u, _, err := unpack[update](data)
	if err != nil {
		return nil
	}
	return u.Report
}
