package view

import "embed"

//go:embed style/*.css
var sheets embed.FS

// Style is the style sheet of the page and of the report: the files of the folder style, in order.
func Style() (all string) {
	files, _ := sheets.ReadDir("style") // they are embedded
	for _, file := range files {
		text, _ := sheets.ReadFile("style/" + file.Name())
		all += string(text)
	}
	return all
}
