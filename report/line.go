package report

import (
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
)

// Line is the statistics of one row. A figure that does not exist, such as the
// standard error of one replicate, is NaN.
type Line struct {
	Row experiments.Row
	// Done and Failed count the replicates on which the scheme gave a list and
	// those on which it did not.
	Done, Failed int
	// NMC is the number of replicates behind the figures. It is Done, unless an
	// equal-precision row has replicates that its reference lacks.
	NMC int

	// MAP is the mean of the average precisions, and SE its standard error.
	MAP, SE float64
	// Seconds and Steps are means for one replicate.
	Seconds, Steps float64
	// Chance is the expected MAP of a list in random order.
	Chance float64
	// Measures has the run's further metrics, in order.
	Measures []Measure
	// Reach is set for an equal-precision row that has figures.
	Reach Reach

	// Verdict is set if the row has a paper value. Reason explains one other
	// than Reproduced, if the cause is known.
	Verdict Verdict
	Reason  string
	// Addition marks a scheme that is not the paper's, in a run that has paper
	// values.
	Addition bool

	// metric, unless it is "", is the measure that MAP, SE and scores hold in a line from [Line.in].
	metric string
	// units counts the independent replicates: NMC, or in leave-one-out the sets.
	units    int
	records  []experiments.Record // that succeeded
	scores   []score              // in order of replicate
	findings []finding            // after each round
	standing standing             // in the row's own metric
}

// Missing returns the number of replicates that have no record.
func (l Line) Missing() int { return l.Row.NMC - l.Done - l.Failed }

// estimate returns that of the MAP, or of the metric that takes its place.
func (l Line) estimate() estimate { return estimate{l.NMC, l.units, l.MAP, l.SE} }

// Reach says whether a chain attained the MAP of the row it is matched to.
type Reach string

const (
	// Reached means that the figures are those of the first checkpoint that did.
	Reached Reach = "reached"
	// ReachedAtOnce means that the very first checkpoint did, so time and steps
	// are upper bounds.
	ReachedAtOnce Reach = "reached at first checkpoint"
	// NeverReached means that no checkpoint did. MAP and steps are those at the
	// end of the chain, and there is no time.
	NeverReached Reach = "never reached"
)

// score is what one replicate adds to a line.
type score struct {
	replicate                  int
	ap, seconds, steps, chance float64
	set                        string
}

func newScore(r experiments.Record, at experiments.Checkpoint) score {
	return score{r.Replicate, at.AP, at.Seconds, float64(at.Steps), float64(r.Targets) / float64(r.Listed), r.Set}
}

func succeeded(r experiments.Record) bool { return r.Status == experiments.OK }

func newLine(results *experiments.Results, row experiments.Row) Line {
	l := Line{Row: row}
	records := results.Records(row)
	for _, r := range records {
		if succeeded(r) {
			l.scores = append(l.scores, newScore(r, experiments.Checkpoint{Steps: r.Steps, Seconds: r.Seconds, AP: r.AP}))
		}
	}
	l.records = filter(records, succeeded)
	if row.Vertices == 0 && len(l.records) > 0 {
		l.Row.Vertices = meanVertices(l.records)
	}
	l.findings = findings(row, records)
	l.Done, l.Failed = len(l.scores), len(records)-len(l.scores)
	if row.EqualPrecision != "" {
		l.scores, l.Reach = reach(records, goalsOf(results, row), 0)
	}

	mean := func(of func(score) float64) estimate {
		values := make([]float64, len(l.scores))
		for i, s := range l.scores {
			values[i] = of(s)
		}
		return estimateMean(values)
	}
	l.setScores(l.scores)
	l.Seconds = mean(func(s score) float64 { return s.seconds }).mean
	l.Steps = mean(func(s score) float64 { return s.steps }).mean
	l.Chance = mean(func(s score) float64 { return s.chance }).mean
	if l.Steps == 0 {
		l.Steps = math.NaN()
	}
	if l.Reach == NeverReached {
		l.Seconds = math.NaN()
	}
	return l
}

// meanVertices returns the mean order of generated graphs, rounded.
func meanVertices(records []experiments.Record) int {
	total := 0
	for _, r := range records {
		total += r.Vertices
	}
	return (total + len(records)/2) / len(records)
}

func (l *Line) setScores(scores []score) {
	e := estimateScores(scores)
	l.scores = scores
	l.NMC = e.n
	l.units = e.units
	l.MAP = e.mean
	l.SE = e.se
}

// goalsOf returns, by replicate, the APs that an equal-precision row is to reach.
func goalsOf(results *experiments.Results, row experiments.Row) map[int]float64 {
	goals := map[int]float64{}
	for _, r := range filter(results.Records(experiments.Row{ID: row.EqualPrecision, NMC: row.NMC}), succeeded) {
		goals[r.Replicate] = r.AP
	}
	return goals
}

// reach returns the scores of the chains at the first checkpoint at which their
// mean AP is at least the mean goal plus extra, over the replicates with both.
func reach(chains []experiments.Record, goals map[int]float64, extra float64) ([]score, Reach) {
	chains = filter(chains, func(r experiments.Record) bool {
		_, ok := goals[r.Replicate]
		return ok && succeeded(r) && len(r.Checkpoints) > 0
	})
	if len(chains) == 0 {
		return nil, ""
	}
	const rounding = 1e-12 // lets equal means that were summed differently tie
	scores := make([]score, len(chains))
	for k := 0; !slices.ContainsFunc(chains, func(r experiments.Record) bool { return k == len(r.Checkpoints) }); k++ {
		lead := 0.0
		for i, r := range chains {
			scores[i] = newScore(r, r.Checkpoints[k])
			lead += scores[i].ap - goals[r.Replicate] - extra
		}
		switch reached := lead >= -rounding; {
		case reached && k == 0:
			return scores, ReachedAtOnce
		case reached:
			return scores, Reached
		}
	}
	return scores, NeverReached
}

func exists(figure float64) bool { return !math.IsNaN(figure) }

// sweptValue returns the value of a swept key at a row, or "" if the row does
// not sweep it.
func sweptValue(row experiments.Row, key string) string {
	for _, s := range row.Point {
		if s.Key == key {
			return s.Value
		}
	}
	return ""
}
