package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestTheGuideQuotesWhatItsDataGive(t *testing.T) {
	_, rest, _ := strings.Cut(string(testenv.Must(os.ReadFile("docs/guide.md"))), "```csv")
	data, text, _ := strings.Cut(rest, "```")
	for _, given := range []string{data, loanRows(data)} {
		quotes(t, given, text)
	}
}

// loanRows writes the guide's counts as a row for each loan.
func loanRows(counts string) string {
	var rows strings.Builder
	rows.WriteString("loan,year,default flag\n")
	for _, line := range strings.Fields(counts)[1:] {
		cells := strings.Split(line, ",")
		for loan := range testenv.Must(strconv.Atoi(cells[1])) {
			flag := 0
			if loan < testenv.Must(strconv.Atoi(cells[2])) {
				flag = 1
			}
			fmt.Fprintf(&rows, "R-%s-%d,%[1]s,%[3]d\n", cells[0], loan+1, flag)
		}
	}
	return rows.String()
}

func quotes(t *testing.T, data, text string) {
	request := calc.Request{Workspace: calc.Defaults, Inputs: map[string]calc.Input{"data": {Text: data}},
		Options: map[string]string{"model": "recommended"}}
	r := testenv.Must(calc.Run(context.Background(), request))
	var quoted []float64
	for _, row := range r.Rows {
		switch row.Quantity + "/" + row.Method {
		case "rho/reml":
			quoted = append(quoted, row.Value, row.Lower, row.Upper)
		case "rho/classical":
			quoted = append(quoted, row.Value, row.Lower, row.Upper, row.Adjusted)
		case "capital/reml":
			quoted = append(quoted, row.Value, row.Upper)
		case "capital/basel", "default-rate-mean/baseline", "default-rate-mean/stressed":
			quoted = append(quoted, row.Value)
		}
	}
	for _, v := range quoted {
		if !strings.Contains(text, report.Percent.Show(v)) {
			t.Errorf("the guide does not say %s", report.Percent.Show(v))
		}
	}
	if len(quoted) != 12 || r.Questions() != nil {
		t.Errorf("%d figures were checked", len(quoted))
	}
}
