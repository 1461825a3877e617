package report

import (
	"fmt"
	"strings"
)

// Error gives the place and the cause in one line.
func (p *Problem) Error() string {
	if at := place(p.Line, p.Column); at != "" {
		return at + ": " + p.Message
	}
	return p.Message
}

func place(line, column int) string {
	var parts []string
	if line > 0 {
		parts = append(parts, fmt.Sprintf("line %d", line))
	}
	if column > 0 {
		parts = append(parts, fmt.Sprintf("column %d", column))
	}
	return strings.Join(parts, ", ")
}
