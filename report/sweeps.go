package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/chart"
)

// scale is the values that some lines give a swept key. Numbers are sorted, and
// anything else is in the config's order.
type scale struct {
	key     string
	values  []string
	numbers []float64 // nil unless all values are numbers
	index   map[string]int
}

func newScale(lines []Line, key string) scale {
	s := scale{key: key, index: map[string]int{}}
	number := map[string]float64{}
	for _, group := range groupBy(filter(lines, sweeps(key)), func(l Line) string { return sweptValue(l.Row, key) }) {
		value := sweptValue(group[0].Row, key)
		s.values = append(s.values, value)
		if x, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(x) < 1e100 {
			number[value] = x
		}
	}
	numeric := len(number) == len(s.values)
	if numeric {
		slices.SortStableFunc(s.values, func(a, b string) int { return cmp.Compare(number[a], number[b]) })
	}
	for i, value := range s.values {
		s.index[value] = i
		if numeric {
			s.numbers = append(s.numbers, number[value])
		}
	}
	return s
}

func sweeps(key string) func(Line) bool {
	return func(l Line) bool {
		return slices.ContainsFunc(l.Row.Point, func(s experiments.Setting) bool { return s.Key == key })
	}
}

func (s scale) indexOf(l Line) int { return s.index[sweptValue(l.Row, s.key)] }

func (s scale) position(l Line) float64 {
	if s.numbers == nil {
		return float64(s.indexOf(l))
	}
	return s.numbers[s.indexOf(l)]
}

func (s scale) axis() chart.Axis {
	if s.numbers == nil {
		return s.categories()
	}
	return chart.Axis{Label: axisLabel(s.key), Include: s.numbers, MayBeLog: true}
}

func (s scale) categories() chart.Axis {
	axis := chart.Axis{Label: axisLabel(s.key)}
	for _, value := range s.values {
		axis.Categories = append(axis.Categories, shown(value))
	}
	return axis
}

// without returns a point less the given keys.
func without(point []experiments.Setting, keys ...string) []experiments.Setting {
	return filter(point, func(s experiments.Setting) bool { return !slices.Contains(keys, s.Key) })
}

// facet is the lines of one panel of a sweep.
type facet struct {
	title string
	lines []Line
	shown []string // the keys that the axis and the title account for
}

// curves splits the lines into those of each series.
func (f facet) curves() [][]Line {
	return groupBy(f.lines, func(l Line) string { return describe(l.Row.Scheme, without(l.Row.Point, f.shown...)) })
}

// split returns f itself if its curves are few enough, and otherwise a facet for
// each setting of the other swept keys.
func (f facet) split(c *canvas) (facets []facet) {
	if len(f.curves()) <= maxSeries {
		return []facet{f}
	}
	rest := func(l Line) []experiments.Setting { return without(l.Row.Point, f.shown...) }
	swept := filter(f.lines, sweeps(f.shown[0]))
	most := 0
	for _, l := range swept {
		most = max(most, len(rest(l)))
	}
	swept = filter(swept, func(l Line) bool { return len(rest(l)) == most })
	for _, group := range some(c, groupBy(swept, func(l Line) string { return describe("", rest(l)) }), maxPanels) {
		point := rest(group[0])
		part := facet{panelTitle(f.title, point), filter(f.lines, func(l Line) bool { return !conflict(l.Row.Point, point) }), slices.Clone(f.shown)}
		for _, s := range point {
			part.shown = append(part.shown, s.Key)
		}
		facets = append(facets, part)
	}
	return facets
}

// asSwept lets a figure run along a key that is not swept but set, differently,
// in several scenarios or schemes. It returns copies of the lines with the key in
// their points, and without scenario names if the key tells those apart.
func asSwept(lines []Line, key string) []Line {
	lines = slices.Clone(lines)
	setting := func(l Line) string { return l.Row.Settings["scenario."+key] }
	apart := len(groupBy(lines, setting)) == len(groupBy(lines, scenarioOf))
	for i, l := range lines {
		if value := cmp.Or(l.Row.Settings["scheme."+key], setting(l)); value != "" {
			lines[i].Row.Point = append(slices.Clone(l.Row.Point), experiments.Setting{Key: key, Value: value})
		}
		if apart && setting(l) != "" {
			lines[i].Row.Scenario = ""
		}
	}
	return lines
}

// sweepFigure draws a metric against a key, or else both MAP and time, for the figure's panels
// or else for each scenario.
func (r *Report) sweepFigure(f experiments.Figure) chart.Figure {
	key, panels := f.Key, f.Panels
	lines, metric := r.drawnLines(f)
	withMeasure, withTime := f.Metric != "seconds", f.Metric == "" || f.Metric == "seconds"
	drawn := map[string]string{"": r.titleName("") + " and time", "seconds": "Time"}[f.Metric]
	c := r.newCanvas(cmp.Or(f.Title, cmp.Or(drawn, r.titleName(metric))+" against "+axisLabel(key)))
	c.mainLabel = r.mainLabel(metric)
	if !withTime {
		lines = filter(lines, hasOwnMAP)
	}
	var wholes []facet
	add := func(title string, lines []Line) {
		if !slices.Contains(r.keys, key) {
			lines = asSwept(lines, key)
		}
		for _, scenario := range groupBy(lines, scenarioOf) {
			if slices.ContainsFunc(scenario, sweeps(key)) {
				wholes = append(wholes, facet{cmp.Or(title, scenario[0].Row.Scenario), scenario, []string{key}})
			}
		}
	}
	if len(panels) == 0 {
		add("", lines)
	}
	for _, p := range panels {
		add(p.Title, selected(lines, p))
	}
	var facets []facet
	for _, f := range wholes {
		if len(wholes) == 1 && len(panels) == 0 {
			f.title = ""
		}
		facets = append(facets, f.split(c)...)
	}

	limit := maxPanels
	if withTime {
		c.say(ourTimes)
	}
	if withMeasure {
		c.say(errorBars)
	}
	if withTime && withMeasure {
		c.Columns, limit = 2, maxPanels/2
	}
	var shared []float64 // the range of all MAP axes
	for _, f := range some(c, facets, limit) {
		precision, seconds := c.sweepPanels(f)
		for _, s := range precision.Series {
			for _, p := range s.Points {
				shared = append(shared, p.Y-p.Spread, p.Y+p.Spread)
			}
		}
		if withMeasure {
			c.Panels = append(c.Panels, precision)
		}
		if withTime {
			c.Panels = append(c.Panels, seconds)
		}
	}
	for i, p := range c.Panels {
		if p.Y.Share {
			c.Panels[i].Y.Include = shared
		}
	}
	return c.Figure
}

// sweepPanels draws MAP and time. A scheme that the key leaves alone is a level.
func (c *canvas) sweepPanels(f facet) (precision, seconds chart.Panel) {
	x := newScale(f.lines, f.shown[0])
	form := chart.Line
	if x.numbers == nil {
		form = chart.Dots
	}
	precision = chart.Panel{Title: f.title, X: x.axis(), Y: chart.Axis{Label: c.mainLabel, Share: true}}
	if c.mainLabel == labelMAP {
		precision.Series = []chart.Series{c.chanceAlong(x, f.lines, form)}
	}
	seconds = chart.Panel{Title: f.title, X: x.axis(), Y: chart.Axis{Label: "mean seconds", MayBeLog: true}}
	for _, lines := range some(c, f.curves(), 2*maxSeries) {
		slices.SortStableFunc(lines, func(a, b Line) int { return x.indexOf(a) - x.indexOf(b) })
		maps := c.series(lines[0].Row, without(lines[0].Row.Point, f.shown...), form)
		if !sweeps(x.key)(lines[0]) {
			maps.Form = chart.Level
		}
		times := maps
		paper := chart.Series{Name: maps.Name + " (published)", Style: maps.Style, Form: chart.Dots}
		paper.Style.Cross = true
		context := chart.Series{Name: "published, not comparable", Style: contextStyle, Form: chart.Dots}
		for _, l := range lines {
			if hasOwnMAP(l) {
				maps.Points = append(maps.Points, chart.Point{X: x.position(l), Y: l.MAP, Spread: l.estimate().spread()})
			}
			if hasPaperMAP(l) && l.metric == "" && !l.Row.ClockTied {
				theirs := &paper
				if l.Verdict == NotComparable {
					theirs = &context
				}
				theirs.Points = append(theirs.Points, chart.Point{X: x.position(l), Y: l.Row.Paper.MAP})
			}
			if l.Seconds > 0 {
				times.Points = append(times.Points, chart.Point{X: x.position(l), Y: l.Seconds})
			}
			switch l.Reach {
			case NeverReached:
				c.say("No time is drawn where equal precision was never reached.")
			case ReachedAtOnce:
				c.say("Some times to equal precision are upper bounds; see the table.")
			}
		}
		precision.Series = append(precision.Series, filter([]chart.Series{maps, paper, context}, hasPoints)...)
		if hasPoints(times) {
			seconds.Series = append(seconds.Series, times)
		}
	}
	return precision, seconds
}

// chanceAlong returns the chance level at each value of a key.
func (c *canvas) chanceAlong(x scale, lines []Line, form chart.Form) chart.Series {
	same := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
	points := make([]chart.Point, len(x.values))
	for _, l := range filter(lines, sweeps(x.key)) {
		p := &points[x.indexOf(l)]
		if p.Y > 0 && !same(p.Y, l.Chance) {
			c.say("Where the chance level differs between the curves, the highest one is drawn.")
		}
		p.X, p.Y = x.position(l), max(p.Y, l.Chance)
	}
	if !slices.ContainsFunc(points, func(p chart.Point) bool { return !same(p.Y, points[0].Y) }) {
		return chanceSeries(chart.Level, points[0])
	}
	return chanceSeries(form, points...)
}

// heatFigure draws MAP over two keys, for each scheme that depends on both.
func (r *Report) heatFigure(first, second string) chart.Figure {
	c := r.newCanvas(r.titleName("") + " by " + axisLabel(first) + " and " + axisLabel(second))
	c.HeatLabel = c.mainLabel
	lines := filter(r.Lines, func(l Line) bool { return hasOwnMAP(l) && sweeps(first)(l) && sweeps(second)(l) })
	named := len(groupBy(lines, scenarioOf)) > 1
	title := func(l Line) string {
		title := describe(displayName(l.Row), without(l.Row.Point, first, second))
		if named {
			return l.Row.Scenario + ": " + title
		}
		return title
	}
	for _, lines := range some(c, groupBy(lines, func(l Line) [2]string { return [2]string{l.Row.Scheme, title(l)} }), maxPanels) {
		x, y := newScale(lines, first), newScale(lines, second)
		panel := chart.Panel{Title: title(lines[0]) + c.clockMark(lines[0].Row), X: x.categories(), Y: y.categories()}
		for _, l := range lines {
			panel.Heat = append(panel.Heat, chart.Tile{X: x.indexOf(l), Y: y.indexOf(l), Value: l.MAP})
		}
		c.Panels = append(c.Panels, panel)
	}
	return c.Figure
}
