package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style picks a colour, and a pattern of dashes and marker that tells a series
// apart in greyscale too. Both count from 0, and repeat in the end.
type Style struct {
	Colour, Pattern int
	// Variant changes the shade and the dashes, and the marker only once the shades run out.
	Variant int
	// Cross replaces the marker by a cross, which no pattern has.
	Cross bool
}

// Shades is the number of shades of a colour.
const Shades = 3

// Reference is the style of a baseline: grey dots, without markers.
var Reference = Style{Colour: -1, Pattern: -1}

// Colours is the number of colours.
const Colours = len(palette)

// palette is that of Okabe and Ito (2008), less the yellow, which is faint on white,
// and then mostly Paul Tol's muted and vibrant colours.
var palette = [...]color.NRGBA{
	{0x00, 0x72, 0xB2, 255}, // blue
	{0xE6, 0x9F, 0x00, 255}, // orange
	{0x00, 0x9E, 0x73, 255}, // bluish green
	{0xCC, 0x79, 0xA7, 255}, // reddish purple
	{0x00, 0x00, 0x00, 255},
	{0xD5, 0x5E, 0x00, 255}, // vermilion
	{0x56, 0xB4, 0xE9, 255}, // sky blue
	{0x88, 0x22, 0x55, 255}, // wine
	{0x99, 0x99, 0x33, 255}, // olive
	{0x33, 0x22, 0x88, 255}, // indigo
	{0xAA, 0x44, 0x99, 255}, // purple
	{0x11, 0x77, 0x33, 255}, // green
	{0x8C, 0x51, 0x0A, 255}, // brown
	{0xEE, 0x33, 0x77, 255}, // magenta
	{0x44, 0xAA, 0x99, 255}, // teal
	{0x7B, 0x68, 0xEE, 255}, // violet
	{0x55, 0x66, 0x77, 255}, // slate
}

var dashes = [][]vg.Length{nil, {5, 2}, {6, 1.5, 1.5, 1.5}, {2.5, 1.5}, {9, 2.5}}

// shapes are regular polygons: circle, triangle, square, diamond, and a triangle
// on its tip. The first corner is at the given angle, in turns.
var shapes = []struct {
	corners      int
	turn, radius float64
	open         bool
}{
	{16, 0, 2.9, true}, {3, 0.25, 2.6, false}, {4, 0.125, 3.1, true}, {4, 0, 2.5, false}, {3, 0.75, 3.2, true}, {16, 0, 1.9, false},
	{3, 0.25, 3.2, true}, {4, 0.125, 2.4, false}, {4, 0, 3.2, true},
}

func (s Style) colour() color.NRGBA {
	if s == Reference {
		return grey(110)
	}
	c := palette[s.Colour%len(palette)]
	towards := [Shades]struct{ level, share float64 }{{0, 0}, {0, 0.6}, {255, 0.45}}[s.Variant%Shades]
	mix := func(x uint8) uint8 { return uint8(float64(x) + towards.share*(towards.level-float64(x))) }
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 255}
}

// tint is the colour of a band.
func (s Style) tint() color.NRGBA {
	c := s.colour()
	c.A = 42
	return c
}

func (s Style) line() draw.LineStyle {
	if s == Reference {
		return draw.LineStyle{Color: s.colour(), Width: 0.9, Dashes: []vg.Length{0.9, 2.2}}
	}
	return draw.LineStyle{Color: s.colour(), Width: 1.1, Dashes: dashes[(s.Pattern+s.Variant)%len(dashes)]}
}

func (s Style) thin() draw.LineStyle { return draw.LineStyle{Color: s.colour(), Width: 0.45} }

func (s Style) stroke() draw.LineStyle { return draw.LineStyle{Color: s.colour(), Width: 0.8} }

// mark draws a marker. Open and filled ones alternate, so that two series that
// coincide both show.
func (s Style) mark(c *draw.Canvas, at vg.Point) {
	if s == Reference {
		return
	}
	if s.Cross {
		const arm = 2.6
		c.StrokeLine2(s.stroke(), at.X-arm, at.Y-arm, at.X+arm, at.Y+arm)
		c.StrokeLine2(s.stroke(), at.X-arm, at.Y+arm, at.X+arm, at.Y-arm)
		return
	}
	shape := shapes[(s.Pattern+s.Variant/Shades)%len(shapes)]
	var outline vg.Path
	for i := range shape.corners {
		sin, cos := math.Sincos(2 * math.Pi * (shape.turn + float64(i)/float64(shape.corners)))
		if corner := at.Add(vg.Point{X: vg.Length(shape.radius * cos), Y: vg.Length(shape.radius * sin)}); i == 0 {
			outline.Move(corner)
		} else {
			outline.Line(corner)
		}
	}
	outline.Close()
	c.SetLineStyle(s.stroke())
	if shape.open {
		c.Stroke(outline)
	} else {
		c.Fill(outline)
	}
}
