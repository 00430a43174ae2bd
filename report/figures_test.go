package report

import (
	"strconv"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/chart"
)

func figuresOf(r *run) (names []string, byName map[string]chart.Figure) {
	byName = map[string]chart.Figure{}
	for _, f := range New(r.results()).figures() {
		names, byName[f.name] = append(names, f.name), f.Figure
	}
	return names, byName
}

func TestSweepFigures(t *testing.T) {
	var r run
	r.add("level", 0.3, 0.5)
	for i, dim := range []string{"10", "2"} {
		r.add("a", 0.5, 0.7).Point = point("dim", dim, "rank", "posterior")
		r.add("a", 0.1*float64(i)).Point = point("dim", dim, "rank", "density")
	}
	names, figures := figuresOf(&r)
	expect(t, "figures", names, []string{"sweep-dim", "sweep-rank", "heatmap-dim-rank", "precision", "time"})
	expect(t, "series", figures["sweep-dim"].Panels[0].Series, []chart.Series{
		{Name: "chance", Style: chart.Reference, Form: chart.Level, Points: []chart.Point{{X: 2, Y: 0.4}}},
		{Name: "level", Style: chart.Style{Colour: 11}, Form: chart.Level, Points: []chart.Point{{X: 2, Y: 0.4, Spread: 0.1 * t1}}},
		{Name: "a, rank = posterior", Style: chart.Style{Colour: 14, Pattern: 1}, Points: []chart.Point{{X: 2, Y: 0.6, Spread: 0.1 * t1}, {X: 10, Y: 0.6, Spread: 0.1 * t1}}},
		{Name: "a, rank = density", Style: chart.Style{Colour: 14, Pattern: 1, Variant: 1}, Points: []chart.Point{{X: 2, Y: 0.1}, {X: 10}}},
	})
	expect(t, "categories", figures["sweep-rank"].Panels[0].X.Categories, []string{"posterior", "density"})
	heat := figures["heatmap-dim-rank"].Panels[0]
	expect(t, "columns", heat.X.Categories, []string{"2", "10"})
	expect(t, "tiles", heat.Heat, []chart.Tile{{X: 1, Value: 0.6}, {X: 1, Y: 1}, {Value: 0.6}, {Y: 1, Value: 0.1}})
}

func TestLargeSweepsStayLegible(t *testing.T) {
	var r run
	for i := range 900 {
		for _, scheme := range []string{"a", "b"} {
			row := r.add(scheme, 0.5, 0.6)
			row.Point, row.Group = point("alpha", strconv.Itoa(i/30), "dim", strconv.Itoa(i%30)), strconv.Itoa(i/30)
		}
	}
	_, figures := figuresOf(&r)
	for name, f := range figures {
		if len(f.Panels) > maxPanels || len(f.Panels[0].Series) > maxSeries+1 || f.HeatLabel == "" && !strings.Contains(f.Caption, someOnly) {
			t.Errorf("%s has %d panels of %d series, and the caption %q", name, len(f.Panels), len(f.Panels[0].Series), f.Caption)
		}
	}
	report := New(r.results())
	differences, complete := report.differences()
	expect(t, "pairs and rows shown", []int{len(differences), len(report.differenceTable(differences, complete).Rows)}, []int{900 + 2*30*(30*29/2), 1})
}

func TestFigureAlongAKeyThatScenariosSet(t *testing.T) {
	r := run{Manifest: experiments.Manifest{Figures: []experiments.Figure{{Name: "size", Key: "n"}}}}
	for _, n := range []string{"100", "10"} {
		row := r.add("a", 0.5)
		row.Scenario, row.Settings = "of "+n, map[string]string{"scenario.n": n}
	}
	_, figures := figuresOf(&r)
	expect(t, "times", figures["size"].Panels[1].Series[0].Points, []chart.Point{{X: 10, Y: 1}, {X: 100, Y: 1}})
}

func TestFigureNamesAreSafeAndDistinct(t *testing.T) {
	var r run
	r.add("a", 0.5)
	for _, name := range []string{"../../Étude 1.png", "etude/1/PNG", "-rf $(x)", "日本", "CON", "table", strings.Repeat("x", 300)} {
		r.Figures = append(r.Figures, experiments.Figure{Name: name, Panels: []experiments.Panel{{Scenario: "s"}}})
	}
	names, _ := figuresOf(&r)
	expect(t, "names", names, []string{"etude-1-png", "etude-1-png-2", "rf-x", "figure", "figure-con", "table-2", strings.Repeat("x", 64)})
}

func TestAFigureSaysWhatItShowsAndWhichRunItIsFrom(t *testing.T) {
	r := run{Manifest: experiments.Manifest{Title: "Run", Figures: []experiments.Figure{{Name: "own", Title: "Own", Key: "dim"}}}}
	r.add("a", 0.5).Point = point("dim", "2")
	_, figures := figuresOf(&r)
	for name, want := range map[string][]string{"own": {"Own", ""}, "precision": {"Precision by position in the list", "Experiment: Run"}} {
		expect(t, name, []string{figures[name].Title, figures[name].Subtitle}, want)
	}
}

func TestAFigureTakesItsOwnSettings(t *testing.T) {
	r := run{Manifest: experiments.Manifest{Figures: []experiments.Figure{
		{Name: "own", Key: "dim", Metric: "precision_at_1", Width: 3.3, FontSize: 8, XLabel: "d", YLimits: []float64{0, 1}, NoTitle: true},
		{Name: "cost", Against: "time"},
	}}}
	r.add("a", 0.5, 0.7).Point = point("dim", "2")
	r.add("a", 0.1).Point = point("dim", "3")
	_, figures := figuresOf(&r)
	f := figures["own"]
	expect(t, "looks", []any{f.Title + f.Subtitle + f.Caption, f.Width, f.FontSize, len(f.Panels), f.Panels[0].X.Label}, []any{"", 3.3, 8.0, 1, "d"})
	expect(t, "axis", []any{f.Panels[0].Y.Label, f.Panels[0].Y.Limits}, []any{"precision at 1", []float64{0, 1}})
	expect(t, "measure", f.Panels[0].Series[0].Points, []chart.Point{{X: 2, Y: 1}, {X: 3, Y: 1}})
	expect(t, "against time", figures["cost"].Panels[0].Series[0].Points, []chart.Point{{X: 1, Y: 0.1}, {X: 1.5, Y: 0.6, Spread: 0.1 * t1}})
}

func TestASchemeKeepsItsColourAcrossRuns(t *testing.T) {
	colours := func(labels ...string) []int {
		var r run
		for _, label := range labels {
			r.add(label, 0.5)
		}
		styles := New(r.results()).styles()
		return []int{styles["mine"].Colour, styles["auto"].Colour}
	}
	expect(t, "colours", colours("mine", "auto"), colours("auto", "other", "extended-spectral", "third", "mine"))
}

func TestPlotsSetApartPaperValuesThatAreNotComparable(t *testing.T) {
	var r run
	r.add("a", 0.5, 0.5).Paper = &experiments.PaperValue{MAP: 0.6}
	timed := r.add("b", 0.9, 0.9)
	timed.Paper, timed.ClockTied = &experiments.PaperValue{MAP: 0.7}, true
	_, figures := figuresOf(&r)
	panel := figures["map"].Panels[0]
	expect(t, "rows", panel.Y.Categories, []string{"b †", "a"})
	expect(t, "the paper's values", panel.Series[1:], []chart.Series{
		{Name: "the paper", Style: paperStyle, Form: chart.Dots, Points: []chart.Point{{X: 0.6, Y: 1}}},
		{Name: "the paper, not comparable", Style: contextStyle, Form: chart.Dots, Points: []chart.Point{{X: 0.7}}},
	})

	r = run{}
	for i, dim := range []string{"2", "3"} {
		row := r.add("a", 0.5, 0.5)
		row.Point, row.Paper = point("dim", dim), &experiments.PaperValue{MAP: 0.6, Context: i == 0}
	}
	_, figures = figuresOf(&r)
	expect(t, "those in a sweep", figures["sweep-dim"].Panels[0].Series[3], chart.Series{
		Name: "published, not comparable", Style: contextStyle, Form: chart.Dots, Points: []chart.Point{{X: 2, Y: 0.6}},
	})
}

func TestACurveThatDiffersFromThePapersIsNamed(t *testing.T) {
	var r run
	for scheme, published := range map[string]float64{"near": 0.5, "far": 0.9} {
		r.add(scheme, 0.49, 0.51, 0.49, 0.51).Paper = &experiments.PaperValue{MAP: published}
	}
	_, figures := figuresOf(&r)
	expect(t, "caption", figures["precision"].Caption, "In the scenario s, our result differs from the paper's for far; see the table.")
}

func TestEachOfManyScenariosHasAPanel(t *testing.T) {
	var r run
	for i := range maxPanels + 2 {
		r.add("a", 0.5).Scenario = strconv.Itoa(i)
	}
	_, figures := figuresOf(&r)
	expect(t, "panels", len(figures["precision"].Panels), maxPanels+2)
}
