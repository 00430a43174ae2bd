package chart

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

var (
	titleText    = centred(11, grey(0))
	subtitleText = centred(9, grey(70))
	labelText    = centred(9, grey(0))
	tickText     = centred(8, grey(0))
	captionText  = centred(8, grey(70))
)

func centred(size vg.Length, c color.Color) text.Style {
	return text.Style{
		Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: text.XCenter, YAlign: text.YCenter, Handler: raising{plot.DefaultTextHandler},
	}
}

// oneLine replaces line breaks and other characters that have no glyph by spaces.
func oneLine(s string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s)
}

// Where a text that is too long is cut, as the share of the kept characters that come before the cut.
const (
	cutStart  = 0
	cutMiddle = 0.5
	cutEnd    = 1
)

// shorten returns s on one line and within a width.
func shorten(style text.Style, s string, width vg.Length, cut float64) string {
	const most = 200 // more than any line holds
	s = oneLine(s)
	runes := []rune(s)
	for keep := min(len(runes)-1, most); keep > 1 && style.Width(s) > width; keep-- {
		head := int(math.Ceil(cut * float64(keep)))
		s = string(runes[:head]) + "…" + string(runes[len(runes)-(keep-head):])
	}
	return s
}

// shortenAll shortens names so that different ones still read differently. If no cut
// achieves that, it leaves them whole.
func shortenAll(style text.Style, names []string, width vg.Length) []string {
	distinct := func(texts []string) int { return len(slices.Compact(slices.Sorted(slices.Values(texts)))) }
	short := make([]string, len(names))
	for _, cut := range []float64{cutMiddle, cutStart, cutEnd} {
		for i, name := range names {
			short[i] = shorten(style, name, width, cut)
		}
		if distinct(short) == distinct(names) {
			return short
		}
	}
	for i, name := range names {
		short[i] = oneLine(name)
	}
	return short
}

// wrap breaks s into lines of at most the given width, and drops nothing. It prefers to
// break after one of the separators, then between words, and only then within a word.
func wrap(style text.Style, s string, width vg.Length, separators ...string) []string {
	fits := func(line string) bool { return style.Width(strings.TrimSpace(line)) <= width }
	var lines []string
	var add func(s string, separators []string)
	add = func(s string, separators []string) {
		for i, piece := range strings.SplitAfter(s, separators[0]) {
			switch last := len(lines) - 1; {
			case i > 0 && fits(lines[last]+piece):
				lines[last] += piece
			case fits(piece) || len(separators) == 1:
				lines = append(lines, piece)
			default:
				add(piece, separators[1:])
			}
		}
	}
	s = strings.Join(strings.Fields(oneLine(s)), " ")
	if s != "" {
		add(s, slices.Concat(separators, []string{" ", ""}))
	}
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return lines
}
