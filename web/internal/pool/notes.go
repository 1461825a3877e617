package pool

import (
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/report"
)

// packUpdate sends each distinct note once, and its number wherever it stands:
// a finding is repeated in every row and cell that it concerns.
func packUpdate(u update) []byte {
	numbers := map[string]string{}
	u.Report = withNotes(u.Report, func(text string) string {
		if numbers[text] == "" {
			numbers[text] = strconv.Itoa(len(u.Texts))
			u.Texts = append(u.Texts, text)
		}
		return numbers[text]
	})
	return pack(u)
}

func unpackUpdate(payload []byte) (update, error) {
	u, _, err := unpack[update](payload)
	if err != nil {
		return update{}, err
	}
	u.Report = withNotes(u.Report, func(number string) string {
		i, _ := strconv.Atoi(number) // packUpdate wrote it
		return u.Texts[i]
	})
	u.Texts = nil
	return u, nil
}

// withNotes returns a copy of a report with the notes of its rows and cells
// replaced. The report is left as it is, since its job may use parts of it again.
func withNotes(r *report.Report, replace func(string) string) *report.Report {
	out := *r
	out.Rows = mapped(r.Rows, func(row report.Row) report.Row {
		if row.Note != "" {
			row.Note = replace(row.Note)
		}
		return row
	})
	cell := func(c report.Cell) report.Cell {
		c.Notes, c.Findings = mapped(c.Notes, replace), mapped(c.Findings, replace)
		return c
	}
	block := func(b report.Block) report.Block {
		if b.Table != nil {
			table := *b.Table
			table.Rows = mapped(table.Rows, func(row []report.Cell) []report.Cell { return mapped(row, cell) })
			b.Table = &table
		}
		return b
	}
	out.Sections = mapped(r.Sections, func(s report.Section) report.Section {
		s.Blocks = mapped(s.Blocks, block)
		return s
	})
	return &out
}

func mapped[T any](items []T, change func(T) T) []T {
	out := slices.Clone(items)
	for i, item := range out {
		out[i] = change(item)
	}
	return out
}
