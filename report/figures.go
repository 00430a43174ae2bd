package report

import (
	"cmp"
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
	someOnly  = "Only some of the results are drawn; the table has all of them."
	ourTimes  = "All times are those of this implementation, on the machine that made the run."
	errorBars = "Bands and bars are 95% confidence intervals."
)

// figure is a chart and the name of its files.
type figure struct {
	name string
	chart.Figure
	title, notes string // if the chart leaves them out
}

// figures returns those that the config asks for, and then those that suit the
// run. One with nothing to show yet is left out.
func (r *Report) figures() []figure {
	var all []figure
	add := func(name string, f chart.Figure) { all = append(all, figure{name: name, Figure: f}) }
	if r.anyLine(hasFindings) {
		add("found", r.foundFigure())
	}
	var hasPositions, hasTimes bool
	var drawn []string // keys
	for _, f := range r.results.Figures {
		switch {
		case f.Against != "":
			hasTimes = true
			all = append(all, styled(r.timeFigure(f), f))
		case f.Key == "":
			hasPositions = true
			all = append(all, styled(r.positionFigure(f.Title, f.Panels), f))
		default:
			if len(f.Panels) == 0 {
				drawn = append(drawn, f.Key)
			}
			all = append(all, styled(r.sweepFigure(f), f))
		}
	}
	metric := "map"
	if r.anyLine(func(l Line) bool { return l.Row.EqualPrecision != "" }) { // the time is then a result
		metric = ""
	}
	for i, key := range r.keys {
		if !slices.Contains(drawn, key) {
			add("sweep-"+key, r.sweepFigure(experiments.Figure{Key: key, Metric: metric}))
		}
		for _, other := range r.keys[:i] {
			add("heatmap-"+other+"-"+key, r.heatFigure(other, key))
		}
	}
	if len(r.keys) == 0 || r.matches {
		add("map", r.dotFigure())
	}
	if !hasPositions {
		add("precision", r.positionFigure("", nil))
	}
	if groups := len(groupBy(r.Lines, graphsOf)); !hasTimes && groups <= maxPanels/2 && groups < len(r.Lines) && len(r.leading) == 1 {
		add("time", r.timeFigure(experiments.Figure{Metric: r.leading[0]}))
	}

	taken := map[string]bool{"table": true} // pdflatex would write table.pdf
	for i := range all {
		base := fileName(all[i].name)
		all[i].name = base
		for n := 2; taken[all[i].name]; n++ {
			all[i].name = base + "-" + strconv.Itoa(n)
		}
		taken[all[i].name] = true
		all[i].Title = strings.TrimSpace(r.marked(all[i].Title))
		letter(all[i].Panels)
	}
	return filter(all, func(f figure) bool { return len(f.Panels) > 0 })
}

// styled gives a chart the looks that the config asks for. Its marks go in each panel that has
// numbers along its horizontal axis.
func styled(c chart.Figure, f experiments.Figure) figure {
	c.Subtitle = ""
	c.Width = f.Width
	c.Height = f.Height
	c.FontSize = f.FontSize
	for i := range c.Panels {
		p := &c.Panels[i]
		for _, m := range f.Marks {
			if p.X.Categories == nil {
				p.Thresholds = append(p.Thresholds, chart.Threshold{X: m.At, Label: m.Label})
			}
		}
		p.X.Label = cmp.Or(f.XLabel, p.X.Label)
		p.X.Verbatim = f.XLabel != ""
		p.X.Limits = f.XLimits
		if p.Y.Share || f.Metric != "" {
			p.Y.Label = cmp.Or(f.YLabel, p.Y.Label)
			p.Y.Verbatim = f.YLabel != ""
			p.Y.Limits = f.YLimits
		}
	}
	styled := figure{name: f.Name, Figure: c}
	if f.NoTitle {
		styled.title = c.Title
		styled.notes = c.Caption
		styled.Title = ""
		styled.Caption = ""
	}
	return styled
}

// drawnLines returns the lines that have a result, in the metric of a figure, and that metric with "" for MAP.
func (r *Report) drawnLines(f experiments.Figure) (lines []Line, metric string) {
	if f.Metric != "map" && f.Metric != "seconds" {
		metric = f.Metric
	}
	for _, l := range r.Lines {
		l = l.in(metric)
		if l.NMC > 0 {
			lines = append(lines, l)
		}
	}
	return lines, metric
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
	styles   map[string]chart.Style // by label
	variants map[string][]string    // the names of each scheme's series
	// oneScheme frees the colours to tell the variants of that scheme apart.
	oneScheme bool
	mainLabel string // see [Report.mainLabel]
}

// newCanvas starts a figure. The title says what it shows, and the subtitle which run it is
// from, so that it can be told from the same figure of another run.
func (r *Report) newCanvas(title string) *canvas {
	c := &canvas{Figure: chart.Figure{Title: title}, styles: r.styles(), variants: map[string][]string{}, mainLabel: r.mainLabel("")}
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
	style := c.styles[row.Scheme]
	variant := slices.Index(c.variants[row.Scheme], name)
	if c.oneScheme {
		style.Colour, style.Pattern = style.Colour+variant, style.Pattern+variant
	} else {
		style.Variant = variant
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
