package report

import "slices"

// Basis is what an answer rests on. Blocks point to it, so that they can be compared with ==.
type Basis struct{ Facts []Fact }

// Fact is one thing that an answer rests on, such as its data, periods or model.
type Fact struct{ Label, Text string }

// Card returns the blocks of an answer that come before its sequel: its facts, estimates and warnings.
func (s Section) Card() []Block {
	if at := slices.IndexFunc(s.Blocks, func(b Block) bool { return b.Role == Sequel }); at >= 0 {
		return s.Blocks[:at]
	}
	return s.Blocks
}

// Label is the word that grades a finding for a reader.
func (s Severity) Label() string {
	switch {
	case s >= Grave:
		return "Serious"
	case s == Caution:
		return "Caution"
	}
	return "Remark"
}
