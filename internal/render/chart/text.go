package chart

import (
	"image/color"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

var (
	titleText   = centred(11, grey(0))
	labelText   = centred(9, grey(0))
	tickText    = centred(8, grey(0))
	captionText = centred(8, grey(70))
)

func centred(size vg.Length, c color.Color) text.Style {
	return text.Style{
		Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: text.XCenter, YAlign: text.YCenter, Handler: raising{plot.DefaultTextHandler},
	}
}

// shorten returns s on one line and within a width. It cuts from the middle,
// since names often differ only at the end.
func shorten(style text.Style, s string, width vg.Length) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s))
	const most = 200 // more than any line holds
	s = string(runes)
	for keep := min(len(runes)-1, most); keep > 1 && style.Width(s) > width; keep-- {
		s = string(runes[:(keep+1)/2]) + "…" + string(runes[len(runes)-keep/2:])
	}
	return s
}

// wrap breaks s into a few lines of at most the given width.
func wrap(style text.Style, s string, width vg.Length) (lines []string) {
	const maxLines = 4
	for _, word := range strings.Fields(s) {
		if last := len(lines) - 1; last >= 0 && (len(lines) == maxLines || style.Width(lines[last]+" "+word) <= width) {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for i := range lines {
		lines[i] = shorten(style, lines[i], width)
	}
	return lines
}
