package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
)

// addFolds adds a row with a fold for each letter, which names its set. The hidden vertex comes
// second of three if the letter is a capital and else last, so MAP is always 0.
func (r *run) addFolds(scheme, folds string) *experiments.Row {
	row := r.add(scheme, make([]float64, len(folds))...)
	row.Metric = "recall_at_2"
	for i, letter := range folds {
		record := &r.records[len(r.records)-len(folds)+i]
		record.Set, record.Listed, record.Targets, record.Hits = strings.ToLower(string(letter)), 3, 1, []byte{0b100}
		if letter < 'a' {
			record.Hits = []byte{0b010}
		}
	}
	return row
}

func TestTheStandardErrorOfFoldsIsOverTheSets(t *testing.T) {
	for folds, want := range map[string]float64{
		"AAAbbbCCCddd": math.Sqrt(1.0 / 12), // that of the four values 1, 0, 1, 0
		"AaBb":         math.Sqrt(1.0 / 12), // the sets agree, so it is that of independent folds
		"AaAa":         nan,
	} {
		r := new(run)
		r.addFolds("x", folds)
		r.addFolds("y", strings.ToLower(folds))
		report := New(r.results())
		differences, _ := report.differences()
		m, d := report.Lines[0].Measures[0], differences[0]
		if got := []float64{m.SE, d.se}; m.Mean != 0.5 || d.mean != 0.5 ||
			slices.ContainsFunc(got, func(se float64) bool { return exists(se) != exists(want) || math.Abs(se-want) > 1e-12 }) {
			t.Errorf("%s: %+v and the difference %+v, want 0.5 with the error %v", folds, m, d.estimate, want)
		}
	}
}

func TestGatesAndVerdictsTakeAnyMetric(t *testing.T) {
	const found = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	for value, want := range map[float64]Verdict{1: Reproduced, 0.3: Differs} {
		r := new(run)
		row := r.addFolds("x", found)
		row.Paper = &experiments.PaperValue{Metric: "recall_at_2", Value: value}
		row.Expect = &experiments.Band{Metric: "recall_at_2", Value: value}
		expect(t, "the verdict", New(r.results()).Lines[0].Verdict, want)
		expect(t, "the band holds", Check(r.results()).Passed(), want == Reproduced)
	}
	now, old := new(run), new(run)
	now.addFolds("x", strings.ToLower(found))
	old.addFolds("x", found)
	if got := offences(Compare(now.results(), old.results())); len(got) != 1 || !strings.Contains(got[0], "recall at 2 0.0000, expected 1.0000") {
		t.Errorf("a loss of recall at the same MAP gave %q", got)
	}
}

func TestEachScenarioIsShownInItsOwnMeasure(t *testing.T) {
	r := new(run)
	r.add("x", 0.25)
	r.add("y", 0.5)
	for _, scheme := range [][2]string{{"x", "AB"}, {"y", "ab"}} {
		row := r.addFolds(scheme[0], scheme[1])
		row.Scenario, row.Group = "genes", "genes"
		row.Paper = &experiments.PaperValue{Metric: "recall_at_2", Value: 0.43, Context: true}
	}
	got := strings.Join(strings.Fields(printed(t, r)), " ")
	for _, want := range []string{"s MAP 1 .250 .500 y –", "genes recall at 2 2 * 1.000 .000 x .43"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
}
