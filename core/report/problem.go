package report

import (
	"fmt"
	"strings"
)

// Error gives the place and the cause in one line.
func (p *Problem) Error() string {
	var place []string
	if p.Line > 0 {
		place = append(place, fmt.Sprintf("line %d", p.Line))
	}
	if p.Column > 0 {
		place = append(place, fmt.Sprintf("column %d", p.Column))
	}
	if len(place) == 0 {
		return p.Message
	}
	return strings.Join(place, ", ") + ": " + p.Message
}
