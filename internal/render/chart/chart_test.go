package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

func TestAxes(t *testing.T) {
	for _, test := range []struct {
		values []float64
		want   string
	}{
		{[]float64{0, 0.37, 1}, "0.0 0.2 0.4 0.6 0.8 1.0"},
		{[]float64{1, 2, 3}, "1 2 3"},
		{[]float64{2, 3}, "2 3"},
		{[]float64{1, 25, 50, 75, 100}, "0 20 40 60 80 100"},
		{[]float64{10, 20, 40, 80, 160}, "10 20 50 100 (log scale)"},
		{[]float64{1e3, 1e4, 1e5, 1e6}, "1e3 1e4 1e5 1e6 (log scale)"},
	} {
		axis, out := Axis{MayBeLog: true}, plot.New().X
		axis.apply(&out, test.values, 200, true)
		var labels []string
		for _, tick := range out.Tick.Marker.Ticks(out.Min, out.Max) {
			if tick.Label != "" {
				labels = append(labels, tick.Label)
			}
		}
		if got := strings.Join(labels, " ") + axis.label(out); got != test.want {
			t.Errorf("%v: got %q, want %q", test.values, got, test.want)
		}
	}
}

func TestFormats(t *testing.T) {
	const name = `<a> & style="font-family:Liberation Sans`
	f := Figure{Title: "α\x00", Panels: []Panel{{Series: []Series{
		{Name: name, Points: []Point{{1, 0.2, 0.1}, {2, 0.4, 0.1}}},
		{Name: "level", Style: Style{Colour: 1, Pattern: 1}, Form: Level, Points: []Point{{Y: 0.3}}},
	}}}}
	var svg, raster, pdf bytes.Buffer
	for _, err := range []error{f.WriteSVG(&svg), f.WritePNG(&raster), f.WritePDF(&pdf)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	var parsed struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &parsed); err != nil || !slices.Contains(parsed.Texts, name) {
		t.Errorf("the SVG has the texts %q, and the error %v", parsed.Texts, err)
	}
	img, err := png.Decode(&raster)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range palette[:2] {
		if kept := img.(*image.Paletted).Palette.Convert(c).(color.RGBA); distance(kept, color.RGBA(c)) > 0 {
			t.Errorf("the PNG has %v for %v", kept, c)
		}
	}
	if !bytes.HasPrefix(pdf.Bytes(), []byte("%PDF")) {
		t.Error("the PDF has no header")
	}
}

func TestOnlySymbolsAreRaised(t *testing.T) {
	var svg bytes.Buffer
	var parsed struct {
		Texts []string `xml:"g>text"`
	}
	if err := errors.Join(Figure{Title: "L^EP of x^2", Panels: []Panel{{}}}.WriteSVG(&svg), xml.Unmarshal(svg.Bytes(), &parsed)); err != nil {
		t.Fatal(err)
	}
	if want := []string{"L", "EP", "of x^2"}; !slices.Equal(parsed.Texts[:3], want) {
		t.Errorf("the title is set as %q, want %q", parsed.Texts[:3], want)
	}
}

func TestAnyDataGiveFiniteDrawings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	values := []float64{0, 1, math.Nextafter(1, 2), 1.00001, -3, 0.37, 1e-300, 5e-23, 1e9, 1e99}
	for range 200 {
		s := Series{Form: Form(rng.IntN(3))}
		for range 1 + rng.IntN(4) {
			s.Points = append(s.Points, Point{X: values[rng.IntN(len(values))], Y: values[rng.IntN(len(values))]})
		}
		var svg strings.Builder
		err := Figure{Panels: []Panel{{X: Axis{MayBeLog: true}, Y: Axis{MayBeLog: true}, Series: []Series{s}}, {}}}.WriteSVG(&svg)
		if err != nil || strings.Contains(svg.String(), "NaN") || strings.Contains(svg.String(), "Inf") {
			t.Fatalf("%v gives the error %v, or a coordinate that is not finite", s, err)
		}
	}
}

func TestPanelTitlesAreWrappedAndNeverCut(t *testing.T) {
	settings := []string{"(a) ambiguous vertices = 100,", "share of the seeds = 0.25,", "embedding dimension = 3"}
	path := strings.Repeat("folder/", 20)
	f := Figure{Panels: []Panel{{Title: strings.Join(settings, " ")}, {Title: path}, {}}}
	l := f.layout()
	if !slices.Equal(l.panelTitles[0], settings) || strings.Join(l.panelTitles[1], "") != path {
		t.Errorf("the titles are set as %q", l.panelTitles)
	}
	for _, line := range slices.Concat(l.panelTitles...) {
		if labelText.Width(line) > l.panel.X {
			t.Errorf("%q is wider than its panel", line)
		}
	}
	if short := (Figure{Panels: make([]Panel, 3)}).layout(); l.height < short.height+2*lineHeight {
		t.Errorf("the figure is %v high, and %v without titles", l.height, short.height)
	}
}

func TestShortenedNamesStayDistinct(t *testing.T) {
	const long = "a long stretch that the names share"
	for _, test := range []struct {
		format string
		isCut  bool
	}{
		{"%d " + long, true},
		{long + " %d.csv.gz", true},
		{long + " %d " + long, false},
	} {
		got := shortenAll(tickText, []string{fmt.Sprintf(test.format, 1), fmt.Sprintf(test.format, 2)}, 45)
		if got[0] == got[1] || strings.Contains(got[0], "…") != test.isCut {
			t.Errorf("%q gives %q", test.format, got)
		}
	}
}

func TestAnAxisOfSharesEndsAtOneAndHeedsItsLimits(t *testing.T) {
	series := []Series{{Points: []Point{{X: 1, Y: 0.9, Spread: 5}, {X: 2, Y: 0.5}}}}
	size := vg.Point{X: 200, Y: 200}
	if y := (Panel{Y: Axis{Share: true}, Series: series}).plot(size, nil).Y; y.Max > 1.05 || y.Min < -0.05 {
		t.Errorf("the axis runs from %v to %v", y.Min, y.Max)
	}
	if y := (Panel{Y: Axis{Limits: []float64{0.6, 0.8}}, Series: series}).plot(size, nil).Y; math.Abs(y.Min-0.6)+math.Abs(y.Max-0.8) > 1e-5 {
		t.Errorf("the limited axis runs from %v to %v", y.Min, y.Max)
	}
}

func TestAFigureHasTheSizeThatItAsksFor(t *testing.T) {
	f := Figure{Width: 3.25, Height: 2.5, FontSize: 7, Panels: []Panel{{Series: []Series{{Name: "a", Points: []Point{{X: 1, Y: 2}}}}}}}
	var b bytes.Buffer
	if err := f.WriteSVG(&b); err != nil || !strings.Contains(b.String(), `width="234pt" height="180pt"`) {
		t.Errorf("%v: %.300s", err, &b)
	}
}
