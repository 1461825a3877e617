// Package choice finds one of a fixed list of things by its name.
package choice

import (
	"fmt"
	"strings"
)

var separators = strings.NewReplacer("-", "", "_", "", " ", "")

// Find returns the item with the given name, whatever its case, hyphens,
// underscores and spaces. The error names the kind of thing and lists the names.
func Find[T any](kind, name string, items []T, nameOf func(T) string) (T, error) {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = nameOf(item)
		if strings.EqualFold(separators.Replace(names[i]), separators.Replace(name)) {
			return item, nil
		}
	}
	var none T
	return none, fmt.Errorf("%q is not a known %s; choose from %s", name, kind, strings.Join(names, ", "))
}

// Parse is Find for values that are their own names.
func Parse[T ~string](kind, name string, values ...T) (T, error) {
	return Find(kind, name, values, func(v T) string { return string(v) })
}
