package calc

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/report"
)

// wording returns all that a report shows outside its explanations of methods.
func wording(r *report.Report) (texts []string) {
	for _, f := range r.Findings {
		texts = append(texts, f.Text)
		for _, remedy := range f.Remedies {
			texts = append(texts, remedy.Label)
		}
	}
	for _, term := range r.Terms {
		texts = append(texts, term.Quantity, term.Method)
	}
	for _, s := range r.Sections {
		texts = append(texts, s.Title)
		for _, b := range s.Blocks {
			texts = append(texts, b.Text, b.View.Label, b.View.Choice)
			if b.Action != nil {
				texts = append(texts, b.Action.Label)
			}
			if c := b.Chart; c != nil {
				texts = append(append(texts, c.Title, c.X.Title, c.Y.Title), c.Labels...)
				for _, series := range c.Series {
					texts = append(texts, series.Name)
				}
			}
			if t := b.Table; t != nil {
				texts = append(append(append(texts, t.Title), t.Columns...), t.Footnotes()...)
				for _, cell := range slices.Concat(t.Rows...) {
					texts = append(texts, cell.Text)
				}
			}
		}
	}
	return texts
}

var jargon = regexp.MustCompile(`\b(jdp|im[m23]|[adf]mm|mle|reml|mad|demey-\w|meyer-\d+|frei-wunsch|kendall|spearman|baranovski)\b` +
	`|\b[Mm]ass\b|All errors|(^|[ (])--[a-z]`)

func TestLabelsArePlainAndMethodsLeadToExplanations(t *testing.T) {
	requests := []Request{quick(Defaults, "method=all", "bootstrap=0"), quick(Migrations, "method=all", "bootstrap=0"),
		quick(Returns, "method=all"), quick(Study, "preset=demey-a", "trials=4"), quick(Study, "gamma=0.5", "method=all", "trials=2",
			"bootstrap=0")}
	for _, w := range Workspaces() {
		requests = append(requests, quick(w))
	}
	for _, request := range requests {
		r := results(t, request)
		texts := wording(r)
		for _, o := range request.Workspace.Options() {
			texts = append(texts, o.Group, o.Label, o.Help)
			for _, c := range o.Choices {
				texts = append(texts, c.Label)
			}
		}
		codes := map[string]bool{} // those that are no plain word of their method's name
		for code, term := range r.Terms {
			codes[code.Method] = code.Method != "" && !strings.Contains(strings.ToLower(term.Method), code.Method)
		}
		slices.Sort(texts)
		for _, text := range slices.Compact(texts) {
			if jargon.MatchString(text) || codes[text] {
				t.Errorf("%s shows a code in %q", request.Workspace, text)
			}
		}
		checkCard(t, request.Workspace, r)
		eachCell(r, func(table *report.Table, c report.Cell) {
			for _, name := range []string{table.Method, c.Method} {
				if name != "" && !slices.ContainsFunc(r.Methods, func(m report.Method) bool { return m.Name == name }) {
					t.Errorf("%s: %s leads to %s, which is not explained", request.Workspace, table.ID, name)
				}
			}
			if c.Pending {
				t.Errorf("%s: %s has a pending number at the end", request.Workspace, table.ID)
			}
		})
	}
}

func checkCard(t *testing.T, w Workspace, r *report.Report) {
	card, tables := r.Sections[0].Card(), map[string]int{}
	if card[0].Basis == nil || len(card[0].Basis.Facts) < 2 {
		t.Errorf("%s does not open with what it rests on", w)
	}
	for _, b := range card {
		if b.Table != nil {
			tables[b.View.Choice]++
		}
		if b.Chart != nil || tables[b.View.Choice] > 1 {
			t.Errorf("%s has a chart or a second table in its card", w)
		}
	}
}

func eachCell(r *report.Report, visit func(*report.Table, report.Cell)) {
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			if b.Table != nil {
				for _, cell := range slices.Concat(b.Table.Rows...) {
					visit(b.Table, cell)
				}
			}
		}
	}
}

// A number that is missing at first and comes later must have been pending, and no footnote stands in for that.
func TestWhatComesLaterIsPendingAtFirst(t *testing.T) {
	for _, request := range []Request{quick(Defaults, "model=classical"), quick(Defaults, "model=recommended"),
		quick(Migrations, "model=recommended"), quick(Returns)} {
		type place struct {
			table string
			cell  int
		}
		cells := func(r *report.Report) map[place]report.Cell {
			all, count := map[place]report.Cell{}, map[string]int{}
			eachCell(r, func(table *report.Table, c report.Cell) {
				all[place{table.Title, count[table.Title]}] = c
				count[table.Title]++
			})
			return all
		}
		last, came := cells(results(t, request)), 0
		for at, c := range cells(Start(request).Report()) {
			if final, found := last[at]; found && math.IsNaN(c.Value) && !math.IsNaN(final.Value) {
				if came++; !c.Pending || c.Notes != nil {
					t.Errorf("%s: %v looks as if it cannot be estimated", request.Workspace, at)
				}
			}
		}
		if came == 0 {
			t.Errorf("%s: nothing came later", request.Workspace)
		}
	}
}
