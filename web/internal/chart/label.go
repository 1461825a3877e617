package chart

import (
	"strings"
	"unicode"
)

// runeWidth is a generous width of a character of the 12px labels, whose font is not known.
func runeWidth(r rune) float64 {
	switch {
	case r >= '0' && r <= '9':
		return 7.7
	case strings.ContainsRune(" .,:;'iljtfrI()-", r):
		return 4.3
	case strings.ContainsRune("−+=<>√→&", r):
		return 10.1
	case r >= 0x2e80 || strings.ContainsRune("%mwMW…", r):
		return 11.8
	case unicode.IsUpper(r):
		return 8.8
	}
	return 7.3
}

func textWidth(text string) (width float64) {
	for _, r := range text {
		width += runeWidth(r)
	}
	return width
}

// leading is the distance between two lines of text.
const leading = 14.0

// head returns the longest start of the text that fits a width, and at least one character.
func head(text string, width float64) string {
	for i, r := range text {
		if width -= runeWidth(r); width < -1e-6 && i > 0 {
			return text[:i]
		}
	}
	return text
}

// wrap breaks text into lines of a width: at spaces, else after a hyphen or slash, else anywhere.
// Only what is far longer than any name is cut, and then at its end.
func wrap(text string, width float64) (lines []string) {
	const mostLines = 10
	for text = strings.Join(strings.Fields(text), " "); ; {
		line := head(text, width)
		if line == text {
			return append(lines, line)
		} else if len(lines) == mostLines-1 {
			return append(lines, head(text, width-runeWidth('…'))+"…")
		}
		if space := strings.LastIndexByte(text[:len(line)+1], ' '); space > 0 {
			line = line[:space]
		} else if mark := strings.LastIndexAny(line, "-/_"); mark > 0 {
			line = line[:mark+1]
		}
		lines, text = append(lines, line), strings.TrimPrefix(text[len(line):], " ")
	}
}

func tall(lines []string) float64 { return leading * float64(len(lines)) }

func longest(texts []string) (width float64) {
	for _, text := range texts {
		width = max(width, textWidth(text))
	}
	return width
}

func longestWord(texts []string) float64 { return longest(strings.Fields(strings.Join(texts, " "))) }

// rowLabels wraps labels to a share of the width, or to somewhat more if that keeps their words whole. It returns the width used.
func (c *canvas) rowLabels(labels []string, share float64) (wrapped [][]string, width float64) {
	room := max(c.width*share, min(longestWord(labels), c.width*0.48))
	for _, label := range labels {
		lines := wrap(label, room)
		wrapped, width = append(wrapped, lines), max(width, longest(lines))
	}
	return wrapped, width
}

// stack writes lines downwards from the first one's baseline.
func (c *canvas) stack(x, y float64, anchor string, lines []string, style string) {
	for i, line := range lines {
		c.text(x, y+leading*float64(i), anchor, line, style)
	}
}

// rowLabel writes lines that end at x and are centred on y.
func (c *canvas) rowLabel(x, y float64, lines []string) {
	c.stack(x, y+11-tall(lines)/2, "end", lines, ink.fill())
}

// caption writes quiet text across the chart, and moves below it.
func (c *canvas) caption(text string) {
	lines := wrap(text, c.width-4)
	c.stack(2, c.y+12, "start", lines, muted.fill())
	c.y += tall(lines) + 4
}

// inside moves the centre of a text as little as keeps it within the chart.
func (c *canvas) inside(centre, width float64) float64 {
	return max(width/2, min(centre, c.width-width/2))
}
