package report

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/chart"
)

// timeFigure draws a metric against the mean time of a replicate, with a panel for each set of graphs.
// A line joins the swept settings of one scheme.
func (r *Report) timeFigure(f experiments.Figure) chart.Figure {
	lines, metric := r.drawnLines(f)
	lines = filter(lines, func(l Line) bool { return hasOwnMAP(l) && l.Seconds > 0 })
	c := r.newCanvas(cmp.Or(f.Title, r.titleName(metric)+" against time"))
	c.mainLabel = r.mainLabel(metric)
	c.say(errorBars)
	c.say(ourTimes)
	if len(f.Panels) == 0 {
		for _, group := range some(c, groupBy(lines, graphsOf), maxPanels) {
			title := group[0].Row.Scenario
			if len(groupBy(lines, scenarioOf)) == 1 {
				title = ""
			}
			c.addTimes(title, group)
		}
	}
	for _, p := range f.Panels {
		for _, group := range some(c, groupBy(selected(lines, p), graphsOf), maxPanels/len(f.Panels)) {
			c.addTimes(cmp.Or(p.Title, p.Scenario), group)
		}
	}
	return c.Figure
}

func (c *canvas) addTimes(title string, lines []Line) {
	panel := chart.Panel{
		Title: panelTitle(title, filter(lines[0].Row.Point, ofScenario)),
		X:     chart.Axis{Label: "mean seconds", MayBeLog: true, Ratios: true},
		Y:     chart.Axis{Label: c.mainLabel, Share: true},
	}
	for _, scheme := range some(c, groupBy(lines, schemeOf), 2*maxSeries) {
		s := c.series(scheme[0].Row, nil, chart.Dots)
		if len(scheme) > 1 {
			s.Form = chart.Line
			c.say("A line joins the settings of a scheme in order of time.")
		}
		for _, l := range scheme {
			s.Points = append(s.Points, chart.Point{X: l.Seconds, Y: l.MAP, Spread: l.estimate().spread()})
		}
		slices.SortStableFunc(s.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		panel.Series = append(panel.Series, s)
	}
	c.Panels = append(c.Panels, panel)
}
