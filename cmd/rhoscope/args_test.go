package main

import (
	"strings"
	"testing"
)

func TestHelpSaysWhatRecommendedImplies(t *testing.T) {
	var help strings.Builder
	parse([]string{"defaults", "--help"}, nil, &help)
	_, rest, _ := strings.Cut(help.String(), "--model recommended implies")
	line, _, _ := strings.Cut(rest, "\n")
	for _, flag := range []string{"--persistence ar1", "--method mle,reml", "--grades "} {
		if !strings.Contains(line, flag) {
			t.Errorf("%q lacks %s", line, flag)
		}
	}
}
