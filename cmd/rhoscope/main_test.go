package main

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func rhoscope(stdin string, args ...string) (stdout, stderr string, status int) {
	var out, errs strings.Builder
	status = run(args, strings.NewReader(stdin), &out, &errs)
	return out.String(), errs.String(), status
}

func records(text string) [][]string {
	return testenv.Must(csv.NewReader(strings.NewReader(text)).ReadAll())
}

// testdata/reference.csv holds results of an independent dense-grid
// implementation, on the simulated files beside it.
func TestReferenceValues(t *testing.T) {
	t.Chdir("testdata")
	var stdout, stderr, last string
	var status int
	for _, want := range records(string(testenv.Must(os.ReadFile("reference.csv"))))[1:] {
		if want[0] != last {
			last = want[0]
			stdout, stderr, status = rhoscope("", append(strings.Fields(last), "--format", "csv")...)
		}
		if want[1] == "refused" {
			if status != 1 || !strings.Contains(stderr, want[7]) {
				t.Errorf("%s: want a refusal naming %s, got %d: %s", last, want[7], status, stderr)
			}
			continue
		} else if status != 0 {
			t.Fatalf("%s: %s", last, stderr)
		}
		rows := records(stdout)
		at := slices.IndexFunc(rows, func(r []string) bool {
			return slices.Equal(r[:5], want[1:6]) || slices.Equal([]string{r[0], r[1], r[3], r[2], r[4]}, want[1:6])
		})
		if at < 0 {
			t.Errorf("%s: no row %v", last, want[1:6])
			continue
		}
		number := func(text string) float64 { return testenv.Must(strconv.ParseFloat(text, 64)) }
		testenv.Near(t, strings.Join(want[:7], " "), number(rows[at][slices.Index(rows[0], want[6])]), number(want[7]), number(want[8]))
	}
}

const counts = "year,sector,obligors,defaults\n2001,=1+1,500,4\n2002,=1+1,510,19\n2003,=1+1,520,2\n2004,=1+1,530,7\n"

func TestFormats(t *testing.T) {
	stdout, stderr, _ := rhoscope(counts, "defaults", "--format=csv", "-", "--bootstrap", "50")
	rows := records(stdout)
	if strings.Join(rows[0], ",") != "quantity,method,group,other,period,value,se,lower,upper,adjusted,note" ||
		rows[1][2] != "'=1+1" || rows[1][9] == "" {
		t.Errorf("CSV starts %q", rows[:2])
	}
	if !strings.Contains(stderr, "1 group × 4 years") || !strings.Contains(stderr, "Few periods") {
		t.Errorf("standard error lacks the notes: %s", stderr)
	}
	var parsed struct {
		Rows []struct {
			Group           string
			Value, Adjusted *float64
		}
	}
	stdout, _, _ = rhoscope(counts, "defaults", "-", "--format", "json", "--bootstrap", "0")
	if err := json.Unmarshal([]byte(stdout), &parsed); err != nil || parsed.Rows[0].Group != "=1+1" || parsed.Rows[0].Adjusted != nil {
		t.Fatalf("JSON: %v\n%.300s", err, stdout)
	}
	shown := strconv.FormatFloat(100**parsed.Rows[0].Value, 'f', 2, 64) + "%"
	if stdout, _, _ = rhoscope(counts, "defaults", "-", "--bootstrap", "0"); !strings.Contains(stdout, shown) {
		t.Errorf("the table lacks %s:\n%s", shown, stdout)
	}
}

func TestLinkFileAndReport(t *testing.T) {
	saved, document := filepath.Join(t.TempDir(), "saved.json"), filepath.Join(t.TempDir(), "report.html")
	args := []string{"defaults", "-", "--bootstrap", "60", "--seed", "7", "--read", "column-2=ignore", "--format", "csv"}
	want, _, _ := rhoscope(counts, append(args, "--save", saved, "--report", document)...)
	link, _, _ := rhoscope(counts, append(args, "--link")...)
	if !strings.HasPrefix(link, "#v1.") || !strings.Contains(want, "rho,mle,all,") {
		t.Fatalf("link %.20q, rows %.200q", link, want)
	}
	for _, source := range []string{link, "https://intranet.example/tools/rhoscope.html" + link, saved, "-"} {
		if got, stderr, _ := rhoscope(link, "run", source, "--format", "csv"); got != want {
			t.Errorf("run %.30s differs: %s", source, stderr)
		}
	}
	// sha256sum of the counts above.
	for _, phrase := range []string{"28393d62a11693d777976ab8ab3d2e31cf364def9acb98ee8b3ac712d7d5f362",
		"<dt>Seed</dt><dd>7</dd>", "set by the user", "<svg", "Demey"} {
		if !strings.Contains(string(testenv.Must(os.ReadFile(document))), phrase) {
			t.Errorf("the report lacks %q", phrase)
		}
	}
}

func TestRefusalsAndMisuse(t *testing.T) {
	for _, c := range []struct {
		args   string
		status int
		says   string
	}{
		{"", 2, "Usage"}, {"frobnicate", 2, "no command"}, {"defaults", 2, "one file"},
		{"defaults - --colour", 2, "colour"}, {"defaults - --format xml", 2, "--format"},
		{"defaults absent.csv", 1, "absent.csv"}, {"defaults - --level 95", 1, "--level: “95”"},
		{"defaults - --method best", 1, "unknown method"},
		{"defaults - --bootstrap 100001", 1, "limit of 100,000"}, {"defaults - --from 2010", 1, "from 2001 to 2004"},
		{"run #v1.AAAA", 1, "cut"},
		{"migrations -", 1, "rhoscope defaults"}, {"study --method kendall", 1, "give a γ"},
	} {
		if _, stderr, status := rhoscope(counts, strings.Fields(c.args)...); status != c.status || !strings.Contains(stderr, c.says) {
			t.Errorf("%s: got %d, %q", c.args, status, stderr)
		}
	}
}

func TestAWorkspaceWithoutASynopsisIsListed(t *testing.T) {
	text := usageWith(nil)
	for _, line := range []string{"rhoscope migrations FILE [FLAGS]\n", "rhoscope study      [FLAGS]\n"} {
		if !strings.Contains(text, line) {
			t.Errorf("%q is not in:\n%s", line, text)
		}
	}
}
