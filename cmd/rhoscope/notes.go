package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/rhoscope/rhoscope/core/calc"
	"github.com/rhoscope/rhoscope/core/report"
)

// writeNotes prints how each input was read, then every finding and bad cell, one to a line.
func writeNotes(w io.Writer, request calc.Request, r *report.Report) {
	findings := map[string]report.Finding{}
	for _, f := range r.Findings {
		findings[f.Text] = f
	}
	notes := r.AllNotes()
	for _, f := range r.Findings { // beside a refusal there are no sections to hold them
		if !slices.Contains(notes, f.Text) {
			notes = append(notes, f.Text)
		}
	}
	for _, note := range notes {
		if f, found := findings[note]; found {
			note = findingLine(request.Workspace, f)
		}
		fmt.Fprintln(w, printable(note))
	}
	for _, reading := range r.Readings {
		if reading.BadCount > 1 { // a single one is the refusal itself
			writeBadCells(w, inputName(request, reading.Input), reading)
		}
	}
	if p := r.Problem; p != nil && p.Cause == report.Unmapped && r.Questions() == nil {
		fmt.Fprintln(w, printable(howToAnswer(request.Workspace, r.Reading(p.Input))))
	}
}

// howToAnswer gives the flags that stand for the page's “How it was read”: one for the columns, and one for each guess left blank.
func howToAnswer(w calc.Workspace, reading report.Reading) string {
	flag := func(key, value string) string {
		return strings.Join(remedyFlags(w, report.Remedy{Input: reading.Input, Overrides: map[string]string{key: value}}), " ")
	}
	var flags []string
	for _, guess := range reading.Guesses {
		if guess.Choices == nil && (guess.Value == "" || guess.Overridden) {
			flags = append(flags, flag(guess.Key, "VALUE"))
		}
	}
	text := "Here, “How it was read” is set with " + strings.Join(append(flags, flag("column-N", "ROLE")), " or ") + "."
	column := func(g report.Guess) bool { return slices.Contains(reading.Preview.Keys, g.Key) }
	if at := slices.IndexFunc(reading.Guesses, column); at >= 0 {
		text += " The roles are: " + strings.Join(reading.Guesses[at].Choices, ", ") + "."
	}
	return text
}

func writeBadCells(w io.Writer, name string, reading report.Reading) {
	for _, cell := range reading.BadCells {
		fmt.Fprintln(w, printable(name+": "+cell.String()))
	}
	if more := reading.BadCount - len(reading.BadCells); more > 0 {
		fmt.Fprintln(w, printable(fmt.Sprintf("%s: and %d more that cannot be read", name, more)))
	}
}

func inputName(request calc.Request, input string) string {
	if name := request.Inputs[input].Name; name != "" {
		return name
	}
	return input
}

// findingLine gives a finding's text, then each remedy's label and flags in brackets.
func findingLine(w calc.Workspace, f report.Finding) string {
	line := f.Text
	if f.Kind == report.Question {
		line = "Question: " + line
	}
	for _, remedy := range f.Remedies {
		line += "  [" + remedy.Label + ": " + strings.Join(remedyFlags(w, remedy), " ") + " ]"
	}
	return line
}

// remedyFlags returns the words that apply a remedy, quoted for a shell.
func remedyFlags(w calc.Workspace, remedy report.Remedy) (words []string) {
	for _, key := range slices.Sorted(maps.Keys(remedy.Overrides)) {
		setting := key + "=" + remedy.Overrides[key]
		if slot, guess := splitKey(w, key); slot != remedy.Input || guess != key {
			setting = remedy.Input + "." + setting
		}
		words = append(words, "--read", shellQuote(setting))
	}
	for _, key := range slices.Sorted(maps.Keys(remedy.Options)) {
		words = append(words, shellQuote("--"+key+"="+remedy.Options[key]))
	}
	return words
}

// splitKey parts the key of a --read into an input and a guess. Unless it starts
// with an input's name and a dot, all of it is a guess of the main input.
func splitKey(w calc.Workspace, key string) (slot, guess string) {
	slots := w.Slots()
	for _, s := range slots {
		if guess, qualified := strings.CutPrefix(key, s.Name+"."); qualified {
			return s.Name, guess
		}
	}
	if slots == nil {
		return "", key
	}
	return slots[0].Name, key
}

// shellQuote makes text one word of a POSIX shell.
func shellQuote(text string) string {
	special := func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_=.,/:+", r)
	}
	if !strings.ContainsFunc(text, special) {
		return text
	}
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	var escaped strings.Builder
	for _, b := range []byte(text) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			fmt.Fprintf(&escaped, `\%03o`, b)
		} else {
			escaped.WriteByte(b)
		}
	}
	return "$'" + escaped.String() + "'"
}
