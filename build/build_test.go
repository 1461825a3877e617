package build

import (
	"bytes"
	"encoding/ascii85"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// With its digits shifted back, the text is Ascii85, which the standard library reads.
func TestBase85IsReadableAndCannotEndAScript(t *testing.T) {
	for _, size := range []int{0, 1, 2, 3, 4, 5, 4001} {
		data := make([]byte, size)
		rand.NewChaCha8([32]byte{}).Read(data)
		length, digits, _ := strings.Cut(base85(data), " ")
		standard := strings.Map(func(r rune) rune {
			if r > '<' {
				r--
			}
			return r - '#' + '!'
		}, digits)
		got, err := io.ReadAll(ascii85.NewDecoder(strings.NewReader(standard)))
		if err != nil || length != strconv.Itoa(size) || !bytes.HasPrefix(got, data) || strings.Contains(digits, "<") {
			t.Errorf("%d bytes became %s %.40q: %v", size, length, digits, err)
		}
	}
}

func TestHashIsAsAPolicyWantsIt(t *testing.T) {
	if got := hash("abc"); got != "'sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0='" { // FIPS 180's example
		t.Error(got)
	}
}
