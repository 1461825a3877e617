package calc

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

func TestLinksAndFilesKeepAnyRequest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		texts := rapid.MapOfN(rapid.String(), rapid.String(), 1, 3)
		r := Request{Defaults, map[string]Input{"data": {Name: rapid.String().Draw(t, "name"), Text: rapid.String().Draw(t, "text"),
			Workbook: rapid.SliceOfN(rapid.Byte(), 1, 9).Draw(t, "workbook"), Overrides: texts.Draw(t, "overrides")}},
			texts.Draw(t, "options")}
		link := r.Link()
		for _, form := range []string{link, link[1:], "<file:///C:/rhoscope.html" + link[:20] + "\r\n " + link[20:] + ">.",
			"https://host.example/?u=x%23" + link[1:] + "&y=1"} {
			if back, err := ParseLink(form); !reflect.DeepEqual(back, r) {
				t.Fatalf("%q: %v", form, err)
			}
		}
		if back, err := ParseFile(r.File()); !reflect.DeepEqual(back, r) || !IsFile(r.File()) {
			t.Fatal(err)
		}
		if _, err := ParseLink(link[:rapid.IntRange(4, len(link)-1).Draw(t, "cut")]); err != errCut {
			t.Fatalf("a cut link gives %v", err)
		}
	})
}

func TestForeignLinksAndFiles(t *testing.T) {
	bomb := Request{Workspace: Defaults, Inputs: map[string]Input{"data": {Text: strings.Repeat("0", maxPacked)}}}.Link()
	for link, want := range map[string]string{"#v2.AAAA": "newer Rhoscope (format 2)", "https://host.example/": "not a Rhoscope link",
		"": "not a Rhoscope link", bomb: "limit of 50 MB"} {
		if _, err := ParseLink(link); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: %v", link, err)
		}
	}
	for file, want := range map[string]string{
		`{"format":"rhoscope","version":2,"inputs":7}`: "newer", `{"format":"rhoscope","version":1,"workspace":"x"}`: "no workspace",
		`{"format":"rhoscope","vers`: "not a whole",
	} {
		if _, err := ParseFile([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", file, err)
		}
	}
}

// testdata/frozen holds a link, a saved file and the rows of each workspace, as
// made by each release. They are never regenerated:
// every later release must open them and give the same numbers, apart from the named corrections.
func TestFrozenLinksStillGiveTheirNumbers(t *testing.T) {
	links := testenv.Must(filepath.Glob("testdata/frozen/*.link"))
	for _, w := range Workspaces() {
		if !slices.Contains(links, filepath.FromSlash("testdata/frozen/1.1.0-"+string(w)+".link")) {
			t.Errorf("%s has no frozen link", w)
		}
	}
	for _, path := range links {
		read := func(extension string) []byte {
			return testenv.Must(os.ReadFile(strings.TrimSuffix(path, "link") + extension))
		}
		r := testenv.Must(ParseLink(string(read("link"))))
		if !reflect.DeepEqual(r, testenv.Must(ParseFile(read("json")))) {
			t.Errorf("%s and its file differ", path)
		}
		now := map[string][]string{}
		for _, row := range testenv.Must(csv.NewReader(strings.NewReader(rowsOf(results(t, r)))).ReadAll()) {
			now[strings.Join(row[:5], ",")] = row
		}
		first := strings.HasPrefix(filepath.Base(path), "v1-") // of release 1.0.0, to which alone the corrections apply
		frozen := testenv.Must(csv.NewReader(strings.NewReader(string(read("csv")))).ReadAll())
		for _, row := range frozen {
			key := strings.Join(row[:5], ",")
			for c := 5; c < 10; c++ {
				if first && profiledCapital(row, c) {
					continue
				}
				if want, err := strconv.ParseFloat(row[c], 64); now[key] == nil {
					t.Fatalf("%s no longer gives %s", path, key)
				} else if got, _ := strconv.ParseFloat(now[key][c], 64); err == nil &&
					!(first && corrected(r.Workspace, row, frozen[0][c])) {
					testenv.Near(t, path+" "+key, got, want, 2e-5*max(1, want))
				}
			}
		}
	}
}

// profiledCapital names a correction: the ends of K's interval, which held the PD fixed.
// Package defaultstab tests them against a grid.
func profiledCapital(row []string, column int) bool {
	const lower, upper = 7, 8
	return row[0] == "capital" && (column == lower || column == upper)
}

// A link leaves out what is at its default, so a changed default would change old links.
func TestDefaultsAreFrozen(t *testing.T) {
	for line := range strings.Lines(string(testenv.Must(os.ReadFile("testdata/frozen/defaults.txt")))) {
		line, implied, recommended := strings.Cut(strings.TrimSpace(line), " | ") // after a bar stands the recommended model's value
		fields, found := append(strings.Fields(line), ""), false
		for _, o := range Workspace(fields[0]).Options() {
			found = found || o.Key == fields[1] && o.Default == fields[2] && (!recommended || o.Implied.Value == implied)
		}
		if !found {
			t.Errorf("this option is gone or has another default: %s", line)
		}
	}
}

// No link or file may cause a fault, in reading it or in its point estimates.
func FuzzLink(f *testing.F) {
	for _, r := range []Request{
		with(Request{Workspace: Defaults}, "data<y,s,n,d\n1,a,90,1\n2,a,90,7\n3,a,90,0\n1,b,50,4\n2,b,50,9\n3,b,50,1",
			"pd=1%", "level=0.9", "method=amm,imm"),
		with(Request{Workspace: Migrations}, "data<year,from,BB,B,D\n2001,BB,9,1,0\n2001,B,1,8,1\n2002,BB,5,5,0\n2002,B,0,4,6",
			"macro<y,v\n1999,1\n2000,3\n2001,4\n2002,4", "shock=-1;-2"),
		with(Request{Workspace: Returns}, "data<date,X,Y\n2024-01,10,40\n2024-02,20,41\n2024-03,10,30\n2024-04,11,20",
			"method=block", "split="),
		with(Request{Workspace: Stress}, "portfolio<sector,PD,exposure,LGD\nOil,1%,100,45%",
			"rho=0.1", "shock=-2", "loading=0.5", "horizon=2"),
		with(Request{Workspace: Study}, "gamma=0.5", "method=mle,max"),
	} {
		f.Add(string(r.File()), r.Link())
	}
	f.Fuzz(func(t *testing.T, file, link string) {
		ParseLink(link)
		if r, err := ParseFile([]byte(file)); err == nil {
			if p := Start(r).Report().Problem; p != nil && strings.Contains(p.Message, internalFault) {
				t.Fatal(p)
			}
		}
	})
}
