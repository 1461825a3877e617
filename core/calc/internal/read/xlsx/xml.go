package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/xml"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
)

// maxDepth is far beyond the nesting of any real part.
const maxDepth = 200

// stream is a part's tokens. It ends at the first error.
type stream struct {
	decoder *xml.Decoder
	open    []string // the elements that have started and not ended
	err     error
}

// element is a start tag, from which a visitor may read on to the end tag.
type element struct {
	xml.StartElement
	*stream
}

// walk visits the elements of a part in order, but for those that the visitor has read through.
func walk(part *zip.File, visit func(element)) error {
	if part == nil {
		return ErrUnreadable
	}
	if part.UncompressedSize64 > MaxBytes {
		return errUnpacked
	}
	file, err := part.Open()
	if err != nil {
		return ErrUnreadable
	}
	defer file.Close()
	text, err := asUTF8(bufio.NewReader(file))
	if err != nil {
		return ErrUnreadable
	}
	s := &stream{decoder: xml.NewDecoder(text)}
	s.decoder.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		if !strings.HasPrefix(strings.ToLower(label), "utf") {
			return nil, ErrUnreadable
		}
		return r, nil
	}
	elements := 0
	for s.err == nil {
		if start, ok := s.next().(xml.StartElement); ok {
			elements++
			visit(element{start, s})
		}
	}
	if s.err == io.EOF && len(s.open) == 0 && elements > 0 {
		return nil
	}
	if limit, ok := s.err.(LimitError); ok {
		return limit
	}
	return ErrUnreadable
}

// asUTF8 converts a part in UTF-16, the other encoding that the standard allows.
func asUTF8(r *bufio.Reader) (io.Reader, error) {
	mark, _ := r.Peek(2)
	low := 0
	if bytes.Equal(mark, []byte{0xfe, 0xff}) {
		low = 1
	} else if !bytes.Equal(mark, []byte{0xff, 0xfe}) {
		return r, nil
	}
	data, err := io.ReadAll(r)
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = uint16(data[2*i+low]) | uint16(data[2*i+1-low])<<8
	}
	return strings.NewReader(string(utf16.Decode(units))), err
}

func (s *stream) next() (token xml.Token) {
	token, s.err = s.decoder.RawToken()
	switch token := token.(type) {
	case xml.StartElement:
		s.open = append(s.open, token.Name.Local)
		if len(s.open) > maxDepth {
			s.fail(ErrUnreadable)
		}
	case xml.EndElement:
		if last := len(s.open) - 1; last >= 0 && s.open[last] == token.Name.Local {
			s.open = s.open[:last]
		} else {
			s.fail(ErrUnreadable)
		}
	}
	return token
}

func (s *stream) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

func (e element) flag(name string) bool { return e.attr(name) == "1" || e.attr(name) == "true" }

// number is 0 for an attribute that is absent or no whole number.
func (e element) number(name string) int {
	text := e.attr(name)
	if text == "" {
		return 0
	}
	n, _ := strconv.Atoi(text)
	return n
}

// within visits the elements inside this one, at any depth.
func (e element) within(visit func(element)) {
	for depth := len(e.open); e.err == nil && len(e.open) >= depth; {
		if start, ok := e.next().(xml.StartElement); ok {
			visit(element{start, e.stream})
		}
	}
}

// text reads to the element's end.
func (e element) text() string {
	var text strings.Builder
	for depth := len(e.open); e.err == nil && len(e.open) >= depth; {
		if data, ok := e.next().(xml.CharData); ok {
			text.Write(data)
		}
	}
	return text.String()
}

// richText joins a string's runs, without the phonetic ones that stand above Japanese text.
func (e element) richText() string {
	var text strings.Builder
	e.within(func(inner element) {
		switch inner.Name.Local {
		case "t":
			text.WriteString(inner.text())
		case "rPh":
			inner.text()
		}
	})
	return unescape(text.String())
}

// unescape restores the characters that are written as in _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var out strings.Builder
	for i := 0; i < len(text); i++ {
		if rest := text[i:]; len(rest) >= 7 && rest[:2] == "_x" && rest[6] == '_' {
			if code, err := strconv.ParseUint(rest[2:6], 16, 16); err == nil {
				out.WriteRune(rune(code))
				i += 6
				continue
			}
		}
		out.WriteByte(text[i])
	}
	return out.String()
}
