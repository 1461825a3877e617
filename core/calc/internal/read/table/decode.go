package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"strings"
	"unicode/utf8"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/codepage"
)

// IsWorkbook reports whether a file's bytes are a zip archive, as .xlsx is.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Decode returns a file's text, and the name of its encoding unless that is UTF-8.
func Decode(data []byte) (text, encoding string, err error) {
	var zeros [2]int
	head := data[:min(len(data), 4096)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "", "", errors.New("this is an old .xls or a password-protected workbook: " +
			"save it as .xlsx without a password, or paste the range")
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return "", "", errors.New("the file's encoding is UTF-32: save it as UTF-8")
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || zeros[1] > len(head)/4:
		return codepage.FromUTF16(data, 0), codepage.UTF16, nil
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || zeros[0] > len(head)/4:
		return codepage.FromUTF16(data, 1), codepage.UTF16, nil
	case bytes.HasPrefix(data, []byte("%PDF")) || zeros[0]+zeros[1] > 8:
		return "", "", errors.New("the file is neither text nor an .xlsx workbook")
	case utf8.Valid(data):
		return string(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))), "", nil
	}
	if line := strayByte(data); line > 0 {
		return "", "", fmt.Errorf("line %d holds a byte that is not UTF-8, the encoding of the rest of the file", line)
	}
	text, encoding, ok := codepage.Guess(data)
	if !ok {
		return "", "", errors.New("the file's encoding is not UTF-8, UTF-16 or Windows-1252, and this build reads no other: save it as UTF-8")
	}
	return text, encoding, nil
}

// strayByte returns the line of the first invalid byte in what is otherwise
// UTF-8, or 0 if the data are in another encoding.
func strayByte(data []byte) (line int) {
	var valid, invalid int
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			if invalid++; invalid == 1 {
				line = 1 + bytes.Count(data[:at], []byte("\n"))
			}
		} else if size > 1 {
			valid++
		}
		at += size
	}
	if valid < 2*invalid {
		return 0
	}
	return line
}

const encodingKey = "encoding"

// readText splits a source's text, in the encoding that the user chose.
func (t *Table) readText(src Source) error {
	if src.Encoding == "" && !t.Overridden(encodingKey) {
		return t.split(src.Text)
	}
	text, err := t.recode(src.Text, cmp.Or(src.Encoding, codepage.UTF8))
	if err != nil {
		return err
	}
	return t.split(text)
}

// recode returns a text that was decoded from one encoding as it reads in the
// chosen one. A request holds no bytes of a text file: they are recovered from the text.
func (t *Table) recode(text, from string) (string, error) {
	choices := codepage.Names()
	if from == codepage.UTF16 {
		choices = []string{from}
	}
	if t.Overridden(encodingKey) {
		t.overrides = maps.Clone(t.overrides)
		t.overrides[encodingKey] = codepage.Named(t.overrides[encodingKey])
	}
	chosen := t.Guess(encodingKey, "Encoding", from, choices...)
	t.Say(shorten(chosen))
	if chosen == from && (t.Overridden(encodingKey) || from == codepage.UTF16) {
		return text, nil
	}
	data, whole := codepage.Encode(from, text)
	switch {
	case chosen == from:
		t.askEncoding(codepage.Rivals(from, data))
		return text, nil
	case !whole:
		return "", errors.New("the text is no longer as the file had it, so its encoding cannot be changed: open the file again")
	}
	text, valid := codepage.Decode(chosen, data)
	switch {
	case valid:
		return text, nil
	case chosen != codepage.UTF8 && !codepage.HasTables():
		return "", errors.New("this build cannot read " + chosen + ": save the file as UTF-8")
	}
	return "", errors.New("the file is not valid " + chosen + ": choose another encoding")
}

// askEncoding shows how rival readings spell a word. The first was taken.
func (t *Table) askEncoding(readings []codepage.Reading) {
	if len(readings) < 2 {
		return
	}
	taken := readings[0]
	answers := []Answer{Set(taken.Name, encodingKey, taken.Name)}
	var spellings []string
	for _, rival := range readings[1:] {
		at := 0
		for rival.Words[at] == taken.Words[at] {
			at++
		}
		spellings = append(spellings, Quote(taken.Words[at])+" would be "+Quote(rival.Words[at])+" in "+rival.Name)
		answers = append(answers, Set(rival.Name, encodingKey, rival.Name))
	}
	t.Ask("Which encoding has the file? It was read as "+taken.Name+"; "+strings.Join(spellings, ", and ")+".", answers...)
}
