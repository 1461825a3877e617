package option

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

func numberIn(text string, lo, hi float64) (float64, error) {
	v, ok := table.ParseTyped(text, hi > 1000)
	if ok && v >= lo && v <= hi {
		return v, nil
	}
	if hi <= 1 {
		example := "0.15 or 15%"
		if lo > 0.15 {
			example = "0.95 or 95%"
		}
		return 0, fmt.Errorf("is not a number from %.6g%% to %.6g%%; write it like %s", 100*lo, 100*hi, example)
	}
	return 0, fmt.Errorf("is not a number from %s to %s", strconv.FormatFloat(lo, 'f', -1, 64), strconv.FormatFloat(hi, 'f', -1, 64))
}

// Items splits a list of words at commas, semicolons and spaces.
func Items(text string) []string { return split(text, ", ;") }

func split(text, separators string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// Numbers reads a list of numbers in [lo, hi]. Commas separate its items too,
// unless one could be a decimal comma.
func Numbers(text string, lo, hi float64) (list []float64, err error) {
	separators := "; "
	text = strings.ReplaceAll(strings.ReplaceAll(text, ", ", " "), " %", "%")
	listing := strings.Contains(text, ".") || strings.Count(text, ",") > 1 || strings.Contains(text, ",-") || strings.Contains(text, "%,")
	if listing && !strings.ContainsAny(text, separators) {
		separators = ","
	}
	for _, item := range split(text, separators) {
		v, err := numberIn(item, lo, hi)
		if err != nil {
			return nil, err
		}
		list = append(list, v)
	}
	return list, nil
}
