package table

import "strings"

// CSV writes rows so that no name in them becomes a spreadsheet's formula.
func CSV(rows [][]string) string {
	var text strings.Builder
	for _, row := range rows {
		for c, cell := range row {
			if c > 0 {
				text.WriteByte(',')
			}
			if len(cell) > 1 && strings.ContainsAny(cell[:1], "=+-@") && !IsNumber(cell) {
				cell = "'" + cell
			}
			if strings.ContainsAny(cell, ",;|\t\n\"") {
				cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
			}
			text.WriteString(cell)
		}
		text.WriteByte('\n')
	}
	return text.String()
}
