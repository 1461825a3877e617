package main

import (
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/rhoscope/rhoscope"

// layers lists the packages from the bottom up, as patterns of path.Match. A
// package may import only its own layer and those before it.
var layers = [][]string{
	{"core/internal/numeric", "core/internal/choice", "core/internal/likelihood", "core/internal/tilt", "core/estimate"},
	{"core/probit", "core/basel", "core/corrmatrix", "core/macro", "core/returns", "core/internal/resample"},
	{"core/migrations", "core/internal/factors"},
	{"core/history", "core/comove"},
	{"core/defaults", "core/stress"},
	{"core/internal/calibrate", "core/pd"},
	{"core/adjust", "core/study", "core/calc/internal/example"},
	// Up to here there are only numbers: no text, and no Report.
	{"core/report", "core/calc/form"},
	{"core/calc/internal/read/lex"},
	{"core/calc/internal/read/grid"},
	{"core/calc/internal/read/xlsx", "core/calc/internal/read/xlsx/xlsxtest", "core/calc/internal/read/codepage"},
	{"core/calc/internal/read/table"},
	{"core/calc/internal/read/panel", "core/calc/internal/read/roles", "core/calc/internal/read/scale"},
	{"core/calc/internal/read/moves", "core/calc/internal/read/terms", "core/calc/internal/read/records"},
	{"core/calc/internal/read/pivot"},
	{"core/calc/internal/read/*data", "core/calc/internal/read/readtest", "core/calc/internal/read"},
	// Up to here nothing knows of workspaces.
	{"core/calc/internal/figure", "core/calc/internal/option"},
	{"core/calc/internal/work", "core/calc/internal/draw", "core/calc/internal/catalogue"},
	{"core/calc/internal/workspace", "core/calc/internal/workspace/tabtest", "core/calc/internal/estimation",
		"core/calc/internal/losses"},
	{"core/calc/internal/scenario"},
	// A tab that hands over imports the one that receives, and never the other way.
	{"core/calc/internal/workspace/stresstab", "core/calc/internal/workspace/pdtab", "core/calc/internal/workspace/studytab"},
	{"core/calc/internal/counts"},
	{"core/calc/internal/workspace/*tab"},
	{"core/calc"},
	{"web/internal/*"},
	{"web"},
	{"wasm", "cmd/rhoscope", "build", "e2e", "internal/testenv", "core/calc/internal/cmd/*", ""},
}

// layerOf returns the layer of one of the module's packages, or −1.
func layerOf(importPath string) int {
	name, own := strings.CutPrefix(importPath, module)
	return slices.IndexFunc(layers, func(layer []string) bool {
		return own && slices.ContainsFunc(layer, func(pattern string) bool {
			matched, _ := path.Match(pattern, strings.TrimPrefix(name, "/"))
			return matched
		})
	})
}

func goList(t *testing.T, args ...string) string {
	command := exec.Command("go", append([]string{"list"}, args...)...)
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	out, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func mayImport(importer, imported string) bool {
	switch {
	case imported == "syscall/js":
		return importer == module+"/wasm"
	case strings.Contains(imported, "gomponents"):
		return strings.HasPrefix(importer, module+"/web")
	}
	return layerOf(imported) <= layerOf(importer)
}

func TestImportsPointOneWay(t *testing.T) {
	for line := range strings.Lines(goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		if layerOf(paths[0]) < 0 {
			t.Errorf("%s has no layer", paths[0])
		}
		for _, imported := range paths[1:] {
			if !mayImport(paths[0], imported) {
				t.Errorf("%s may not import %s", paths[0], imported)
			}
		}
	}
}

func TestTheModuleHasNoNetworkCode(t *testing.T) {
	if paths := strings.Fields(goList(t, "-deps", "./wasm")); slices.Contains(paths, "net") || slices.Contains(paths, "net/http") {
		t.Error("the module links a network package")
	}
}

func TestTheModuleHasNoCodePageTables(t *testing.T) {
	if strings.Contains(goList(t, "-deps", "./wasm"), "golang.org/x/text/encoding") {
		t.Error("the module links golang.org/x/text/encoding")
	}
}
