package view

import (
	"strings"
	"unicode"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/rhoscope/rhoscope/core/report"
)

// Explain opens a method's explanation. Its key is the method's Name.
const Explain Action = "explain"

// Explained is the key of the fold that holds the explanations.
const Explained = "explained"

// MethodID is the id of a method's explanation.
func MethodID(name string) string {
	return "explanation-" + strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '-'
	}, name)
}

// methodName is text that leads to the explanation of a method, if it names one.
func methodName(text, method string, linked bool) g.Node {
	if method == "" || !linked {
		return g.Text(text)
	}
	return button(text, Explain, method, h.Class("term"), h.Title("What this method is"))
}

// tableTitle is a table's title, in which its method's name leads to the explanation.
func (r Results) tableTitle(t *report.Table) g.Node {
	for _, m := range r.Report.Methods {
		for _, name := range []string{m.Title, Capital(m.Title)} {
			if before, after, found := strings.Cut(t.Title, name); found && m.Name == t.Method {
				return g.Group{g.Text(before), methodName(name, m.Name, !r.Print), g.Text(after)}
			}
		}
	}
	return g.Text(t.Title)
}

// Methods explains each method.
func Methods(methods []report.Method) g.Node {
	return h.Div(h.Class("methods"),
		h.P(g.Text("An obligor's asset value is x = √ρ·f + √(1−ρ)·ε, where f is its group's factor; a low f is a bad period. ρ is the correlation of two obligors in one group, √ρ their loading on f, and γ the correlation of two groups' factors. In a period d of n obligors default, r = d/n, and z = Φ⁻¹(mean r).")),
		g.Map(methods, func(m report.Method) g.Node {
			return h.Div(h.ID(MethodID(m.Name)), h.TabIndex("-1"), h.H3(g.Text(Capital(m.Title)+" "), h.Code(g.Text(m.Name))),
				h.Dl(g.Map([][2]string{{"Formula", m.Formula}, {"Assumes", m.Assumes}, {"Use", m.Use}, {"Source", m.Source}},
					func(item [2]string) g.Node { return g.Group{h.Dt(g.Text(item[0])), h.Dd(g.Text(item[1]))} })))
		}))
}
