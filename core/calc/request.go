// Package calc turns a Request into a Report. A Request is all that a result
// depends on: it is the share link, the saved file, the message to a worker and
// the command line's arguments.
package calc

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/codepage"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// Version is the release of Rhoscope.
const Version = "1.1.0"

// MaxInputBytes limits the inputs of a request, also after unpacking.
const MaxInputBytes = table.MaxBytes

// Request is one calculation.
type Request struct {
	Workspace Workspace        `json:"workspace"`
	Inputs    map[string]Input `json:"inputs,omitempty"` // by Slot.Name
	// Options holds values as typed, by Option.Key. One that is absent or empty has its default.
	Options map[string]string `json:"options,omitempty"`
}

// Input is one table as the user gave it.
type Input struct {
	Name     string `json:"name,omitempty"` // of the file
	Text     string `json:"text,omitempty"`
	Encoding string `json:"encoding,omitempty"` // that Text was decoded from, if not UTF-8
	Workbook []byte `json:"workbook,omitempty"` // an .xlsx file, in place of Text
	// SHA256 is the Fingerprint of the file that Text was decoded from, unless Text has the same bytes or was edited.
	SHA256 string `json:"sha256,omitempty"`
	// Overrides replaces the reader's guesses, by report.Guess.Key.
	Overrides map[string]string `json:"overrides,omitempty"`
	// Source says where Text came from, if another workspace handed it over.
	Source *report.Source `json:"source,omitempty"`
}

// Empty reports whether the input holds neither text nor a workbook.
func (in Input) Empty() bool { return in.Text == "" && in.Workbook == nil }

// FileInput makes an input of a file's bytes: a workbook, or text in UTF-8,
// UTF-16 or a Windows code page. The code page is a guess, which the override
// "encoding" replaces.
func FileInput(name string, data []byte) (Input, error) {
	if len(data) > MaxInputBytes {
		return Input{}, table.ErrTooLarge
	}
	if table.IsWorkbook(data) {
		return Input{Name: name, Workbook: data}, nil
	}
	text, encoding, err := table.Decode(data)
	in := Input{Name: name, Text: text, Encoding: encoding}
	if text != string(data) {
		in.SHA256 = Fingerprint(data)
	}
	return in, err
}

// Fingerprint is the SHA-256 of some bytes, in hexadecimal.
func Fingerprint(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// UseDecoder lends a WebAssembly build, which has no tables for code pages
// other than Windows-1252, those of its host. decode takes a label of the WHATWG
// Encoding Standard, gives U+FFFD for invalid bytes, and reports whether it knows
// the label. Call it before anything is read.
func UseDecoder(decode func(label string, data []byte) (text string, ok bool)) { codepage.Use(decode) }

// Size is the number of bytes in the request's inputs.
func (r Request) Size() (bytes int) {
	for _, in := range r.Inputs {
		bytes += len(in.Text) + len(in.Workbook)
	}
	return bytes
}

// Clone copies the request, and gives it maps that can be written to.
func (r Request) Clone() Request {
	out := Request{Workspace: r.Workspace, Inputs: map[string]Input{}, Options: map[string]string{}}
	maps.Copy(out.Options, r.Options)
	for name, in := range r.Inputs {
		in.Overrides = maps.Clone(in.Overrides)
		out.Inputs[name] = in
	}
	return out
}
