// Package chart draws figures of one or more panels, with a shared legend below
// them, as PNG, SVG or PDF.
package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Figure is a grid of panels. Series of the same name share a legend entry, and
// heat maps a colour bar.
type Figure struct {
	Title    string
	Subtitle string
	Caption  string
	Panels   []Panel
	// Columns is the number of panels in a row, or 0 to have it chosen.
	Columns int
	// HeatLabel names what the colours of heat maps stand for.
	HeatLabel string
	// Width and Height are in inches, and FontSize, that of the labels, in points. Each is chosen if it is 0.
	// A height that would leave the panels no room is raised.
	Width, Height, FontSize float64
}

// Panel is one set of axes.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
	// Thresholds are upright lines, each with a label.
	Thresholds []Threshold
	// Heat makes the panel a heat map. Both axes then have categories.
	Heat []Tile
}

// Threshold is a value of X that matters.
type Threshold struct {
	X     float64
	Label string
}

// Form is how a series is drawn.
type Form int

const (
	// Line joins the points, with a band for their spread.
	Line Form = iota
	// Dots leaves the points apart, with bars for their spread. Beside an axis
	// of categories, the series are staggered.
	Dots
	// Level is a line across the panel at the Y of its one point.
	Level
	// Thin is a thin line without markers or a band, to set beside a Line of the same style.
	Thin
)

// Series is a named set of points, in order of X.
type Series struct {
	Name   string
	Style  Style
	Form   Form
	Points []Point
}

// Point is a value ± Spread, which may be 0. The spread is along Y, unless that
// axis has categories.
type Point struct{ X, Y, Spread float64 }

// Lengths are in points, for a figure printed across a page.
const (
	pageWidth  vg.Length = 504
	margin     vg.Length = 8
	gutter     vg.Length = 14
	lineHeight vg.Length = 12
	labelRoom  vg.Length = 14
)

// layout is a figure with its text wrapped and its parts measured.
type layout struct {
	Figure
	title, subtitle, caption []string
	panelTitles              [][]string
	legend                   legend
	bar                      *colourBar // nil without heat maps
	tiles                    draw.Tiles
	panel                    vg.Point // the size of one
	width, height            vg.Length
	// scale takes all these lengths, and those of the fonts, to the page.
	scale vg.Length
}

func (f Figure) layout() layout {
	const narrowest, lowest = 110, 75 // panel
	l := layout{Figure: f, width: pageWidth, bar: newColourBar(f), scale: 1}
	if f.FontSize > 0 {
		l.scale = vg.Length(f.FontSize) / labelText.Font.Size
	}
	columns := f.columns()
	if f.Width > 0 {
		l.width = vg.Length(f.Width) * vg.Inch
	} else if columns > 2 {
		l.width = 1.15 * pageWidth
	}
	l.width /= l.scale
	inner := l.width - 2*margin
	columns = max(1, min(columns, int(inner/(narrowest+gutter))))
	rows := (len(f.Panels) + columns - 1) / columns
	l.panel.X = (inner+gutter)/vg.Length(columns) - gutter
	l.panel.Y = min([]vg.Length{260, 200, 180}[min(columns, 3)-1], 60+0.7*l.panel.X)
	var extra vg.Length // above each panel, for a title of several lines
	for _, p := range f.Panels {
		title := wrap(labelText, p.Title, l.panel.X-labelRoom, ", ")
		l.panelTitles = append(l.panelTitles, title)
		extra = max(extra, vg.Length(len(title)-1)*lineHeight)
		perCategory := 14 + 4*vg.Length(len(p.Series))
		l.panel.Y = max(l.panel.Y, min(50+perCategory*vg.Length(len(p.Y.Categories)), 900))
	}
	top := labelRoom + extra
	if !slices.ContainsFunc(f.Panels, func(p Panel) bool { return p.Title != "" }) {
		top = 0
	}
	l.tiles = draw.Tiles{
		Rows: rows, Cols: columns,
		PadLeft: labelRoom, PadTop: top, PadBottom: labelRoom, PadX: gutter + labelRoom, PadY: gutter/2 + 2*labelRoom + extra,
	}
	l.title = wrap(titleText, f.Title, inner)
	l.subtitle = wrap(subtitleText, f.Subtitle, inner)
	l.caption = wrap(captionText, f.Caption, inner)
	l.legend = newLegend(f.Panels, inner)
	around := 2*margin + l.headHeight() + vg.Length(rows)*(extra+gutter/2) - gutter/2 + l.footHeight()
	if f.Height > 0 {
		l.panel.Y = max(lowest, (vg.Length(f.Height)*vg.Inch/l.scale-around)/vg.Length(rows))
	}
	l.height = around + vg.Length(rows)*l.panel.Y
	return l
}

func (f Figure) columns() int {
	n := len(f.Panels)
	valuesNeedRoom := slices.ContainsFunc(f.Panels, func(p Panel) bool { return p.Heat != nil && len(p.X.Categories) > 8 })
	switch {
	case f.Columns > 0:
		return f.Columns
	case n <= 1 || valuesNeedRoom:
		return 1
	case n == 2 || n == 4 || f.Panels[0].Heat != nil:
		return 2
	}
	return 3
}

func (l layout) headHeight() vg.Length {
	if len(l.title)+len(l.subtitle) == 0 {
		return 0
	}
	return vg.Length(len(l.title)+len(l.subtitle))*(lineHeight+2) + 6
}

func (l layout) footHeight() vg.Length {
	h := 8 + l.legend.height() + vg.Length(len(l.caption))*lineHeight
	if l.bar != nil {
		h += barHeight
	}
	return h
}

func (l layout) draw(canvas vg.Canvas) {
	page := draw.NewCanvas(canvas, l.width, l.height)
	c := draw.Crop(page, margin, -margin, margin, -margin)
	for i, line := range slices.Concat(l.title, l.subtitle) {
		style := titleText
		if i >= len(l.title) {
			style = subtitleText
		}
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y - (vg.Length(i)+0.5)*(lineHeight+2)}, line)
	}

	plots := make([][]*plot.Plot, l.tiles.Rows)
	for i := range plots {
		plots[i] = make([]*plot.Plot, l.tiles.Cols)
	}
	for i, p := range l.Panels {
		plots[i/l.tiles.Cols][i%l.tiles.Cols] = p.plot(l.panel, l.bar)
	}
	for i, row := range plot.Align(plots, l.tiles, draw.Crop(c, 0, 0, l.footHeight(), -l.headHeight())) {
		for j, tile := range row {
			if plots[i][j] != nil {
				plots[i][j].Draw(tile)
				k := i*l.tiles.Cols + j
				l.Panels[k].label(tile, plots[i][j], l.panelTitles[k])
			}
		}
	}

	c.Max.Y = c.Min.Y + l.footHeight() - 8
	l.legend.draw(c)
	if l.bar != nil {
		l.bar.draw(c)
	}
	for i, line := range l.caption {
		c.FillText(captionText, vg.Point{X: c.Center().X, Y: c.Min.Y + (vg.Length(len(l.caption)-i)-0.6)*lineHeight}, line)
	}
}

// plot makes the axes of a panel of the given size.
func (p Panel) plot(size vg.Point, bar *colourBar) *plot.Plot {
	out := plot.New()
	out.BackgroundColor = nil

	var xs, ys []float64
	for _, s := range p.Series {
		for _, pt := range s.Points {
			if p.Y.Categories != nil {
				xs = append(xs, p.X.possible(pt.X-pt.Spread), p.X.possible(pt.X+pt.Spread))
				continue
			}
			ys = append(ys, p.Y.possible(pt.Y-pt.Spread), p.Y.possible(pt.Y+pt.Spread))
			if s.Form != Level {
				xs = append(xs, pt.X)
			}
		}
	}
	for _, t := range p.Thresholds {
		xs = append(xs, t.X)
	}
	p.X.apply(&out.X, xs, size.X-40, true)
	p.Y.apply(&out.Y, ys, size.Y-45, false)
	if p.Heat != nil {
		out.Add(heatMap{p.Heat, bar})
	} else {
		out.Add(marks(p))
	}
	return out
}

// label writes the title and the axis labels around a drawn panel. The plot's own
// are off centre, and throw out its margins on a logarithmic scale.
func (p Panel) label(c draw.Canvas, drawn *plot.Plot, title []string) {
	data := drawn.DataCanvas(c)
	write := func(style text.Style, s string, at vg.Point, room vg.Length) {
		c.FillText(style, at, shorten(style, s, room, cutMiddle))
	}
	upright := labelText
	upright.Rotation = math.Pi / 2
	centre := data.Center().X
	for _, line := range title {
		centre = min(centre, c.Max.X-labelText.Width(line)/2)
	}
	for i, line := range title {
		c.FillText(labelText, vg.Point{X: centre, Y: c.Max.Y + labelRoom/2 + vg.Length(len(title)-1-i)*lineHeight}, line)
	}
	write(labelText, p.X.label(drawn.X), vg.Point{X: data.Center().X, Y: c.Min.Y - labelRoom/2}, data.Size().X+gutter)
	write(upright, p.Y.label(drawn.Y), vg.Point{X: c.Min.X - labelRoom*2/3, Y: data.Center().Y}, data.Size().Y+2*gutter)
}

func grey(level uint8) color.NRGBA { return color.NRGBA{level, level, level, 255} }
