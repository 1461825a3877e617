package pool

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

// shortHistory has so few years that a finding concerns every estimate.
func shortHistory(groups int) calc.Request {
	random, text := rand.New(rand.NewPCG(1, 2)), "year,sector,obligors,defaults\n"
	for i := range groups * 6 {
		text += fmt.Sprintf("%d,S%d,800,%d\n", 2001+i%6, i/6, 1+random.IntN(30))
	}
	return calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": {Text: text}}}
}

func exported(r *report.Report) string {
	var text strings.Builder
	r.WriteCSV(&text)
	for _, s := range r.Sections {
		for _, b := range s.Blocks {
			if b.Table != nil {
				b.Table.WriteCSV(&text)
			}
		}
	}
	return text.String()
}

func unpackUpdate(payload []byte) (update, error) {
	a, err := openUpdate(payload)
	for err == nil && a.Pieces > 0 {
		err = a.advance()
	}
	if err != nil {
		return update{}, err
	}
	return a.Update, nil
}

func TestAnUpdateArrivesWholeWithoutRepeatingItsNotes(t *testing.T) {
	r := calc.Start(shortHistory(8)).Report()
	want, finding := exported(r), r.Findings[0].Text
	plain, packed := pack(update{Report: r}), packUpdate(update{Report: r})
	if before, after := bytes.Count(plain, []byte(finding)), bytes.Count(packed, []byte(finding)); after*4 > before {
		t.Errorf("a finding is sent %d times, against %d", after, before)
	}
	if exported(testenv.Must(unpackUpdate(packed)).Report) != want || exported(r) != want {
		t.Error("the report changed")
	}
	if _, err := unpackUpdate(packed[:len(packed)/2]); err == nil {
		t.Error("half an update was accepted")
	}
}

func TestARequestArrivesWhole(t *testing.T) {
	want := calc.Request{Workspace: calc.Stress, Options: map[string]string{"seed": "7"}, Inputs: map[string]calc.Input{
		"b": {Text: "ρ\n", Source: &report.Source{Workspace: "Defaults", Example: true}},
		"a": {Text: "x,y", Overrides: map[string]string{"decimal": "comma"}},
		"c": {Workbook: []byte{1, 2}},
	}}
	if got, err := unpackRequest(decode(startMessage(want)).payload); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAResultKeepsItsDigitsAndAFailureStaysOne(t *testing.T) {
	want := calc.Result{{math.Pi, math.NaN()}, {}, {math.Inf(-1)}}
	if got := unpackResult(packResult(want)); fmt.Sprint(got) != fmt.Sprint(want) || unpackResult(packResult(nil)) != nil {
		t.Errorf("got %v", got)
	}
}

func BenchmarkUpdateOf100Groups(b *testing.B) {
	u := update{Report: calc.Start(shortHistory(100)).Report()}
	for b.Loop() {
		testenv.Must(unpackUpdate(packUpdate(u)))
	}
	b.ReportMetric(float64(len(packUpdate(u))), "bytes")
	b.ReportMetric(float64(len(pack(u))), "bytes-if-repeated")
}

func TestAWorkbookInSeveralInputsIsSentOnce(t *testing.T) {
	book := bytes.Repeat([]byte("PK"), 50_000)
	r := calc.Request{Workspace: calc.Stress, Options: map[string]string{"rho": "1%"}, Inputs: map[string]calc.Input{
		"a": {Text: "text"}, "b": {Workbook: book}, "c": {Workbook: []byte("other")}, "d": {Text: "more"},
		"e": {Workbook: bytes.Clone(book), Overrides: map[string]string{"sheet": "E"}}}}
	data := startMessage(r)
	if got := testenv.Must(unpackRequest(decode(data).payload)); !reflect.DeepEqual(got, r) || len(data) > len(book)+2000 {
		t.Errorf("%d bytes, or another request", len(data))
	}
}
