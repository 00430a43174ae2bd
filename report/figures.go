package report

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/chart"
)

// What a figure can hold and stay legible.
const (
	maxPanels = 12
	maxSeries = 8
)

const (
	labelMAP  = "mean average precision"
	someOnly  = "Only some of the results are drawn; the CSV files have all of them."
	errorBars = "Intervals are ± 2 standard errors."
)

// figure is a chart and the name of its files.
type figure struct {
	name string
	chart.Figure
}

// figures returns those that the config asks for, and then those that suit the
// run. One with nothing to show yet is left out.
func (r *Report) figures() []figure {
	var all []figure
	if r.anyLine(hasFindings) {
		all = append(all, figure{"found", r.foundFigure()})
	}
	var hasPositions bool
	var drawn []string // keys
	for _, f := range r.results.Figures {
		if f.Key == "" {
			hasPositions = true
			all = append(all, figure{f.Name, r.positionFigure(f.Title, f.Panels)})
			continue
		}
		if len(f.Panels) == 0 {
			drawn = append(drawn, f.Key)
		}
		all = append(all, figure{f.Name, withMarks(r.sweepFigure(f.Title, f.Key, f.Panels, true), f.Marks)})
	}
	timeIsResult := r.anyLine(func(l Line) bool { return l.Row.EqualPrecision != "" })
	for i, key := range r.keys {
		if !slices.Contains(drawn, key) {
			all = append(all, figure{"sweep-" + key, r.sweepFigure("", key, nil, timeIsResult)})
		}
		for _, other := range r.keys[:i] {
			all = append(all, figure{"heatmap-" + other + "-" + key, r.heatFigure(other, key)})
		}
	}
	if len(r.keys) == 0 || r.matches {
		all = append(all, figure{"map", r.dotFigure()})
	}
	if !hasPositions {
		all = append(all, figure{"precision", r.positionFigure("", nil)})
	}

	taken := map[string]bool{"table": true} // pdflatex would write table.pdf
	for i := range all {
		base := fileName(all[i].name)
		all[i].name = base
		for n := 2; taken[all[i].name]; n++ {
			all[i].name = base + "-" + strconv.Itoa(n)
		}
		taken[all[i].name] = true
		all[i].Title = r.marked(all[i].Title)
		letter(all[i].Panels)
	}
	return filter(all, func(f figure) bool { return len(f.Panels) > 0 })
}

// withMarks draws the marks in each panel that has numbers along its horizontal axis.
func withMarks(f chart.Figure, marks []experiments.Mark) chart.Figure {
	for i, p := range f.Panels {
		for _, m := range marks {
			if p.X.Categories == nil {
				f.Panels[i].Thresholds = append(f.Panels[i].Thresholds, chart.Threshold{X: m.At, Label: m.Label})
			}
		}
	}
	return f
}

// fileName makes of any text a name that is safe on every system, in shells and
// in links.
func fileName(text string) string {
	unaccented := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
	name := strings.Join(strings.FieldsFunc(unaccented, func(r rune) bool { return !fitsFileName(r) }), "-")
	switch {
	case name == "":
		return "figure"
	case windowsDevice.MatchString(name):
		return "figure-" + name
	}
	return name[:min(len(name), 64)]
}

var windowsDevice = regexp.MustCompile(`^(con|prn|aux|nul|(com|lpt)\d)$`)

func fitsFileName(r rune) bool { return r == '_' || 'a' <= r && r <= 'z' || '0' <= r && r <= '9' }

// selected returns the lines that a panel of the config names, in its order.
func selected(lines []Line, p experiments.Panel) []Line {
	lines = filter(lines, func(l Line) bool {
		return l.Row.Scenario == p.Scenario && (len(p.Schemes) == 0 || slices.Contains(p.Schemes, l.Row.Scheme))
	})
	slices.SortStableFunc(lines, func(a, b Line) int {
		return slices.Index(p.Schemes, a.Row.Scheme) - slices.Index(p.Schemes, b.Row.Scheme)
	})
	return lines
}

func scenarioOf(l Line) string { return l.Row.Scenario }
func schemeOf(l Line) string   { return l.Row.Scheme }

// canvas gathers the panels of a figure, and keeps each series in one style.
type canvas struct {
	chart.Figure
	styles   map[string]int      // by label
	variants map[string][]string // the names of each scheme's series
	// oneScheme frees the colours to tell the variants of that scheme apart.
	oneScheme bool
	mainLabel string // see [Report.mainLabel]
}

// newCanvas starts a figure. The title says what it shows, and the subtitle which run it is
// from, so that it can be told from the same figure of another run.
func (r *Report) newCanvas(title string) *canvas {
	c := &canvas{Figure: chart.Figure{Title: title}, styles: r.styles(), variants: map[string][]string{}, mainLabel: r.mainLabel()}
	if title != r.title() {
		c.Subtitle = "Experiment: " + r.title()
	}
	c.oneScheme = len(c.styles) == 1
	if r.anyLine(func(l Line) bool { return l.Failed > 0 }) {
		c.say("Failed replicates are left out.")
	}
	if r.anyLine(func(l Line) bool { return l.Row.Rounds > 1 }) {
		c.say("In a run with rounds, the list is the checked vertices in the order of checking, followed by the rest of the last ranking.")
	}
	return c
}

// series starts the series of a scheme at some settings.
func (c *canvas) series(row experiments.Row, settings []experiments.Setting, form chart.Form) chart.Series {
	name := describe(displayName(row), settings)
	c.variants[row.Scheme] = appendNew(c.variants[row.Scheme], name)
	scheme, variant := c.styles[row.Scheme], slices.Index(c.variants[row.Scheme], name)
	style := chart.Style{Colour: scheme, Pattern: scheme, Variant: variant}
	if c.oneScheme {
		style = chart.Style{Colour: scheme + variant, Pattern: scheme + variant}
	}
	return chart.Series{Name: name + c.clockMark(row), Style: style, Form: form}
}

// clockMark returns the sign of a row that is tied to the clock, and explains it in the caption.
func (c *canvas) clockMark(row experiments.Row) string {
	if !row.ClockTied {
		return ""
	}
	c.say("† This depends on the speed of the machine and of the implementation.")
	return " †"
}

// say adds a sentence to the caption, once.
func (c *canvas) say(sentence string) {
	if !strings.Contains(c.Caption, sentence) {
		c.Caption = strings.TrimSpace(c.Caption + " " + sentence)
	}
}

// some returns at most n items, evenly spaced, and says so if it drops any.
func some[T any](c *canvas, items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	c.say(someOnly)
	if n <= 1 {
		return items[len(items)/2:][:1]
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[(2*i*(len(items)-1)+n-1)/(2*(n-1))]
	}
	return picked
}

func chanceSeries(form chart.Form, points ...chart.Point) chart.Series {
	return chart.Series{Name: "chance", Style: chart.Reference, Form: form, Points: points}
}
