package pool

import (
	"bytes"
	"encoding/gob"
	"slices"
	"strconv"

	"github.com/rhoscope/rhoscope/core/report"
)

// An update travels as a head and pieces, so that the page can take in a large report over several tasks.
// Each distinct note goes once, and its number wherever it stands: a finding is repeated in every row and cell that it concerns.
const (
	pieceValues = 1000    // rows or cells in a piece
	taskBytes   = 500_000 // of pieces, that one task takes in
)

// head is an update whose report lacks its rows and its sections' blocks.
type head struct {
	Update       update
	Notes        []string
	Rows, Pieces int
}

// piece adds to a report: rows, a section's next block, or cells of the table in its last block.
type piece struct {
	Rows    []report.Row
	Section int
	Blocks  []report.Block
	Cells   [][]report.Cell
}

// packUpdate leaves the report as it is, since its job may use parts of it again.
func packUpdate(u update) []byte {
	bare, pieces := cut(u.Report)
	h, numbers := head{Update: u, Rows: len(u.Report.Rows), Pieces: len(pieces)}, map[string]string{}
	h.Update.Report = bare
	for _, p := range pieces {
		p.replaceNotes(func(text string) string {
			if numbers[text] == "" {
				numbers[text] = strconv.Itoa(len(h.Notes))
				h.Notes = append(h.Notes, text)
			}
			return numbers[text]
		})
	}
	var data bytes.Buffer
	encoder := gob.NewEncoder(&data)
	err := encoder.Encode(h)
	for i := 0; i < len(pieces) && err == nil; i++ {
		err = encoder.Encode(pieces[i])
	}
	if err != nil {
		panic(err) // both types are plain data
	}
	return data.Bytes()
}

// cut copies a report into pieces, and what is left without them.
func cut(r *report.Report) (bare *report.Report, pieces []piece) {
	bare = new(*r)
	bare.Rows, bare.Sections = nil, slices.Clone(r.Sections)
	for rows := range slices.Chunk(r.Rows, pieceValues) {
		pieces = append(pieces, piece{Rows: slices.Clone(rows)})
	}
	for i, s := range r.Sections {
		bare.Sections[i].Blocks = nil
		for _, b := range s.Blocks {
			var table report.Table
			if b.Table != nil {
				table, b.Table = *b.Table, new(*b.Table)
				b.Table.Rows = nil
			}
			pieces = append(pieces, piece{Section: i, Blocks: []report.Block{b}})
			for rows := range slices.Chunk(table.Rows, 1+pieceValues/(1+len(table.Columns))) {
				pieces = append(pieces, piece{Section: i, Cells: mapped(rows, slices.Clone)})
			}
		}
	}
	return bare, pieces
}

func (p piece) replaceNotes(replace func(string) string) {
	for i, row := range p.Rows {
		if row.Note != "" {
			p.Rows[i].Note = replace(row.Note)
		}
	}
	for _, row := range p.Cells {
		for i, c := range row {
			row[i].Notes, row[i].Findings = mapped(c.Notes, replace), mapped(c.Findings, replace)
		}
	}
}

func mapped[T any](items []T, change func(T) T) []T {
	out := slices.Clone(items)
	for i, item := range out {
		out[i] = change(item)
	}
	return out
}

// arrival is an update that is being taken in. Its report is whole once no Pieces are left.
type arrival struct {
	head
	data    *bytes.Reader
	decoder *gob.Decoder
}

func openUpdate(payload []byte) (*arrival, error) {
	a := &arrival{data: bytes.NewReader(payload)}
	a.decoder = gob.NewDecoder(a.data)
	if err := a.decoder.Decode(&a.head); err != nil {
		return nil, err
	}
	a.Update.Report.Rows = slices.Grow(a.Update.Report.Rows, a.Rows)
	return a, nil
}

// advance takes in a task's worth of pieces.
func (a *arrival) advance() error {
	r := a.Update.Report
	for left := a.data.Len() - taskBytes; a.Pieces > 0 && a.data.Len() > left; a.Pieces-- {
		var p piece
		if err := a.decoder.Decode(&p); err != nil {
			return err
		}
		p.replaceNotes(func(number string) string {
			i, _ := strconv.Atoi(number) // packUpdate wrote it
			return a.Notes[i]
		})
		if p.Rows != nil {
			r.Rows = append(r.Rows, p.Rows...)
			continue
		}
		s := &r.Sections[p.Section]
		if s.Blocks = append(s.Blocks, p.Blocks...); p.Cells != nil {
			table := s.Blocks[len(s.Blocks)-1].Table
			table.Rows = append(table.Rows, p.Cells...)
		}
	}
	return nil
}

// deliver passes an update's report on to a run's listener once it is whole, unless the run is cancelled or a newer update comes first.
func (p *Pool) deliver(r *run, a *arrival) {
	switch err := a.advance(); {
	case err != nil:
		p.Cancel()
		r.Died()
	case a.Pieces == 0:
		p.arriving = nil
		r.Report(a.Update.Report, a.Update.Done)
	default:
		p.arriving = a
		p.later(func() {
			if p.arriving == a {
				p.deliver(r, a)
			}
		})
	}
}
