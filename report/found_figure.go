package report

import (
	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/chart"
)

// foundFigure draws targets found against checks made, for each scenario in rounds or each
// point of its sweep. A second panel has the gain from feedback, which can be too small to see in the first.
func (r *Report) foundFigure() chart.Figure {
	c := r.newCanvas("Targets found, with and without feedback")
	c.Columns = 2
	c.say("Without feedback, the first list is checked from the top and never ranked again. The gain is the difference within each replicate.")
	c.say(errorBars)
	for _, lines := range some(c, groupBy(filter(r.Lines, hasFindings), graphsOf), maxPanels/2) {
		title := panelTitle(lines[0].Row.Scenario, filter(lines[0].Row.Point, ofScenario))
		checks := float64(lines[0].found().checks)
		found := chart.Panel{Title: title, X: chart.Axis{Label: "checks made"}, Y: chart.Axis{Label: "targets found"}}
		gain := chart.Panel{Title: title, X: found.X, Y: chart.Axis{Label: "gain from feedback, in targets", Include: []float64{-1, 1}}}
		found.Series = []chart.Series{chanceSeries(chart.Line, chart.Point{}, chart.Point{X: checks, Y: checks * lines[0].Chance})}
		for _, l := range some(c, lines, maxSeries) {
			s := c.series(l.Row, schemeSettings(l.Row), chart.Line)
			thin := chart.Series{Name: s.Name + " without feedback", Style: s.Style, Form: chart.Thin}
			found.Series = append(found.Series,
				byChecks(s, l, func(f finding) estimate { return f.withFeedback }),
				byChecks(thin, l, func(f finding) estimate { return estimate{mean: f.withoutFeedback.mean} }))
			gain.Series = append(gain.Series, byChecks(s, l, func(f finding) estimate { return f.gain }))
		}
		c.Panels = append(c.Panels, found, gain)
	}
	return c.Figure
}

// byChecks gives a series a point at the origin, and one for the end of each round.
func byChecks(s chart.Series, l Line, of func(finding) estimate) chart.Series {
	s.Points = []chart.Point{{}}
	for _, f := range l.findings {
		s.Points = append(s.Points, chart.Point{X: float64(f.checks), Y: of(f).mean, Spread: of(f).spread()})
	}
	return s
}

// graphsOf is the same for lines that saw the same graphs and seeds.
func graphsOf(l Line) [2]string { return [2]string{l.Row.Scenario, l.Row.Group} }

func ofScenario(s experiments.Setting) bool { return s.OfScenario }

// schemeSettings returns the swept values of a row's scheme.
func schemeSettings(row experiments.Row) []experiments.Setting {
	return filter(row.Point, func(s experiments.Setting) bool { return !s.OfScenario })
}
