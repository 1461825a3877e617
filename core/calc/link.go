package calc

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// formatVersion is that of the links and files written. Every earlier one must
// stay readable: testdata/frozen holds an example of each.
const formatVersion = 1

// maxPacked leaves room for the escapes that JSON adds to MaxInputBytes of text.
const maxPacked = MaxInputBytes * 3 / 2

// savedFile is a request as a saved file holds it.
type savedFile struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Request
}

var errCut = errors.New("the link is cut short or damaged, as mail programs often leave long links; ask for it again, or for the saved file")

func newer(version int) error {
	return fmt.Errorf("this was made by a newer Rhoscope (format %d); this one, version %s, reads formats up to %d", version, Version, formatVersion)
}

// encode fails only if w does: the value is strings and maps of strings.
func encode(w io.Writer, value savedFile, indent string) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	return encoder.Encode(value)
}

// File returns the request as a saved .json file.
func (r Request) File() []byte {
	var file bytes.Buffer
	encode(&file, savedFile{"rhoscope", formatVersion, r}, " ")
	return file.Bytes()
}

// Link returns the request as a URL fragment: "#v1." and the base64url of the
// deflated file followed by its CRC-32. It contains the data.
func (r Request) Link() string {
	link, _ := r.LinkWithin(math.MaxInt)
	return link
}

// MaxLinkLength is the longest address that browsers open: Chromium stops at 2 MiB.
const MaxLinkLength = 2_000_000

// LinkWithin returns the Link if it has at most so many characters. It stops packing once it has more.
func (r Request) LinkWithin(length int) (link string, fits bool) {
	packed := boundedBuffer{most: length / 4 * 3}
	writer, _ := flate.NewWriter(&packed, flate.DefaultCompression) // the level is valid
	if encode(writer, savedFile{"rhoscope", formatVersion, r}, "") != nil || writer.Close() != nil {
		return "", false
	}
	checked := binary.BigEndian.AppendUint32(packed.data, crc32.ChecksumIEEE(packed.data))
	link = "#v" + strconv.Itoa(formatVersion) + "." + base64.RawURLEncoding.EncodeToString(checked)
	if len(link) > length {
		return "", false
	}
	return link, true
}

// boundedBuffer refuses to grow past most bytes.
type boundedBuffer struct {
	data []byte
	most int
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if len(b.data)+len(p) > b.most {
		return 0, io.ErrShortWrite
	}
	b.data = append(b.data, p...)
	return len(p), nil
}

// IsFile reports whether data looks like a saved file and not like a table.
func IsFile(data []byte) bool {
	head := bytes.TrimLeft(data[:min(len(data), 200)], "\ufeff \t\r\n")
	return bytes.HasPrefix(head, []byte("{")) && bytes.Contains(head, []byte(`"rhoscope"`))
}

// ParseFile reads a saved file.
func ParseFile(data []byte) (Request, error) {
	if len(data) > maxPacked {
		return Request{}, table.ErrTooLarge
	}
	// A real file has a few hundred keys; millions would only serve to fill memory.
	if bytes.Count(data, []byte(`":`))-bytes.Count(data, []byte(`\":`)) > 100_000 {
		return Request{}, errors.New("the file has more settings than any calibration needs")
	}
	var file savedFile
	err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &file)
	switch {
	case file.Format == "rhoscope" && file.Version > formatVersion:
		return Request{}, newer(file.Version)
	case err != nil || file.Format != "rhoscope" || file.Version < 1:
		return Request{}, errors.New("this is not a whole Rhoscope calibration file")
	}
	if problem := file.check(); problem != nil {
		return Request{}, problem
	}
	return file.Request, nil
}

// ParseLink reads a link made on any host, or its fragment alone. Line breaks
// and the punctuation of a sentence round it do no harm.
func ParseLink(link string) (Request, error) {
	if len(link) > maxPacked {
		return Request{}, table.ErrTooLarge
	}
	link = strings.Join(strings.FieldsFunc(strings.ReplaceAll(link, "%23", "#"), unicode.IsSpace), "")
	link = link[strings.LastIndexByte(link, '#')+1:]
	head, body, found := strings.Cut(link, ".")
	version, err := strconv.Atoi(strings.TrimPrefix(head, "v"))
	switch {
	case !found || err != nil || version < 1 || head[0] != 'v':
		return Request{}, errors.New("this is not a Rhoscope link, which has a part that starts with “#v1.”")
	case version > formatVersion:
		return Request{}, newer(version)
	}
	if end := strings.IndexAny(body, `>)]"'&.,;`); end >= 0 {
		body = body[:end]
	}
	packed, err := base64.RawURLEncoding.DecodeString(body)
	end := len(packed) - crc32.Size
	if err != nil || end < 0 || crc32.ChecksumIEEE(packed[:end]) != binary.BigEndian.Uint32(packed[end:]) {
		return Request{}, errCut
	}
	// Measure before keeping anything, so that a bomb costs no memory.
	size, err := io.Copy(io.Discard, io.LimitReader(flate.NewReader(bytes.NewReader(packed[:end])), maxPacked+1))
	if size > maxPacked {
		return Request{}, errors.New("the link unpacks to more than the limit of 50 MB")
	} else if err != nil {
		return Request{}, errCut
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(flate.NewReader(bytes.NewReader(packed[:end])), data); err != nil {
		return Request{}, errCut
	}
	return ParseFile(data)
}
