package chart

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	sampleWidth  vg.Length = 26
	legendHeight           = lineHeight + 1 // of an entry
)

// legend is columns of series, the references last.
type legend [][]Series

// newLegend uses as few rows as fit the width.
func newLegend(panels []Panel, width vg.Length) legend {
	var entries, references []Series
	for _, p := range panels {
		for _, s := range p.Series {
			list := &entries
			if s.Style == Reference {
				list = &references
			}
			if i := slices.IndexFunc(*list, func(e Series) bool { return e.Name == s.Name }); i < 0 {
				*list = append(*list, s)
			} else if (*list)[i].Form != s.Form {
				(*list)[i].Form = Line // shows both dashes and marker
			}
		}
	}
	entries = append(entries, references...)
	names := make([]string, len(entries))
	for i, s := range entries {
		names[i] = s.Name
	}
	for i, name := range shortenAll(labelText, names, width-2*sampleWidth) {
		entries[i].Name = name
	}
	for rows := 1; ; rows++ {
		if l := legend(slices.Collect(slices.Chunk(entries, rows))); len(l) <= 1 || l.width() <= width {
			return l
		}
	}
}

func columnWidth(column []Series) (width vg.Length) {
	for _, s := range column {
		width = max(width, sampleWidth+labelText.Width(s.Name)+gutter)
	}
	return width
}

func (l legend) width() vg.Length {
	width := -gutter
	for _, column := range l {
		width += columnWidth(column)
	}
	return width
}

func (l legend) height() vg.Length {
	if len(l) == 0 {
		return 0
	}
	return vg.Length(len(l[0])) * legendHeight
}

// draw puts the legend at the top of c.
func (l legend) draw(c draw.Canvas) {
	style := labelText
	style.XAlign = text.XLeft
	x := c.Center().X - l.width()/2
	for _, column := range l {
		for i, s := range column {
			y := c.Max.Y - (vg.Length(i)+0.4)*legendHeight
			if s.Form == Thin {
				c.StrokeLine2(s.Style.thin(), x, y, x+sampleWidth-4, y)
			} else if s.Form != Dots || s.Style == Reference {
				c.StrokeLine2(s.Style.line(), x, y, x+sampleWidth-4, y)
			}
			if s.Form == Line || s.Form == Dots {
				s.Style.mark(&c, vg.Point{X: x + sampleWidth/2 - 2, Y: y})
			}
			c.FillText(style, vg.Point{X: x + sampleWidth, Y: y + 1}, s.Name)
		}
		x += columnWidth(column)
	}
}
