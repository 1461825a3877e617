package table

import (
	"strconv"
	"strings"
)

func shorten(text string) string {
	runes := 0
	for at := range text {
		if runes++; runes > 60 {
			return text[:at] + "…"
		}
	}
	return text
}

// Quote sets the user's text apart in a message.
func Quote(text string) string { return "“" + shorten(text) + "”" }

// Several writes a count with its noun, such as "1 group" or "5 groups".
func Several(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// List joins names, and counts those past the first dozen.
func List(names []string) string {
	const most = 12
	if len(names) > most {
		return strings.Join(names[:most], ", ") + " and " + strconv.Itoa(len(names)-most) + " more"
	}
	return strings.Join(names, ", ")
}
