package stresstab

import (
	"math"
	"slices"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/migrationdata"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/calc/internal/work"
	"github.com/rhoscope/rhoscope/core/report"
)

// PDFromMatrix is the kind of finding on loans whose PDs are those of their ratings.
const PDFromMatrix report.FindingKind = "pd-from-matrix"

// takePDs gives each loan its rating's one-year probability of default in the transition matrix.
func (b *builder) takePDs() error {
	work.Seek(b.w, matrixInput, migrationdata.ReadTransitions)
	if !b.w.Given(matrixInput) {
		b.w.Needs.Missing = []string{matrixInput}
		return &report.Problem{Input: matrixInput, Message: "the portfolio has ratings but no PDs; add a PD column, or a maturity column " +
			"if these are bonds, or give a transition matrix to take the PDs from"}
	}
	moves, err := b.readMatrix()
	if err != nil {
		return err
	}
	matrices, err := b.sectorMatrices(moves)
	if err != nil {
		return err
	}
	var riskless []string
	notched := make([]bool, len(matrices))
	for i, p := range b.portfolio.Positions {
		grade, dropped, err := gradeOf(p, moves.Grades)
		if err != nil {
			return err
		}
		pd, name := matrices[p.Sector][grade][len(moves.Grades)], moves.Grades[grade]
		if math.IsNaN(pd) {
			return &report.Problem{Input: portfolioInput, Line: p.Line,
				Message: "the transition matrix has no probabilities from the rating " + table.Quote(name) + ", so this loan has no PD"}
		}
		if pd == 0 && !slices.Contains(riskless, name) {
			riskless = append(riskless, name)
		}
		b.portfolio.Positions[i].PD, notched[p.Sector] = pd, notched[p.Sector] || dropped
	}
	if sectors := b.named(notched); sectors != nil {
		b.w.Find(notchDropped(sectors))
	}
	f := report.Finding{Kind: PDFromMatrix, Severity: report.Remark,
		Text: "The portfolio has no PDs, so each loan takes its rating's one-year PD from the transition matrix. Only defaults count as losses."}
	if riskless != nil {
		f.Severity = report.Caution
		f.Text += " The matrix has no defaults from " + table.List(riskless) + ", so those loans never default, even under stress. " +
			"Add a PD column to give them a risk."
	}
	b.w.Find(f)
	from := b.w.Origin(matrixInput)
	from.Full = "the transition matrix, by rating: " + from.Full
	b.origins.note(ofPD, from)
	return nil
}
