package analysis

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/defaultdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/panel"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/portfoliodata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/returndata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
)

// readMain reads a workspace's main input. If it is refused and another
// workspace's reader takes it, the refusal says which.
func readMain[T any](w *Work, workspace, name string, interpret func(*table.Table) (T, error)) (T, error) {
	value, err := read(w, name, interpret)
	if err != nil && w.given(name) {
		if p := asProblem(name, err); p.Workspace == "" {
			p.Workspace = home(w.sources[name], workspace)
		}
	}
	return value, err
}

// home returns the workspace, other than the given one, that the source is
// plainly meant for. Almost any table of numbers passes as returns or as
// default rates, so those need more than to be readable.
func home(source table.Source, other string) string {
	source.Overrides = nil
	source.Text = firstLines(source.Text)
	tests := []struct {
		workspace string
		suits     func(t *table.Table) (bool, error)
	}{
		{Migrations, func(t *table.Table) (bool, error) { _, err := migrationdata.Read(t, panel.Range{}); return true, err }},
		{Stress, func(t *table.Table) (bool, error) {
			_, err := portfoliodata.ReadPortfolio(t)
			return !slices.Contains(t.Reading.Summary, "no header"), err
		}},
		{Defaults, func(t *table.Table) (bool, error) {
			d, err := defaultdata.Read(t, panel.Range{})
			return err == nil && (d.Counts || !doubtfulRates(d) && d.Periods[0].Unit >= table.Quarter), err
		}},
		{Returns, func(t *table.Table) (bool, error) {
			r, err := returndata.Read(t, panel.Range{}, false)
			return err == nil && len(r.Firms) > 1 && r.Step < 0.2, err
		}},
	}
	for _, test := range tests {
		if suits, _, err := table.Read(source, test.suits); suits && err == nil && test.workspace != other {
			return test.workspace
		} else if suits && err == nil {
			break
		}
	}
	return ""
}

// firstLines cuts a long text to whole lines that are enough to recognise it.
func firstLines(text string) string {
	for at, lines := 0, 0; at < len(text); at++ {
		if text[at] == '\n' {
			if lines++; lines > 8 && at > 300_000 {
				return text[:at]
			}
		}
	}
	return text
}

// doubtfulRates reports whether rates without cohort sizes look like something
// else, such as prices below 100.
func doubtfulRates(d defaultdata.Data) bool {
	high := 0
	for _, s := range d.Series {
		if rates := s.Rates(); len(rates) > 0 && slices.Min(rates) > 0.05 {
			high++
		}
	}
	return !d.Counts && len(d.Series) > 1 && d.Periods[0].Unit <= table.Month && 2*high > len(d.Series)
}
