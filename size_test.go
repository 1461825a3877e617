package main

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rhoscope/rhoscope/internal/testenv"
)

// sources returns the text of every Go file, by path.
func sources(t *testing.T) map[string]string {
	texts := map[string]string{}
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err == nil && strings.HasSuffix(path, ".go") {
			texts[filepath.ToSlash(path)] = string(testenv.Must(os.ReadFile(path)))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return texts
}

func TestPackagesAreSmallAndTested(t *testing.T) {
	const mostLines = 2500
	lines, tested, library := map[string]int{}, map[string]bool{}, map[string]bool{}
	for path, text := range sources(t) {
		dir := filepath.Dir(path)
		if strings.HasSuffix(path, "_test.go") {
			tested[dir] = true
			continue
		}
		lines[dir] += strings.Count(text, "\n")
		// Commands aside, only the packages that serve tests need none.
		library[dir] = !strings.Contains(text, "package main\n") && !strings.Contains(filepath.Base(dir), "test")
	}
	for dir, n := range lines {
		if n > mostLines {
			t.Errorf("%s has %d lines", dir, n)
		}
		if library[dir] && !tested[dir] {
			t.Errorf("%s has no tests", dir)
		}
	}
}

// A sentence in a string need not be broken, so the longest on a line does not count.
func TestCodeFitsIn140Columns(t *testing.T) {
	const sentenceWords, mostColumns = 6, 140
	for path, text := range sources(t) {
		var s scanner.Scanner
		file := token.NewFileSet().AddFile(path, -1, len(text))
		s.Init(file, []byte(text), nil, 0)
		sentences := map[int]int{}
		for at, kind, literal := s.Scan(); kind != token.EOF; at, kind, literal = s.Scan() {
			for i, part := range strings.Split(literal, "\n") {
				if line := file.Line(at) + i; kind == token.STRING && len(strings.Fields(part)) >= sentenceWords {
					sentences[line] = max(sentences[line], utf8.RuneCountInString(part))
				}
			}
		}
		for i, line := range strings.Split(text, "\n") {
			if width := utf8.RuneCountInString(line) + 3*strings.Count(line, "\t") - sentences[i+1]; width > mostColumns {
				t.Errorf("%s:%d has %d columns", path, i+1, width)
			}
		}
	}
}
