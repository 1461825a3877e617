package table

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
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
		return fromUTF16(data, 0), "UTF-16", nil
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || zeros[0] > len(head)/4:
		return fromUTF16(data, 1), "UTF-16", nil
	case bytes.HasPrefix(data, []byte("%PDF")) || zeros[0]+zeros[1] > 8:
		return "", "", errors.New("the file is neither text nor an .xlsx workbook")
	case utf8.Valid(data):
		return string(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))), "", nil
	case strayByte(data) > 0:
		return "", "", fmt.Errorf("line %d holds a byte that is not UTF-8, the encoding of the rest of the file", strayByte(data))
	case otherScript(data):
		return "", "", errors.New("the file's encoding is not UTF-8, UTF-16 or Windows-1252, so its names cannot be read: save it as UTF-8")
	}
	return fromWindows1252(data), "Windows-1252", nil
}

// fromUTF16 decodes units whose low byte is at the given offset.
func fromUTF16(data []byte, low int) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = uint16(data[2*i+low]) | uint16(data[2*i+1-low])<<8
	}
	return strings.TrimPrefix(string(utf16.Decode(units)), "\ufeff")
}

// fromWindows1252 differs from Latin-1 in 32 places only. x/text's decoder
// would bring every other code page into the page with it.
func fromWindows1252(data []byte) string {
	special := []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ")
	text := make([]byte, 0, len(data)+len(data)/16)
	for _, b := range data {
		if b >= 0x80 && b < 0xa0 {
			text = utf8.AppendRune(text, special[b-0x80])
		} else {
			text = utf8.AppendRune(text, rune(b))
		}
	}
	return string(text)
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

// otherScript reports whether most bytes outside ASCII stand in long runs.
// Western words have them singly; Cyrillic or East Asian code pages do not.
func otherScript(data []byte) bool {
	var run, inRuns, all int
	for _, b := range data {
		if b < 0x80 || b == 0xa0 {
			run = 0
			continue
		}
		all, run = all+1, run+1
		if run == 3 {
			inRuns += 3
		} else if run > 3 {
			inRuns++
		}
	}
	return 2*inRuns > all
}
