package panel

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Names numbers names in the order of their first appearance, however they are spelt.
type Names struct {
	List  []string
	index map[string]int // by table.NameKey
	spelt map[string]int // the first few spellings, which spares finding their keys
}

const mostSpellings = 1 << 16

// Find returns the number of a name, and whether it has one.
func (n *Names) Find(name string) (int, bool) {
	i, ok := n.spelt[name]
	if !ok {
		if i, ok = n.index[table.NameKey(name)]; ok && len(n.spelt) < mostSpellings {
			n.spelt[strings.Clone(name)] = i
		}
	}
	return i, ok
}

// Add returns the number of a name, giving it the next one if it is new.
func (n *Names) Add(name string) int {
	i, ok := n.Find(name)
	if !ok {
		if n.index == nil {
			n.index, n.spelt = map[string]int{}, map[string]int{}
		}
		i, n.List = len(n.List), append(n.List, strings.Clone(name))
		n.index[table.NameKey(n.List[i])] = i
	}
	return i
}
