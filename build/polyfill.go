package build

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
)

// The package that runs WebAssembly as JavaScript, and the hash of its archive as npm writes it.
const (
	polyfillName      = "polywasm"
	polyfillVersion   = "0.2.0"
	polyfillIntegrity = "sha512-13Lg5S4fkF6onHsIeITWBnrPYhPe6iqdZCGJ8K+RAlL3qvGptPuWR4aQtULmbkGW2/XzXxWoHKlWsYRAvfcLnA=="
)

// addition is what a page carries beyond the ordinary one.
type addition struct{ script, sources, notice string }

// fetchPolyfill returns the package's archive. It leaves the choice of registry to npm's own settings, and runs none of its code.
func fetchPolyfill() ([]byte, error) {
	const spec = polyfillName + "@" + polyfillVersion
	npm, err := exec.LookPath("npm")
	if err != nil {
		return nil, fmt.Errorf("the fallback file needs npm, to fetch %s; install Node.js with npm, or leave out -fallback: %w", spec, err)
	}
	dir, err := os.MkdirTemp("", "rhoscope")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	command := exec.Command(npm, "pack", "--ignore-scripts", "--prefer-offline", "--loglevel=error", spec)
	command.Dir = dir
	if out, err := command.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("npm could not fetch %s from the registry that it is set to use: %w\n%s", spec, err, out)
	}
	return os.ReadFile(filepath.Join(dir, polyfillName+"-"+polyfillVersion+".tgz"))
}

// polyfill checks the package's archive against its hash, and makes of it the function that boot.js looks for.
func polyfill(archive []byte, integrity string) (addition, error) {
	sum := sha512.Sum512(archive)
	if got := "sha512-" + base64.StdEncoding.EncodeToString(sum[:]); got != integrity {
		return addition{}, fmt.Errorf("%s %s is not the pinned package: its hash is %s, not %s",
			polyfillName, polyfillVersion, got, integrity)
	}
	code, codeErr := member(archive, "package/index.min.js")
	licence, licenceErr := member(archive, "package/LICENSE.md")
	if err := errors.Join(codeErr, licenceErr); err != nil {
		return addition{}, err
	}
	// It is an ES module, and workers on a file:// page must be classic scripts.
	export := regexp.MustCompile(`export\{(\w+) as WebAssembly\};\s*$`)
	if !export.Match(code) {
		return addition{}, fmt.Errorf("%s does not end by exporting WebAssembly", polyfillName)
	}
	return addition{
		script:  fmt.Sprintf("function polyfill() {\n\"use strict\";\n%s\n}\n", export.ReplaceAll(code, []byte("return $1;"))),
		sources: " 'unsafe-eval'",
		notice:  fmt.Sprintf("%s %s\n\n%s\n\n\n", polyfillName, polyfillVersion, bytes.TrimSpace(licence)),
	}, nil
}

// member returns one file of a gzipped tar archive.
func member(archive []byte, name string) ([]byte, error) {
	unpacked, err := gzip.NewReader(bytes.NewReader(archive))
	if err != nil {
		return nil, err
	}
	for files := tar.NewReader(unpacked); ; {
		header, err := files.Next()
		if err != nil {
			return nil, fmt.Errorf("%s has no %s: %w", polyfillName, name, err)
		}
		if header.Name == name {
			return io.ReadAll(files)
		}
	}
}
