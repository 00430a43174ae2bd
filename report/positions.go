package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/chart"
)

// positionFigure draws precision by list position, with a panel for each given
// one, or else for each scenario. A swept scenario has a panel for each point.
func (r *Report) positionFigure(title string, panels []experiments.Panel) chart.Figure {
	c := r.newCanvas(cmp.Or(title, "Precision by position in the list"))
	lines := filter(r.Lines, hasOwnMAP)
	if len(panels) == 0 {
		// A few points stand for a sweep, but one scenario does not stand for another.
		limit := 2 * maxPanels
		if len(r.keys) > 0 {
			limit = maxPanels / 2
		}
		for _, group := range some(c, groupBy(lines, graphsOf), limit) {
			title := group[0].Row.Scenario
			if len(r.keys) > 0 && len(groupBy(lines, scenarioOf)) == 1 {
				title = "" // leaves the room to the swept values
			}
			r.addPositions(c, title, group)
		}
	}
	for _, p := range panels {
		for _, group := range some(c, groupBy(selected(lines, p), graphsOf), maxPanels/len(panels)) {
			r.addPositions(c, cmp.Or(p.Title, p.Scenario), group)
		}
	}
	return c.Figure
}

// addPositions adds a panel of lines that share their graphs.
func (r *Report) addPositions(c *canvas, title string, lines []Line) {
	// A bin of 400 vertices, over all replicates, has a standard error of about .02.
	const longestDotted, perBin = 40, 400
	binCount := min(max(lines[0].Row.Vertices*lines[0].NMC/perBin, 25), 100)
	panel := chart.Panel{
		Title: panelTitle(title, filter(lines[0].Row.Point, ofScenario)),
		X:     chart.Axis{Label: "position in the list", Include: []float64{1}},
		Y:     chart.Axis{Label: "probability of being in the target", Include: []float64{0, 1}, Share: true},
	}
	// Where targets are few, all that matters is at the top.
	depth := 0
	if targets := lines[0].Chance * float64(lines[0].Row.Vertices); lines[0].Chance < 0.08 && lines[0].Row.Vertices > 200 {
		depth = roundUp(max(50, int(3*targets)))
		binCount = 25
		panel.Y.Include = []float64{0}
		c.say("Where there are few targets, a panel shows only the top of the list, and its vertical scale is its own.")
	}
	schemes := groupBy(lines, schemeOf)
	variants := max(maxSeries/len(schemes), 1)
	if len(lines) <= maxSeries {
		variants = maxSeries
	} else {
		variants = min(variants, chart.Shades) // more would tangle
	}
	c.oneScheme = len(schemes) == 1 && min(variants, len(lines)) > chart.Shades
	var differing []string
	for _, scheme := range schemes {
		for _, l := range withBest(some(c, scheme, variants), scheme) {
			bins := r.precision(l, depth, longestDotted, binCount)
			if len(bins) == 0 {
				continue
			}
			form := chart.Line
			if bins[len(bins)-1].last <= longestDotted {
				form = chart.Dots
			}
			s := c.series(l.Row, schemeSettings(l.Row), form)
			for _, b := range bins {
				s.Points = append(s.Points, chart.Point{X: float64(b.first+b.last) / 2, Y: b.precision})
			}
			if width := bins[0].last; width > 1 {
				panel.X.Label = fmt.Sprintf("position in the list (bins of %d)", width)
			}
			panel.Series = append(panel.Series, s)
			if l.Verdict == Differs {
				differing = appendNew(differing, displayName(l.Row))
			}
		}
	}
	if differing != nil {
		c.say(fmt.Sprintf("In the scenario %s, our result differs from the paper's for %s; see the table.", lines[0].Row.Scenario, strings.Join(differing, " and for ")))
	}
	if len(panel.Series) > 0 {
		panel.Series = slices.Insert(panel.Series, 0, chanceSeries(chart.Level, chart.Point{Y: lines[0].Chance}))
		c.Panels = append(c.Panels, panel)
	}
}

// withBest returns the picked lines, with the one in the middle giving way to the best of
// all unless that is among them.
func withBest(picked, all []Line) []Line {
	best := slices.MaxFunc(all, func(a, b Line) int { return cmp.Compare(a.MAP, b.MAP) })
	if !slices.ContainsFunc(picked, func(l Line) bool { return l.Row.ID == best.Row.ID }) {
		picked = slices.Clone(picked)
		picked[len(picked)/2] = best
	}
	return picked
}
