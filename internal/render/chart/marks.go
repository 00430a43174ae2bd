package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// marks draws the series of a panel.
type marks Panel

func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	m.rules(c, p)
	m.thresholds(c, x)
	count := map[Form]int{}
	for _, s := range m.Series {
		if s.Style != Reference {
			count[s.Form]++
		}
	}
	staggered := count[Dots]
	// The path of a series, shifted by a multiple of its spread.
	path := func(s Series, spreads float64) (points []vg.Point) {
		for _, pt := range s.Points {
			points = append(points, vg.Point{X: x(pt.X), Y: y(m.Y.possible(pt.Y + spreads*pt.Spread))})
		}
		return points
	}
	across := func(pt Point, spreads float64) []vg.Point {
		at := y(m.Y.possible(pt.Y + spreads*pt.Spread))
		return []vg.Point{{X: c.Min.X, Y: at}, {X: c.Max.X, Y: at}}
	}
	band := func(s Series, upper, lower []vg.Point) {
		if !slices.Equal(upper, lower) {
			slices.Reverse(lower)
			c.FillPolygon(s.Style.tint(), c.ClipPolygonXY(append(upper, lower...)))
		}
	}

	slot := 0
	for i, s := range m.Series {
		switch {
		case s.Form == Level:
			if count[Level] <= 3 { // more bands would hide the rest
				band(s, across(s.Points[0], 1), across(s.Points[0], -1))
			}
			stroke(c, s.Style.line(), across(s.Points[0], 0))
		case s.Form == Thin:
			stroke(c, s.Style.thin(), path(s, 0))
		case s.Form == Line && len(s.Points) > 1:
			band(s, path(s, 1), path(s, -1))
			points := path(s, 0)
			stroke(c, s.Style.line(), points)
			// A long line gets a few markers, out of step with its neighbours'.
			every := 1
			if len(points) > 16 {
				every = (len(points) + 6) / 7
			}
			for j := i * every / len(m.Series); j < len(points); j += every {
				mark(c, s.Style, points[j])
			}
		case s.Form == Dots && s.Style != Reference:
			m.dots(c, p, s, min(0.7, 0.15*float64(staggered))*((float64(slot)+0.5)/float64(staggered)-0.5))
			slot++
		default:
			m.dots(c, p, s, 0)
		}
	}
}

// stroke and mark draw only what is within the axes.
func stroke(c draw.Canvas, style draw.LineStyle, points []vg.Point) {
	c.StrokeLines(style, c.ClipLinesXY(points)...)
}

func mark(c draw.Canvas, style Style, at vg.Point) {
	if c.Contains(at) {
		style.mark(&c, at)
	}
}

// dots draws markers with bars. On an axis of categories they are shifted by the
// given part of one, and a reference is a stroke across its category.
func (m marks) dots(c draw.Canvas, p *plot.Plot, s Series, shift float64) {
	x, y := p.Transforms(&c)
	for _, pt := range s.Points {
		at := func(along, aside float64) vg.Point {
			switch {
			case m.Y.Categories != nil:
				return vg.Point{X: x(m.X.possible(pt.X + along)), Y: y(pt.Y - aside)}
			case m.X.Categories != nil:
				return vg.Point{X: x(pt.X + aside), Y: y(m.Y.possible(pt.Y + along))}
			}
			return vg.Point{X: x(pt.X), Y: y(m.Y.possible(pt.Y + along))}
		}
		if s.Style == Reference {
			stroke(c, s.Style.line(), []vg.Point{at(0, -0.5), at(0, 0.5)})
		} else if pt.Spread > 0 {
			stroke(c, s.Style.stroke(), []vg.Point{at(-pt.Spread, shift), at(pt.Spread, shift)})
		}
		mark(c, s.Style, at(0, shift))
	}
}

// thresholds writes each label down from the top of its line, on its left if there is room.
func (m marks) thresholds(c draw.Canvas, x func(float64) vg.Length) {
	for _, t := range m.Thresholds {
		style := captionText
		at := vg.Point{X: x(t.X), Y: c.Max.Y}
		if !c.ContainsX(at.X) {
			continue
		}
		c.StrokeLine2(draw.LineStyle{Color: grey(110), Width: 0.6}, at.X, c.Min.Y, at.X, at.Y)
		style.Rotation, style.XAlign = math.Pi/2, text.XRight
		if at.X-c.Min.X > lineHeight {
			at.X -= lineHeight / 2
		} else {
			at.X += lineHeight / 2
		}
		c.FillText(style, at, shorten(style, t.Label, c.Size().Y, cutMiddle))
	}
}

// rules draws faint lines at the ticks of the values, and between categories on Y.
func (m marks) rules(c draw.Canvas, p *plot.Plot) {
	faint := draw.LineStyle{Color: grey(228), Width: 0.5}
	x, y := p.Transforms(&c)
	for _, t := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if m.Y.Categories != nil {
			t.Value += 0.5
		}
		if t.Label != "" {
			c.StrokeLine2(faint, c.Min.X, y(t.Value), c.Max.X, y(t.Value))
		}
	}
	if m.Y.Categories != nil {
		for _, t := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
			c.StrokeLine2(faint, x(t.Value), c.Min.Y, x(t.Value), c.Max.Y)
		}
	}
}
