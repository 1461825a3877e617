package main

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/rhoscope/rhoscope/"

// layers lists the packages from the bottom up. A package may import only its
// own layer and those before it.
var layers = [][]string{
	{"core/internal/numeric", "core/internal/choice", "core/estimate"},
	{"core/probit", "core/basel", "core/corrmatrix", "core/macro", "core/returns", "core/internal/resample"},
	{"core/defaults", "core/migrations", "core/stress"},
	{"core/internal/calibrate", "core/adjust", "core/study", "core/calc/internal/example"},
	// Up to here there are only numbers: no text, and no Report.
	{"core/report", "core/calc/internal/read/table"},
	{"core/calc/internal/read/panel", "core/calc/internal/read/roles", "core/calc/internal/read/scale", "core/calc/internal/read/readtest"},
	{
		"core/calc/internal/read/defaultdata", "core/calc/internal/read/migrationdata", "core/calc/internal/read/returndata",
		"core/calc/internal/read/macrodata", "core/calc/internal/read/portfoliodata", "core/calc/internal/read",
	},
	{"core/calc/internal/analysis"},
	{"core/calc"},
	{"web/internal/chart", "web/internal/view", "web/internal/pool"},
	{"web"},
	{
		"wasm", "cmd/rhoscope", "build", "e2e", "internal/testenv",
		"core/calc/internal/cmd/validation", "core/calc/internal/cmd/bench", strings.TrimSuffix(module, "/"),
	},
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

func TestImportsPointOneWay(t *testing.T) {
	layerOf := func(path string) int {
		return slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, strings.TrimPrefix(path, module)) })
	}
	for line := range strings.Lines(goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		own := layerOf(paths[0])
		if own < 0 {
			t.Errorf("%s has no layer", paths[0])
		}
		for _, imported := range paths[1:] {
			if layerOf(imported) > own || imported == "syscall/js" && paths[0] != module+"wasm" || strings.Contains(imported, "gomponents") && !strings.HasPrefix(paths[0], module+"web") {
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
