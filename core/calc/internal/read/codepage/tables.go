//go:build !js

package codepage

import (
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

var tables = map[string]encoding.Encoding{
	"Windows-1250": charmap.Windows1250, "Windows-1251": charmap.Windows1251, "Windows-1254": charmap.Windows1254,
	"GBK": simplifiedchinese.GBK, "Big5": traditionalchinese.Big5, "Shift_JIS": japanese.ShiftJIS, "EUC-KR": korean.EUCKR,
}

var decoder Decoder = func(label string, data []byte) (string, bool) {
	text, err := tables[label].NewDecoder().Bytes(data)
	return string(text), err == nil
}
