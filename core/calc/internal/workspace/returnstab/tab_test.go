package returnstab

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/example"
	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/calc/internal/workspace/tabtest"
	"github.com/rhoscope/rhoscope/core/internal/calibrate"
	"github.com/rhoscope/rhoscope/core/report"
)

type texts = tabtest.Texts

var exampleInputs = Tab.Example().Inputs

// compute runs the workspace without resampling, unless the options ask for it.
func compute(t *testing.T, inputs, options texts) (*Result, *report.Report) {
	t.Helper()
	return tabtest.Run(t, Tab, inputs, tabtest.With(texts{"bootstrap": "0"}, options))
}

// prices simulates two sectors of four firms: AA01 to AA04 in Banks, and AB01 to AB04 in Energy.
func prices(weeks int) string {
	sectors := []example.Sector{{Name: "Banks", Size: 4, Rho: 0.5, Loading: 0.6}, {Name: "Energy", Size: 4, Rho: 0.4, Loading: 0.6}}
	return example.Prices(1, sectors, example.Economy(1, weeks))
}

// edited passes each dated row of such prices, with its number, through edit.
func edited(text string, edit func(week int, cells []string)) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for week, line := range lines[3:] {
		cells := strings.Split(line, "\t")
		edit(week, cells)
		lines[3+week] = strings.Join(cells, "\t")
	}
	return strings.Join(lines, "\n")
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v within %v", what, got, want, tolerance)
	}
}

func TestEveryTemplateRuns(t *testing.T) {
	for _, in := range Tab.Inputs {
		if in.Bound == (in.Name == "data") || in.Templates == nil {
			t.Errorf("%s: bound %v, with %d templates", in.Name, in.Bound, len(in.Templates))
		}
		for _, template := range in.Templates {
			r, rep := compute(t, tabtest.With(texts{"data": Tab.Inputs[0].Templates[0].Text}, texts{in.Name: template.Text}), nil)
			if !r.Rhos[0].Defined() || !slices.ContainsFunc(rep.Readings, func(r report.Reading) bool { return r.Input == in.Name }) {
				t.Errorf("%s, %s: not read, or no ρ", in.Name, template.Title)
			}
		}
	}
}

func TestTheWordsFollowTheLibrarysMethods(t *testing.T) {
	same := func(m calibrate.EquityMethod, words *figure.Method) bool { return m.Name == words.Code }
	if !slices.EqualFunc(calibrate.EquityMethods(), equityMethods, same) || equityMethods[leading] != mle {
		t.Error("equityMethods and calibrate.EquityMethods differ")
	}
}

func TestRefusals(t *testing.T) {
	data := texts{"data": prices(30)}
	with := func(name, text string) texts { return tabtest.With(data, texts{name: text}) }
	crowd := make([]example.Sector, 201)
	for g := range crowd {
		crowd[g] = example.Sector{Name: fmt.Sprint("Sector ", g), Size: 1}
	}
	for _, c := range []struct {
		inputs, options texts
		want            report.Problem
	}{
		{data, texts{"split": "1999-01-01"}, report.Problem{Option: "split", Message: "three returns on each side"}},
		{data, texts{"split": "soon"}, report.Problem{Option: "split", Message: "is not a date"}},
		{data, texts{"split": strings.Repeat("2024-10-01,", 21)}, report.Problem{Option: "split", Message: "limit of 20"}},
		{data, texts{"mixture": "0.1; 0; 0; 0; 1"}, report.Problem{Option: "mixture", Message: "five numbers"}},
		{data, texts{"mixture": "0.1; 0"}, report.Problem{Option: "mixture", Message: "five numbers"}},
		{data, texts{"resampling": "parametric"}, report.Problem{Option: "resampling", Message: "is not one of blocks"}},
		{with("holdings", "ticker,amount\nAA01,5\nAA02,-5"), nil, report.Problem{Input: "holdings", Message: "more than zero"}},
		{with("index", prices(30)), nil, report.Problem{Input: "index", Message: "no column is named after"}},
		{with("index", "date,index\n2024-08-30,1.5\n2024-09-30,2.5\n2024-10-31,2.1\n2024-11-29,3.2"), nil,
			report.Problem{Input: "index", Message: "different frequencies"}},
		{with("data", "date,A,B\n2024-01-05,5.5,7.5\n2024-01-12,5.5,7.5\n2024-01-19,5.5,7.5\n2024-01-26,5.5,7.5"), nil,
			report.Problem{Input: "data", Message: "no firm is left"}},
		{with("data", example.Prices(1, crowd, example.Economy(1, 8))), nil,
			report.Problem{Input: "data", Message: "200 sectors", Cause: report.OverLimit}},
	} {
		p := tabtest.Refusal(t, Tab, c.inputs, c.options)
		if p.Input != c.want.Input || p.Option != c.want.Option || p.Cause != c.want.Cause || !strings.Contains(p.Message, c.want.Message) {
			t.Errorf("got %+v, want %+v", *p, c.want)
		}
	}
}

const yearlyCounts = "year,A,B\n2001,900,14\n2002,950,31\n2003,930,12\n2004,990,25\n2005,940,19"

func TestCountsAreNotTakenForPrices(t *testing.T) {
	fractional := strings.Replace(yearlyCounts, "950", "950.5", 1)
	for _, c := range []struct {
		source  table.Source
		claim   work.Claim
		refused bool
	}{
		{table.Source{Text: yearlyCounts}, work.Likely, true},
		{table.Source{Text: yearlyCounts}, work.Possible, false},
		{table.Source{Text: yearlyCounts, Overrides: texts{"values": "prices"}}, work.Distinctive, false},
		{table.Source{Text: fractional}, work.Likely, false},
		{table.Source{Text: fractional}, work.Distinctive, true},
		{table.Source{Text: prices(10)}, work.Distinctive, false},
	} {
		setup := work.Setup{Name: Tab.Name, Home: func(table.Source) (string, work.Claim) { return "other", c.claim }}
		for _, in := range Tab.Inputs {
			setup.Inputs = append(setup.Inputs, work.Input{Slot: in.Slot})
		}
		setup.Inputs[0].Source = c.source
		_, err := Tab.Compute(work.New(setup), nil)
		if (err != nil) != c.refused {
			t.Errorf("%+v: %v", c, err)
		} else if c.refused && (work.Blame("", err).Cause != report.Unmapped || work.Blame("", err).Workspace != "other") {
			t.Errorf("%+v: %+v", c, *work.Blame("", err))
		}
	}
}

func TestClaim(t *testing.T) {
	oneSeries := Tab.Inputs[2].Templates[0].Text
	for text, want := range map[string]work.Claim{prices(10): work.Possible, yearlyCounts: work.NoClaim, oneSeries: work.NoClaim} {
		got, _, err := table.Read(table.Source{Text: text}, func(t *table.Table) (work.Claim, error) { return Tab.Claim(t), nil })
		if err != nil || got != want {
			t.Errorf("claim %v (%v), want %v, on\n%s", got, err, want, text)
		}
	}
}

func TestSections(t *testing.T) {
	_, rep := compute(t, texts{"data": prices(40)}, nil)
	var ids []string
	for _, s := range rep.Sections {
		ids = append(ids, s.ID)
		for _, b := range s.Blocks {
			if b.Table == nil {
				continue
			}
			if b.Table.ID == "rho-methods" && (b.Role != report.Essential || len(b.Table.Rows) != 7) {
				t.Errorf("ρ by method has role %v and %d rows, want six methods and the mass", b.Role, len(b.Table.Rows))
			}
			if slices.ContainsFunc(b.Table.Rows, func(row []report.Cell) bool { return len(row) != len(b.Table.Columns) }) {
				t.Errorf("table %s is ragged", b.Table.ID)
			}
		}
	}
	if want := strings.Fields("answer between methods quality history block buckets pairs stress"); !slices.Equal(ids, want) {
		t.Errorf("sections %v, want %v", ids, want)
	}
}
