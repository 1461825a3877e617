// Package build makes rhoscope.html: the whole product in one file.
package build

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed boot.js
var boot string

//go:embed join.js
var join string

// Page compiles the module and returns the page. It needs the go command, and
// must run inside the repository.
func Page() ([]byte, error) {
	p, err := gather()
	if err != nil {
		return nil, err
	}
	return p.page(addition{}), nil
}

// Pages is Page, and also returns the fallback file, which runs where WebAssembly is switched off. It needs npm too.
func Pages() (page, fallback []byte, err error) {
	archive, err := fetchPolyfill()
	if err != nil {
		return nil, nil, err
	}
	extra, err := polyfill(archive, polyfillIntegrity)
	if err != nil {
		return nil, nil, err
	}
	p, err := gather()
	if err != nil {
		return nil, nil, err
	}
	return p.page(addition{}), p.page(extra), nil
}

// parts is what every page is made of.
type parts struct{ shell, style, loader, module, notices string }

func gather() (p parts, err error) {
	root, err := goCommand("", "list", "-m", "-f", "{{.Dir}}", "github.com/rhoscope/rhoscope")
	if err != nil {
		return p, err
	}
	goroot, err := goCommand(root, "env", "GOROOT")
	if err != nil {
		return p, err
	}
	var texts [3]string
	for i, pattern := range [][2]string{{root, "index.html"}, {root, "web/internal/view/style/*.css"}, {goroot, "lib/wasm/wasm_exec.js"}} {
		if texts[i], err = readAll(pattern[0], pattern[1]); err != nil {
			return p, err
		}
	}
	p.shell, p.style, p.loader = texts[0], texts[1], texts[2]
	module, err := compile(root)
	if err != nil {
		return p, err
	}
	if p.module, err = pack(module); err != nil {
		return p, err
	}
	p.notices, err = licences(root, goroot)
	return p, err
}

func (p parts) page(extra addition) []byte {
	// Browsers hash text after turning CRLF into LF, which a Windows checkout has.
	unix := strings.NewReplacer("\r\n", "\n").Replace
	shell, style, script := strings.TrimSpace(unix(p.shell)), unix(p.style), unix(p.loader+"\n"+extra.script+join+boot)
	policy := fmt.Sprintf("default-src 'none'; script-src %s 'wasm-unsafe-eval'%s; style-src %s; "+
		"worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'", hash(script), extra.sources, hash(style))
	// Escaped as a browser writes it back, so that the offline copy is this very file.
	notices := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "").Replace(p.notices + extra.notice)
	fill := strings.NewReplacer("{{policy}}", policy, "{{style}}", style, "{{script}}", script,
		"{{module}}", p.module, "{{licences}}", notices)
	return []byte(fill.Replace(shell))
}

// readAll joins the files of a folder that match a pattern, in the order of their names.
func readAll(folder, pattern string) (all string, err error) {
	files := os.DirFS(folder)
	names, _ := fs.Glob(files, pattern)
	if names == nil {
		return "", fmt.Errorf("%s has no %s", folder, pattern)
	}
	for _, name := range names {
		text, err := fs.ReadFile(files, name)
		if err != nil {
			return "", err
		}
		all += string(text)
	}
	return all, nil
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// goCommand runs go for the browser's platform and returns what it prints.
func goCommand(dir string, args ...string) (string, error) {
	var stderr strings.Builder
	command := exec.Command("go", args...)
	command.Dir, command.Stderr = dir, &stderr
	command.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, stderr.String())
	}
	return strings.TrimSpace(string(out)), nil
}

// compile returns the module.
func compile(root string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "rhoscope")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "module.wasm")
	// Inlining costs a tenth of the page's size, so only what computes gets it.
	args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "-gcflags=all=-l"}
	for _, hot := range []string{"runtime", "internal/...", "math/...", "strings", "unicode/utf8", "encoding/binary",
		"gonum.org/v1/gonum/floats",
		"./core/internal/numeric", "./core/internal/likelihood", "./core/history", "./core/internal/factors", "./core/internal/tilt",
		"./core/pd", "./core/probit", "./core/returns", "./core/stress", "./core/defaults"} {
		args = append(args, "-gcflags="+hot+"=")
	}
	if _, err := goCommand(root, append(args, "./wasm")...); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// pack returns the module split, gzipped and as text.
func pack(module []byte) (string, error) {
	streams, err := split(module)
	if err != nil {
		return "", err
	}
	var packed bytes.Buffer
	writer, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression) // the level is valid, and a Buffer does not fail
	writer.Write(streams)
	writer.Close()
	return base85(packed.Bytes()), nil
}

// base85 is a sixteenth shorter than base64. It writes the length, a space, and
// each four bytes as five digits from "#" to "x", leaving out "<", which could
// end the script element. boot.js reads it.
func base85(data []byte) string {
	text := fmt.Appendf(nil, "%d ", len(data))
	for chunk := range slices.Chunk(data, 4) {
		word := binary.BigEndian.Uint32(append(chunk, 0, 0, 0))
		for power := uint32(85 * 85 * 85 * 85); power > 0; power /= 85 {
			digit := byte('#' + word/power%85)
			if digit >= '<' {
				digit++
			}
			text = append(text, digit)
		}
	}
	return string(text)
}

// licences gathers the licence of Go and of each library that the module links.
func licences(root, goroot string) (string, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	listing, err := goCommand(root, "list", "-deps", "-f", format, "./wasm")
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq("Go\t"+goroot+"\n"+listing, "\n"))) {
		name, dir, found := strings.Cut(line, "\t")
		if !found {
			continue
		}
		// Some distributions keep Go's licence apart from Go; its libraries here carry the same one.
		notice := []byte("BSD 3-Clause, as for golang.org/x/text.")
		if paths, _ := filepath.Glob(filepath.Join(dir, "LICEN[CS]E*")); paths != nil {
			if notice, err = os.ReadFile(paths[0]); err != nil {
				return "", err
			}
		} else if dir != goroot {
			return "", fmt.Errorf("%s has no licence file", name)
		}
		fmt.Fprintf(&text, "%s\n\n%s\n\n\n", name, bytes.TrimSpace(notice))
	}
	return text.String(), nil
}
