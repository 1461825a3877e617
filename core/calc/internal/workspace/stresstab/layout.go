package stresstab

import (
	"slices"

	"github.com/rhoscope/rhoscope/core/report"
)

func (r *Result) sections() []report.Section {
	measures := r.Measures()
	for i := range measures {
		measures[i].Role = report.Essential
	}
	return []report.Section{
		{ID: "answer", Title: "What can be lost", Blocks: r.Answer(r.originText())},
		{ID: "sources", Title: "Where it comes from", Blocks: r.Sources()},
		{ID: "sureness", Title: "How sure that is", Blocks: r.Sureness()},
		{ID: "scenario-path", Title: "What happens in the scenario", Blocks: slices.Concat(r.Years(), r.scenarioBlocks(), r.Reversal())},
		{ID: "measures", Title: "Values, value at risk and Monte Carlo errors", Folded: !r.Rated, Blocks: measures},
		{ID: "parameters", Title: "Parameters", Folded: true, Blocks: r.parameterBlocks()},
		r.Data(),
	}
}

// Sample is the histogram with its tail zoom, and a sentence.
func (r *Result) Sample() []report.Block { return r.Overview(r.originText()) }
