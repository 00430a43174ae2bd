package report

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/render/chart"
)

// dotFigure draws the leading measure of each scheme by scenario, if there are enough rows for
// that to say more than the table.
func (r *Report) dotFigure() chart.Figure {
	const leastRows, maxScenarios = 6, 30
	if printed := filter(r.Lines, func(l Line) bool { return hasPaperMAP(l) && hasOwnMAP(l) }); len(printed) > 1 && len(r.leading) == 1 {
		c := r.newCanvas("Our MAP beside the paper's")
		return c.besidePaper(some(c, printed, maxScenarios))
	}
	c := r.newCanvas("The schemes compared, by scenario")
	if len(r.Lines) < leastRows {
		return c.Figure
	}
	scenarios := some(c, groupBy(filter(r.leads, func(l Line) bool { return hasOwnMAP(l) && len(l.Row.Point) == 0 }), scenarioOf), maxScenarios)
	if len(scenarios) < 2 {
		return c.Figure
	}
	c.say(errorBars)
	panel := chart.Panel{X: chart.Axis{Label: labelMAP, Share: true}, Y: chart.Axis{Label: "scenario", Categories: make([]string, len(scenarios))}}
	if len(r.leading) > 1 {
		panel.X.Label = "the measure named beside each scenario"
	} else if r.leading[0] != "" {
		panel.X.Label = metricName(r.leading[0])
	}
	chance := chanceSeries(chart.Dots)
	height := map[string]float64{}
	paper := chart.Series{Name: "published", Style: paperStyle, Form: chart.Dots}
	for i, lines := range scenarios {
		y, first := len(scenarios)-1-i, lines[0] // the first on top
		panel.Y.Categories[y], height[first.Row.Scenario] = first.Row.Scenario, float64(y)
		if len(r.leading) > 1 {
			panel.Y.Categories[y] += ": " + metricName(first.metric)
		}
		if first.metric == "" {
			chance.Points = append(chance.Points, chart.Point{X: first.Chance, Y: float64(y)})
		}
		if best, ok := bestPublished(lines); ok && (len(r.leading) > 1 || first.metric != "") {
			paper.Points = append(paper.Points, chart.Point{X: published(best.Row.Paper).value, Y: float64(y), Spread: 2 * best.Row.Paper.SE})
			if best.Verdict == NotComparable {
				c.say("Published values come from other methods or settings; see the footnotes of the table.")
			}
		}
	}
	panel.Series = filter([]chart.Series{chance, paper}, hasPoints)
	for _, lines := range groupBy(slices.Concat(scenarios...), schemeOf) {
		s := c.series(lines[0].Row, nil, chart.Dots)
		for _, l := range lines {
			s.Points = append(s.Points, chart.Point{X: l.MAP, Y: height[l.Row.Scenario], Spread: l.estimate().spread()})
		}
		panel.Series = append(panel.Series, s)
	}
	c.Panels = []chart.Panel{panel}
	return c.Figure
}

func hasPoints(s chart.Series) bool { return len(s.Points) > 0 }

func hasPaperMAP(l Line) bool { return l.Row.Paper != nil && l.Row.Paper.MAP > 0 }

// A published value is a black cross, or a grey one if it is not comparable.
var (
	paperStyle   = chart.Style{Colour: 4, Cross: true}
	contextStyle = chart.Style{Colour: 4, Variant: 2, Cross: true}
)

// besidePaper draws the MAP of each line beside the published one.
func (c *canvas) besidePaper(lines []Line) chart.Figure {
	c.say("Our bars are 95% confidence intervals, and the paper's are 2 standard errors.")
	panel := chart.Panel{X: chart.Axis{Label: labelMAP, Share: true}, Y: chart.Axis{Categories: make([]string, len(lines))}}
	paper := chart.Series{Name: "the paper", Style: paperStyle, Form: chart.Dots}
	context := chart.Series{Name: "the paper, not comparable", Style: contextStyle, Form: chart.Dots}
	ours := chart.Series{Name: "ours", Style: chart.Style{Colour: 5, Pattern: 7}, Form: chart.Dots}
	for i, l := range lines {
		y := len(lines) - 1 - i // the first on top
		panel.Y.Categories[y] = displayName(l.Row) + c.clockMark(l.Row)
		if len(groupBy(lines, scenarioOf)) > 1 {
			panel.Y.Categories[y] = l.Row.Scenario + ": " + panel.Y.Categories[y]
		}
		ours.Points = append(ours.Points, chart.Point{X: l.MAP, Y: float64(y), Spread: l.estimate().spread()})
		theirs := &paper
		if l.Verdict == NotComparable {
			theirs = &context
			c.say("The table says why a value of the paper is not comparable.")
		}
		theirs.Points = append(theirs.Points, chart.Point{X: l.Row.Paper.MAP, Y: float64(y), Spread: 2 * l.Row.Paper.SE})
	}
	panel.Series = filter([]chart.Series{ours, paper, context}, hasPoints)
	c.Panels = []chart.Panel{panel}
	return c.Figure
}
