package build

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"os/exec"
	"strings"
	"testing"
)

// archiveOf packs files as npm does, and returns the archive's hash too.
func archiveOf(files map[string]string) (archive []byte, integrity string) {
	var packed bytes.Buffer
	zipped := gzip.NewWriter(&packed)
	writer := tar.NewWriter(zipped)
	for name, text := range files {
		writer.WriteHeader(&tar.Header{Name: "package/" + name, Size: int64(len(text))})
		writer.Write([]byte(text))
	}
	writer.Close()
	zipped.Close()
	sum := sha512.Sum512(packed.Bytes())
	return packed.Bytes(), "sha512-" + base64.StdEncoding.EncodeToString(sum[:])
}

func TestPolyfillIsTakenOnlyWithItsHashAndLicence(t *testing.T) {
	const code = "var a={};export{a as WebAssembly};\n"
	archive, integrity := archiveOf(map[string]string{"index.min.js": code, "LICENSE.md": "The terms"})
	got, err := polyfill(archive, integrity)
	if err != nil || !strings.Contains(got.script, "var a={};return a;") || !strings.Contains(got.notice, "The terms") {
		t.Errorf("%+v, %v", got, err)
	}
	if _, err := polyfill(archive, polyfillIntegrity); err == nil || !strings.Contains(err.Error(), integrity) {
		t.Errorf("another archive gave %v", err)
	}
	if _, err := polyfill(archiveOf(map[string]string{"index.min.js": code})); err == nil || !strings.Contains(err.Error(), "LICENSE") {
		t.Errorf("an archive without a licence gave %v", err)
	}
}

func TestFallbackWithoutNpmSaysWhatIsMissing(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, _, err := Pages(); !errors.Is(err, exec.ErrNotFound) || !strings.Contains(err.Error(), "needs npm") {
		t.Error(err)
	}
}
