package chart

import (
	"math"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// raising sets one line of plain text, but raises the letters of a [tabular.Symbol].
type raising struct{ text.Handler }

func (h raising) Box(s string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = h.Handler.Box(s, f)
	return set(h.Cache().Lookup(f, f.Size), vg.Point{}, s, func(font.Face, vg.Point, string) {}), height, depth
}

func (h raising) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	// The plain handler aligns by the width with carets.
	plain, _, _ := h.Handler.Box(s, style.Font)
	shift := vg.Length(style.XAlign) * (style.Width(s) - plain)
	sin, cos := math.Sincos(style.Rotation)
	h.Handler.Draw(raised{c}, s, style, at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(shift)))
}

type raised struct{ vg.Canvas }

func (c raised) FillString(face font.Face, at vg.Point, s string) {
	set(face, at, s, c.Canvas.FillString)
}

// set passes each run of a line to fill, and returns where the line ends.
func set(face font.Face, at vg.Point, s string, fill func(font.Face, vg.Point, string)) vg.Length {
	small := face
	small.Font.Size *= 0.75
	run := func(face font.Face, rise vg.Length, s string) {
		at.X += face.Width(s)
		if s = strings.TrimLeft(s, " "); s != "" { // SVG would drop those spaces
			fill(face, at.Add(vg.Point{X: -face.Width(s), Y: rise}), s)
		}
	}
	done := 0
	for _, m := range tabular.Symbol.FindAllStringSubmatchIndex(s, -1) {
		run(face, 0, s[done:m[2]-len("^")])
		run(small, 0.35*face.Font.Size, s[m[2]:m[3]])
		done = m[1]
	}
	run(face, 0, s[done:])
	return at.X
}
