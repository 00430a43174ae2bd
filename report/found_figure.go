package report

import (
	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/chart"
)

// foundFigure draws targets found against checks made, with a panel for each scenario in
// rounds, or for each point of its sweep.
func (r *Report) foundFigure() chart.Figure {
	c := r.newCanvas(r.title())
	c.say("Bands are ± 2 s.e. A thin line without markers is the scheme of that colour without feedback: its first list, checked from the top.")
	for _, lines := range some(c, groupBy(filter(r.Lines, hasFindings), graphsOf), maxPanels/2) {
		checks := float64(lines[0].found().checks)
		panel := chart.Panel{
			Title:  panelTitle(lines[0].Row.Scenario, filter(lines[0].Row.Point, ofScenario)),
			X:      chart.Axis{Label: "checks made"},
			Y:      chart.Axis{Label: "targets found"},
			Series: []chart.Series{chanceSeries(chart.Line, chart.Point{}, chart.Point{X: checks, Y: checks * lines[0].Chance})},
		}
		for _, l := range some(c, lines, maxSeries) {
			with := c.series(l.Row, schemeSettings(l.Row), chart.Line)
			without := chart.Series{Name: with.Name + ", no feedback", Style: with.Style, Form: chart.Thin}
			with.Points, without.Points = []chart.Point{{}}, []chart.Point{{}}
			for _, f := range l.findings {
				x := float64(f.checks)
				with.Points = append(with.Points, chart.Point{X: x, Y: f.withFeedback.mean, Spread: 2 * orZero(f.withFeedback.se)})
				without.Points = append(without.Points, chart.Point{X: x, Y: f.withoutFeedback.mean})
			}
			panel.Series = append(panel.Series, with, without)
		}
		c.Panels = append(c.Panels, panel)
	}
	return c.Figure
}

// graphsOf is the same for lines that saw the same graphs and seeds.
func graphsOf(l Line) [2]string { return [2]string{l.Row.Scenario, l.Row.Group} }

func ofScenario(s experiments.Setting) bool { return s.OfScenario }

// schemeSettings returns the swept values of a row's scheme.
func schemeSettings(row experiments.Row) []experiments.Setting {
	return filter(row.Point, func(s experiments.Setting) bool { return !s.OfScenario })
}
