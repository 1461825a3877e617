package table

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestDateOrderIsDecidedForTheColumn(t *testing.T) {
	for column, want := range map[string]string{
		"01/02/2020 13/02/2020":                       "[2020-02-01 2020-02-13]",
		"01/02/2020 01/13/2020":                       "[2020-01-02 2020-01-13]",
		"01/11/2019 01/12/2019 01/01/2020 01/02/2020": "[2019-11-01 2019-12-01 2020-01-01 2020-02-01]",
		"01/01/2020 04/01/2020 07/01/2020":            "[2020-01-01 2020-04-01 2020-07-01]",
		"13/02/2020 02/13/2020":                       "line 2",
	} {
		got, _, err := Read(Source{Text: strings.ReplaceAll(column, " ", "\n")}, func(t *Table) ([]Period, error) {
			return t.Periods(t.Rows, 0)
		})
		if fmt.Sprint(got) != want &&
			(err == nil || !strings.HasPrefix(want, "line") || !strings.Contains(err.Error(), "in one order throughout")) {
			t.Errorf("%s: got %v, %v; want %s", column, got, err, want)
		}
	}
}

func TestEncodings(t *testing.T) {
	const text = "Ausfälle;€\r\n1;2"
	var little, big []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		little, big = append(little, byte(unit), byte(unit>>8)), append(big, byte(unit>>8), byte(unit))
	}
	for _, data := range []string{
		text, "\ufeff" + text, "Ausf\xe4lle;\x80\r\n1;2", "\xff\xfe" + string(little), string(little), "\xfe\xff" + string(big),
	} {
		if got, _, err := Decode([]byte(data)); got != text {
			t.Errorf("%q: got %q, %v", data, got, err)
		}
	}
	for data, want := range map[string]string{"\xd0\xcf\x11\xe0": ".xls", "ää\nöö\xff": "line 2"} {
		if _, _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestHeadedSaysWhetherAHeaderWasFound(t *testing.T) {
	for text, want := range map[string]bool{"year,n\n2001,5\n2002,7": true, "2001,5\n2002,7": false, ",2001,2002,2003\nn,5,7,9": true} {
		got, _, err := Read(Source{Text: text}, func(t *Table) (bool, error) {
			_, err := t.Frame(false)
			return t.Headed(), err
		})
		if got != want || err != nil {
			t.Errorf("%q: got %t, %v", text, got, err)
		}
	}
}
