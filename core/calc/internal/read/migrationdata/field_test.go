package migrationdata

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rhoscope/rhoscope/core/calc/internal/read/readtest"
	"github.com/rhoscope/rhoscope/core/calc/internal/read/table"
	"github.com/rhoscope/rhoscope/core/report"
)

// outcome is what a text is read as, with the findings on it.
func outcome(text string, overrides map[string]string) (string, []report.Finding, error) {
	got, reading, err := table.Read(table.Source{Text: text, Overrides: overrides}, showMigrations)
	return got, reading.Findings, err
}

func testFile(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("testdata", name+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestFilesEqualTheirCleanTwins(t *testing.T) {
	twins, _ := filepath.Glob("testdata/*.clean.csv")
	if len(twins) == 0 {
		t.Fatal("no twins")
	}
	for _, path := range twins {
		name := strings.TrimSuffix(filepath.Base(path), ".clean.csv")
		want, _, cleanErr := outcome(testFile(t, name+".clean"), nil)
		got, _, err := outcome(testFile(t, name), nil)
		if err != nil || cleanErr != nil || got != want {
			t.Errorf("%s: got %s, %v\nwant %s, %v", name, got, err, want, cleanErr)
		}
		readtest.CheckAnswers(t, table.Source{Text: testFile(t, name)}, showMigrations)
	}
}

func TestFilesThatNeedAWord(t *testing.T) {
	for name, want := range map[string]report.FindingKind{
		"moves-balance": Money, "matrix-stacked-horizons": report.Question, "matrix-horizon-column": report.Question,
	} {
		_, findings, err := outcome(testFile(t, name), nil)
		if err != nil || len(findings) != 1 || findings[0].Kind != want {
			t.Errorf("%s: got %v, %v; want one %s", name, findings, err, want)
		}
		readtest.CheckAnswers(t, table.Source{Text: testFile(t, name)}, showMigrations)
	}
}
