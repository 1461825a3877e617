package panel

import (
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// Names numbers names in the order of their first appearance, however they are spelt.
type Names struct {
	List  []string
	index map[string]int
}

// Find returns the number of a name, and whether it has one.
func (n *Names) Find(name string) (int, bool) {
	i, ok := n.index[name]
	if !ok {
		if i, ok = n.index["\x00"+table.NameKey(name)]; ok {
			n.index[name] = i
		}
	}
	return i, ok
}

// Add returns the number of a name, giving it the next one if it is new.
func (n *Names) Add(name string) int {
	i, ok := n.Find(name)
	if !ok {
		if n.index == nil {
			n.index = map[string]int{}
		}
		i, n.List = len(n.List), append(n.List, strings.Clone(name))
		n.index[name], n.index["\x00"+table.NameKey(name)] = i, i
	}
	return i
}
