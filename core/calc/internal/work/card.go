package work

import (
	"slices"
	"strings"

	"github.com/rhoscope/rhoscope/core/calc/internal/figure"
	"github.com/rhoscope/rhoscope/core/report"
)

// Basis is the block that says what an answer rests on: its periods, its model and so on. The report adds the data.
func Basis(facts ...report.Fact) report.Block {
	return report.Block{Basis: &report.Basis{Facts: facts}}
}

// card parts an answer into its card and its sequel, which takes every chart. The card names the data, whatever else it says.
func (w *Work) card(answer report.Section) (card, sequel []report.Block) {
	blocks, data := answer.Card(), w.dataFact()
	rest := answer.Blocks[len(blocks):]
	if data != nil && !slices.ContainsFunc(blocks, func(b report.Block) bool { return b.Basis != nil }) {
		blocks = slices.Concat([]report.Block{Basis()}, blocks)
	}
	for _, b := range blocks {
		if b.Chart != nil {
			b.Role = report.Sequel
			sequel = append(sequel, b)
			continue
		}
		if b.Basis != nil {
			facts := slices.Concat(data, slices.DeleteFunc(slices.Clone(b.Basis.Facts), func(f report.Fact) bool {
				return data != nil && strings.Contains(data[0].Text, f.Text) // as the periods often are
			}))
			b.Basis, b.Text = &report.Basis{Facts: facts}, sentences(facts)
		}
		card = append(card, b)
	}
	return card, append(sequel, rest...)
}

// dataFact gives the size and origin of the main input, if that was read.
func (w *Work) dataFact() []report.Fact {
	if len(w.setup.Inputs) == 0 {
		return nil
	}
	main := w.setup.Inputs[0]
	reading := w.reading(main.Slot.Name)
	if reading == nil || len(reading.Summary) == 0 {
		return nil
	}
	return []report.Fact{{Label: "Data", Text: reading.Summary[0] + ", from " + main.Origin().Brief}}
}

func sentences(facts []report.Fact) string {
	var all []string
	for _, f := range facts {
		all = append(all, figure.Sentence(f.Label+": "+f.Text))
	}
	return strings.Join(all, " ")
}
