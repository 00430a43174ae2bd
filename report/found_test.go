package report

import (
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/render/chart"
)

func TestTargetsFoundAreCountedByRoundUntilTheListEnds(t *testing.T) {
	var r run
	row := r.add("a", 0.5, 0.5, fails)
	row.Rounds, row.RoundSize = 9, 2
	r.add("without rounds", 0.5)
	// By the ends of the rounds, the first finds 1, 2, 2 against 1, 1, 2, and the second 1, 2, 2 against 1, 2, 2.
	r.records[0].FirstHits, r.records[1].FirstHits = []byte{0b10001}, []byte{0b01001}
	report := New(r.results())

	var csv strings.Builder
	if err := report.writeFound(&csv); err != nil {
		t.Fatal(err)
	}
	expect(t, "found.csv", csv.String(), `scenario,scheme,nmc,round,checks,found,found_se,found_without_feedback,found_without_feedback_se,gain,gain_se,partial
s,a,2,1,2,1.0000,0.0000,1.0000,0.0000,0.0000,0.0000,false
s,a,2,2,4,2.0000,0.0000,1.5000,0.5000,0.5000,0.5000,false
s,a,2,3,5,2.0000,0.0000,2.0000,0.0000,0.0000,0.0000,false
`)
	var ends []chart.Point
	for _, panel := range report.foundFigure().Panels {
		for _, s := range panel.Series {
			ends = append(ends, s.Points[min(2, len(s.Points)-1)])
		}
	}
	expect(t, "chance, found, without feedback and gain", ends, []chart.Point{{X: 5, Y: 2}, {X: 4, Y: 2}, {X: 4, Y: 1.5}, {X: 4, Y: 0.5, Spread: 0.5 * t1}})
}

func TestTheTerminalSetsACommandAgainstTheBestOtherScheme(t *testing.T) {
	var r run
	r.add("worse", 0.1, 0.2)
	r.add("best", 0.5, 0.8)
	if text := printed(t, &r); strings.Contains(text, "versus") {
		t.Errorf("without a command:\n%s", text)
	}
	r.add("mine", 0.4, 0.5).Method = "command"
	// The differences are −0.1 and −0.3.
	if text := strings.Join(strings.Fields(printed(t, &r)), " "); !strings.Contains(text, "s mine best 2 −0.2000 ± 1.2706") {
		t.Errorf("got %s", text)
	}
}
