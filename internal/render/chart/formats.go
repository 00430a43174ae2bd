package chart

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"maps"
	"slices"
	"strings"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// WriteSVG writes the figure as SVG.
func (f Figure) WriteSVG(w io.Writer) error {
	l := f.layout()
	c := vgsvg.New(l.scale*l.width, l.scale*l.height)
	l.magnify(c)
	c.SetColor(color.White)
	c.Fill(vg.Rectangle{Max: vg.Point{X: l.width, Y: l.height}}.Path())
	texts := &measured{Canvas: c}
	l.draw(texts)
	var b bytes.Buffer
	if _, err := c.WriteTo(&b); err != nil {
		return err
	}
	// Few readers have Liberation Sans. Arial has its widths, and textLength holds
	// any other font to them.
	const family = `style="font-family:Liberation Sans`
	parts := strings.Split(b.String(), family)
	for i, width := range texts.widths {
		parts[i] += fmt.Sprintf(`textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, width)
	}
	_, err := io.WriteString(w, strings.Join(parts, family+",Arial,Helvetica,sans-serif"))
	return err
}

func (l layout) magnify(c vg.Canvas) {
	if l.scale != 1 {
		c.Scale(float64(l.scale), float64(l.scale))
	}
}

// measured notes the width of each text that it draws.
type measured struct {
	vg.Canvas
	widths []vg.Length
}

func (c *measured) FillString(face font.Face, at vg.Point, s string) {
	c.widths = append(c.widths, face.Width(s))
	c.Canvas.FillString(face, at, s)
}

// WritePNG writes the figure as a PNG of 256 colours at 180 dots an inch, or 360 if it has its own width.
func (f Figure) WritePNG(w io.Writer) error {
	l := f.layout()
	dots := 180 * l.scale
	if f.Width > 0 {
		dots *= 2
	}
	c := vgimg.NewWith(vgimg.UseWH(l.width, l.height), vgimg.UseDPI(int(dots+0.5)))
	l.draw(c)
	return png.Encode(w, paletted(c.Image().(*image.RGBA)))
}

// paletted reduces an opaque image to its most common colours. All that it loses
// are rare blends at edges, and the file shrinks to about a third.
func paletted(src *image.RGBA) *image.Paletted {
	// Most pixels repeat their neighbour, so both passes go by runs.
	runs := func(visit func(c color.RGBA, from, to int)) {
		for from, to := 0, 4; from < len(src.Pix); from = to {
			pixel := [4]byte(src.Pix[from:])
			for to < len(src.Pix) && [4]byte(src.Pix[to:]) == pixel {
				to += 4
			}
			visit(color.RGBA{pixel[0], pixel[1], pixel[2], 255}, from/4, to/4)
		}
	}
	counts := map[color.RGBA]int{}
	runs(func(c color.RGBA, from, to int) { counts[c] += to - from })
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B))
	})

	// A blend that is close to a chosen colour would waste a place.
	const common, near = 200, 8
	dst := image.NewPaletted(src.Rect, nil)
	for _, c := range colours {
		if len(dst.Palette) == 256 {
			break
		}
		isGrey := c.R == c.G && c.G == c.B
		if counts[c] >= common && !isGrey || !slices.ContainsFunc(dst.Palette, func(p color.Color) bool { return distance(p.(color.RGBA), c) < near }) {
			dst.Palette = append(dst.Palette, c)
		}
	}
	index := make(map[color.RGBA]uint8, len(colours))
	for _, c := range colours {
		index[c] = uint8(dst.Palette.Index(c))
	}
	runs(func(c color.RGBA, from, to int) {
		for i, entry := from, index[c]; i < to; i++ {
			dst.Pix[i] = entry
		}
	})
	return dst
}

func distance(a, b color.RGBA) uint8 {
	gap := func(x, y uint8) uint8 { return max(x, y) - min(x, y) }
	return max(gap(a.R, b.R), gap(a.G, b.G), gap(a.B, b.B))
}

// WritePDF writes the figure as a PDF of one page.
func (f Figure) WritePDF(w io.Writer) error {
	l := f.layout()
	c := vgpdf.New(l.scale*l.width, l.scale*l.height)
	l.magnify(c)
	l.draw(outlined{c})
	_, err := c.WriteTo(w)
	return err
}

// outlined draws text as paths, since the PDF canvas garbles all but ASCII.
type outlined struct{ vg.Canvas }

// SetColor undoes the multiplication by alpha, which the PDF canvas would not, so that a band would be grey.
func (c outlined) SetColor(ink color.Color) {
	if ink != nil {
		ink = color.RGBA(color.NRGBAModel.Convert(ink).(color.NRGBA))
	}
	c.Canvas.SetColor(ink)
}

func (c outlined) FillString(face font.Face, origin vg.Point, s string) {
	var (
		buf  sfnt.Buffer
		path vg.Path
	)
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(em)
	at := func(p fixed.Point26_6) vg.Point {
		return origin.Add(vg.Point{X: scale * vg.Length(p.X), Y: -scale * vg.Length(p.Y)})
	}
	for _, r := range s {
		// The font is built in and sound; a rune that it lacks gives glyph 0, a box.
		glyph, _ := face.Face.GlyphIndex(&buf, r)
		advance, _ := face.Face.GlyphAdvance(&buf, glyph, em, xfont.HintingNone)
		segments, _ := face.Face.LoadGlyph(&buf, glyph, em, nil)
		var pen vg.Point
		for _, segment := range segments {
			switch p := at(segment.Args[0]); segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(p)
				pen = p
			case sfnt.SegmentOpLineTo:
				path.Line(p)
				pen = p
			default: // TrueType curves are quadratic, and those of PDF cubic
				end := at(segment.Args[1])
				path.CubeTo(pen.Add(p.Scale(2)).Scale(1.0/3), end.Add(p.Scale(2)).Scale(1.0/3), end)
				pen = end
			}
		}
		origin.X += scale * vg.Length(advance)
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}
