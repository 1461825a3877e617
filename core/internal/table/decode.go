package table

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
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
	decoder, encoding := charmap.Windows1252.NewDecoder(), "Windows-1252"
	switch {
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "", "", errors.New("this is an old .xls or a password-protected workbook: save it as .xlsx without a password, or paste the range")
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return "", "", errors.New("the file's encoding is UTF-32: save it as UTF-8")
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || zeros[1] > len(head)/4:
		decoder, encoding = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder(), "UTF-16"
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || zeros[0] > len(head)/4:
		decoder, encoding = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder(), "UTF-16"
	case bytes.HasPrefix(data, []byte("%PDF")) || zeros[0]+zeros[1] > 8:
		return "", "", errors.New("the file is neither text nor an .xlsx workbook")
	case utf8.Valid(data):
		return string(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))), "", nil
	case otherScript(data):
		return "", "", errors.New("the file's encoding is not UTF-8, UTF-16 or Windows-1252, so its names cannot be read: save it as UTF-8")
	}
	decoded, err := decoder.Bytes(data)
	return string(decoded), encoding, err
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
