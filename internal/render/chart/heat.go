package chart

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Tile is a cell of a heat map. X and Y index the categories of the axes.
type Tile struct {
	X, Y  int
	Value float64
}

// viridis samples the colour map of van der Walt and Smith (CC0), whose
// lightness rises evenly.
var viridis = [][3]float64{
	{68, 1, 84}, {71, 45, 123}, {59, 82, 139}, {44, 114, 142}, {33, 145, 140}, {40, 174, 128}, {94, 201, 98}, {173, 220, 48}, {253, 231, 37},
}

const (
	shades              = 64
	barHeight vg.Length = 28
)

// colourBar is the scale that the heat maps of a figure share.
type colourBar struct {
	label     string
	low, high float64
}

func newColourBar(f Figure) *colourBar {
	b := colourBar{f.HeatLabel, math.Inf(1), math.Inf(-1)}
	for _, p := range f.Panels {
		for _, t := range p.Heat {
			b.low, b.high = min(b.low, t.Value), max(b.high, t.Value)
		}
	}
	if b.low > b.high {
		return nil
	}
	const leastRange = 0.01
	extra := max(leastRange-(b.high-b.low), 0) / 2
	b.low, b.high = b.low-extra, b.high+extra
	return &b
}

func (b *colourBar) fraction(value float64) float64 { return (value - b.low) / (b.high - b.low) }

func shade(index int) color.NRGBA {
	at := (float64(min(index, shades-1)) + 0.5) / shades * float64(len(viridis)-1)
	below := viridis[int(at)]
	above := viridis[int(at)+1]
	t := at - math.Floor(at)
	mix := func(k int) uint8 { return uint8(math.Round(below[k] + t*(above[k]-below[k]))) }
	return color.NRGBA{mix(0), mix(1), mix(2), 255}
}

func fillBox(c draw.Canvas, fill color.Color, left, bottom, right, top vg.Length) {
	c.SetColor(fill)
	c.Fill(vg.Rectangle{Min: vg.Point{X: left, Y: bottom}, Max: vg.Point{X: right, Y: top}}.Path())
}

// draw puts the bar at the top of c.
func (b *colourBar) draw(c draw.Canvas) {
	const width vg.Length = 240
	left := c.Center().X - width/2
	bottom := c.Max.Y - 10
	for i := range shades {
		// Each shade runs on under the next, so that no seams show.
		fillBox(c, shade(i), left+width*vg.Length(i)/shades, bottom, left+width*vg.Length(min(i+2, shades))/shades, c.Max.Y)
	}
	for _, t := range linearTicks(b.low, b.high, (b.high-b.low)/7) {
		x := left + width*vg.Length(b.fraction(t.Value))
		c.StrokeLine2(draw.LineStyle{Color: grey(0), Width: 0.5}, x, bottom, x, bottom-3)
		c.FillText(tickText, vg.Point{X: x, Y: bottom - 8}, t.Label)
	}
	style := labelText
	style.XAlign = text.XRight
	c.FillText(style, vg.Point{X: left - 8, Y: bottom + 6}, b.label)
}

// heatMap draws tiles, with their values to as many decimals as fit.
type heatMap struct {
	tiles []Tile
	bar   *colourBar
}

func (h heatMap) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	width := x(1) - x(0)
	height := y(1) - y(0)
	decimals := 3
	if width < tickText.Width("0.000")+4 {
		decimals = 2
	}
	size := tickText.Font.Size * min(1, (width-2)/tickText.Width("0.00"), height/9)
	const leastLegible = 4.5
	for _, t := range h.tiles {
		at := vg.Point{X: x(float64(t.X)), Y: y(float64(t.Y))}
		fraction := h.bar.fraction(t.Value)
		fillBox(c, shade(int(fraction*shades)), at.X-width/2, at.Y-height/2, at.X+width/2, at.Y+height/2)
		if size >= leastLegible {
			ink := grey(0)
			if fraction < 0.5 {
				ink = grey(255)
			}
			c.FillText(centred(size, ink), at, strconv.FormatFloat(t.Value, 'f', decimals, 64))
		}
	}
}
