package roles

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// ReadPeriods reads the period of each body row, from one column or from a
// year and a quarter or month. Without either, the rows are numbered.
func ReadPeriods(f *table.Frame, assigned []string) ([]table.Period, error) {
	c := slices.Index(assigned, Period)
	if c < 0 {
		if len(Columns(assigned, Group, Sector, Firm)) > 0 || !f.Overridden("column-1") && !f.Columns[0].Values && !f.Columns[0].Empty {
			return nil, AskMapping("no column of periods was recognised")
		}
		f.Note("No column of periods was found, so each row was taken as the next period.")
		periods := make([]table.Period, len(f.Body))
		for i := range periods {
			periods[i] = table.Period{Unit: table.Index, N: i + 1}
		}
		return periods, nil
	}
	periods, err := f.Periods(f.Body, c)
	if err != nil {
		listBadNumbers(f, assigned)
		return nil, err
	}
	part := slices.Index(assigned, Quarter)
	if periods[0].Unit != table.Year {
		return periods, nil
	}
	if part < 0 {
		askParts(f, assigned)
		return periods, nil
	}
	usual, halves := table.Quarter, holdsHalves(f.Columns[part])
	if title := f.Columns[part].Title; monthWords.In(title) || !QuarterWords.In(title) && !halves &&
		(f.Columns[part].Most > 4 || slices.ContainsFunc(f.Columns[part].Levels, pastFour)) {
		usual = table.Month
	}
	type reading struct {
		unit   table.Unit
		number int
	}
	known := map[string]reading{}
	for i, r := range f.Body {
		p, seen := known[r.Cell(part)]
		if !seen {
			if p.unit, p.number = partNumber(r.Cell(part)); p.unit == table.Index {
				if p.unit = usual; halves {
					p.number = 2*p.number - 1 // a half-year goes by its first quarter
				}
			}
			known[r.Cell(part)] = p
		}
		if i == 0 {
			usual = p.unit
		}
		if p.unit != usual || p.number < 1 || p.number > usual.PerYear() {
			f.Bad(f.Fault(r, part, table.Quote(r.Cell(part))+" is not a quarter or month"))
			err = f.BadCells()
		}
		periods[i] = table.Period{Unit: usual, N: periods[i].N*usual.PerYear() + p.number - 1}
	}
	return periods, err
}

// listBadNumbers adds the mistyped numbers to a refusal that comes before they are read.
func listBadNumbers(f *table.Frame, assigned []string) {
	for c, role := range assigned {
		column := f.Columns[c]
		if slices.Contains([]string{"", Period, Quarter, Group, Sector, Firm, Rating}, role) || 2*column.Numbers <= column.Filled {
			continue
		}
		for _, r := range f.Body {
			if cell := r.Cell(c); cell != "" && cell[0] >= '0' && cell[0] <= '9' && !table.IsNumber(cell) {
				f.Bad(f.Fault(r, c, table.Quote(cell)+" is not a number"))
			}
		}
	}
}

// FillMerged copies a label down into the blank cells under it, as a merged
// cell or a pivot table leaves them. It acts only where most cells are blank.
func FillMerged(f *table.Frame, c int) {
	blank := 0
	for _, r := range f.Body {
		if r.Cell(c) == "" {
			blank++
		}
	}
	if c < 0 || 2*blank < len(f.Body) || f.Body[0].Cell(c) == "" {
		return
	}
	for i, r := range f.Body {
		if c < len(r.Cells) && r.Cells[c] == "" {
			r.Cells[c] = f.Body[i-1].Cell(c)
		}
	}
	f.Say("labels in " + f.Name(c) + " filled down")
}
