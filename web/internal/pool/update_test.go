package pool

import (
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestALargeReportArrivesOverSeveralTasksOrNotAtAll(t *testing.T) {
	large := calc.Start(shortHistory(8)).Report()
	for len(packUpdate(update{Report: large})) < 3*taskBytes {
		large.Rows = append(large.Rows, large.Rows...)
		for _, b := range large.Sections[0].Blocks {
			if b.Table != nil {
				b.Table.Rows = append(b.Table.Rows, b.Table.Rows...)
			}
		}
	}
	small := &report.Report{Lead: "newer"}
	for name, c := range map[string]struct {
		meanwhile func(p *Pool, send func(*report.Report))
		want      []*report.Report
	}{
		"undisturbed": {func(*Pool, func(*report.Report)) {}, []*report.Report{large}},
		"cancelled":   {func(p *Pool, _ func(*report.Report)) { p.Cancel() }, nil},
		"overtaken":   {func(_ *Pool, send func(*report.Report)) { send(small) }, []*report.Report{small}},
	} {
		var tasks []func()
		var got []*report.Report
		p := New(nil, 1, func(do func()) { tasks = append(tasks, do) })
		r := &run{Listener: Listener{Report: func(r *report.Report, _ bool) { got = append(got, r) }}}
		send := func(sent *report.Report) { p.deliver(r, testenv.Must(openUpdate(packUpdate(update{Report: sent})))) }
		if send(large); got != nil {
			t.Errorf("%s: the report came in one task", name)
		}
		for c.meanwhile(p, send); len(tasks) > 0; tasks = tasks[1:] {
			tasks[0]()
		}
		if len(got) != len(c.want) || got != nil && (got[0].Lead != c.want[0].Lead || exported(got[0]) != exported(c.want[0])) {
			t.Errorf("%s: %d reports, or another one", name, len(got))
		}
	}
}
