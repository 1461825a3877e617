// Package codepage decodes text files, and guesses a Windows code page from
// how plausible the text is under each. Natively the tables come from
// golang.org/x/text. As WebAssembly it holds none, and uses those of its host.
package codepage

import (
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// The names of the encodings that need no tables.
const (
	UTF8    = "UTF-8"
	UTF16   = "UTF-16"
	Western = "Windows-1252"
)

// Decoder decodes by a label of the WHATWG Encoding Standard, with U+FFFD for
// what is invalid. It reports whether it knows the label.
type Decoder func(label string, data []byte) (text string, ok bool)

// Use sets where the tables come from. It is called before anything is decoded.
func Use(d Decoder) { decoder = d }

// page is a code page. Its name is also its label.
type page struct {
	name    string
	aliases string
	double  bool                       // most of its characters take two bytes
	cost    func(words []word) float64 // of a sample; see plausible.go
}

var pages = []page{
	{name: Western, aliases: "1252 cp1252 latin1 iso88591", cost: latinCost(westernLanguages)},
	{name: "Windows-1250", aliases: "1250 cp1250", cost: latinCost(centralLanguages)},
	{name: "Windows-1254", aliases: "1254 cp1254", cost: latinCost(turkish)},
	{name: "Windows-1251", aliases: "1251 cp1251", cost: cyrillicCost},
	{name: "GBK", aliases: "936 cp936 gb2312", double: true, cost: simplified.cost},
	{name: "Big5", aliases: "950 cp950", double: true, cost: traditional.cost},
	{name: "Shift_JIS", aliases: "932 cp932 sjis", double: true, cost: kanaAndKanji.cost},
	{name: "EUC-KR", aliases: "949 cp949", double: true, cost: hangul.cost},
}

// Names lists the encodings that a file of bytes, as against UTF-16's pairs, can have.
func Names() []string {
	names := []string{UTF8}
	for _, p := range pages {
		names = append(names, p.name)
	}
	return names
}

// Named returns the name of the encoding that a user's spelling, such as cp1251, means. An unknown one is returned as it is.
func Named(spelling string) string {
	key := strings.NewReplacer("-", "", "_", "", " ", "").Replace
	typed := key(strings.ToLower(spelling))
	for _, p := range append([]page{{name: UTF8}, {name: UTF16}}, pages...) {
		if typed == key(strings.ToLower(p.name)) || slices.Contains(strings.Fields(p.aliases), typed) {
			return p.name
		}
	}
	return spelling
}

func find(name string) (page, bool) {
	at := slices.IndexFunc(pages, func(p page) bool { return p.name == name })
	if at < 0 {
		return page{}, false
	}
	return pages[at], true
}

// Decode returns the text of data in one of Names. It reports whether this
// build has the encoding, and the data are valid in it.
func Decode(name string, data []byte) (text string, ok bool) {
	if name == UTF8 {
		return string(data), utf8.Valid(data)
	}
	p, known := find(name)
	if !known {
		return "", false
	}
	if p.double {
		text, ok = decoder(p.name, data)
		return text, ok && !strings.ContainsRune(text, utf8.RuneError)
	}
	upper := p.upperHalf()
	if upper == nil {
		return "", false
	}
	var out strings.Builder
	out.Grow(len(data) + len(data)/16)
	for _, b := range data {
		if b < 0x80 {
			out.WriteByte(b)
		} else {
			out.WriteRune(upper[b-0x80])
		}
	}
	return out.String(), true
}

// upperHalf returns the characters of the bytes from 0x80 on, or nil if there is
// no table. An unassigned byte stands for itself, so that none is lost.
func (p page) upperHalf() []rune {
	codes := make([]byte, 0x80)
	for i := range codes {
		codes[i] = byte(0x80 + i)
	}
	var upper []rune
	if p.name == Western { // it differs from Latin-1 in 32 places only
		upper = []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ" + strings.Repeat("\ufffd", 0x60))
	} else if text, ok := decoder(p.name, codes); ok {
		upper = []rune(text)
	}
	if len(upper) != len(codes) {
		return nil
	}
	for i, r := range upper {
		if r == utf8.RuneError {
			upper[i] = rune(codes[i])
		}
	}
	return upper
}

// Encode recovers the bytes that a text was decoded from, by turning the
// decoder's table round. It reports whether the encoding has all its characters.
func Encode(name, text string) (data []byte, ok bool) {
	p, known := find(name)
	if !known {
		return []byte(text), name == UTF8
	}
	codes := p.codes()
	data = make([]byte, 0, len(text))
	for _, r := range text {
		if r < 0x80 {
			data = append(data, byte(r))
		} else if code, has := codes[r]; has {
			data = append(data, code...)
		} else {
			return nil, false
		}
	}
	return data, true
}

// codes maps the characters outside ASCII to their bytes. Of two codes for one character the first holds.
func (p page) codes() map[rune]string {
	codes := map[rune]string{}
	if !p.double {
		for i, r := range p.upperHalf() {
			codes[r] = string([]byte{byte(0x80 + i)})
		}
		return codes
	}
	var all []byte
	for lead := 0x80; lead < 0xff; lead++ {
		all = append(all, byte(lead), '\n')
		for trail := 0x40; trail < 0xff; trail++ {
			all = append(all, byte(lead), byte(trail), '\n')
		}
	}
	text, _ := decoder(p.name, all)
	decoded, encoded := strings.Split(text, "\n"), strings.Split(string(all), "\n")
	if len(decoded) != len(encoded) {
		return nil
	}
	for i, character := range decoded {
		if r, size := utf8.DecodeRuneInString(character); size == len(character) && r != utf8.RuneError && codes[r] == "" {
			codes[r] = encoded[i]
		}
	}
	return codes
}

// FromUTF16 decodes units whose low byte is at the given offset, 0 or 1.
func FromUTF16(data []byte, low int) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = uint16(data[2*i+low]) | uint16(data[2*i+1-low])<<8
	}
	return strings.TrimPrefix(string(utf16.Decode(units)), "\ufeff")
}
