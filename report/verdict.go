package report

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/schemes"
)

// Verdict says how a MAP stands to the published one. The difference that is allowed is
//
//	rounding + tolerance + √(margin² + (3·paper se)²)
//
// with the margin of [Check], and half a unit of the paper's last digit for the rounding. If the paper
// gives only its number of replicates, its standard error is worked out from our standard deviation.
type Verdict string

const (
	// Reproduced means that the two differ by no more than rounding and chance
	// explain, in a run large enough to have shown a difference.
	Reproduced Verdict = "reproduced"
	// Differs means that they differ by more.
	Differs Verdict = "differs"
	// Inconclusive means that no difference shows, but that the run is too small
	// or too scattered to have shown one.
	Inconclusive Verdict = "too few replicates"
	// NotComparable means that they measure different things.
	NotComparable Verdict = "not comparable"
)

// A run can vouch for a published MAP if its own margin of error is at most
// paperMargins times the paper's, or else at most fineMargin, one unit of the
// two decimals in which MAP is usually given.
const (
	paperMargins = 2
	fineMargin   = 0.01
)

const whatReproducedMeans = "A value is reproduced if its difference from the paper's is within the paper's rounding, " +
	"plus about three standard errors of that difference, plus any tolerance in the config."

func isJudged(l Line) bool { return l.Verdict != "" && l.Verdict != NotComparable }

// verdictNotes returns the footnotes of a line's verdict.
func (l Line) verdictNotes() []string {
	if paper := l.Row.Paper; paper != nil && paper.Inferred != "" {
		return []string{l.Reason, "This comparison rests on an inferred " + paper.Inferred + "."}
	}
	return []string{l.Reason}
}

// inPaper reports whether the named scheme is one that Yoder et al. compare.
func inPaper(method string) bool {
	scheme, err := schemes.New(method)
	return err == nil && schemes.TraitsOf(scheme).InPaper
}

func judge(l Line) (v Verdict, reason string) {
	paper := l.Row.Paper
	value := published(paper).value
	switch {
	case paper == nil:
		return "", ""
	case paper.Context || l.Row.ClockTied:
		return NotComparable, paper.Reason
	case value == 0:
		return NotComparable, cmp.Or(paper.Reason, "The paper gives no MAP.")
	case l.NMC == 0:
		return NotComparable, "No replicate has a result."
	case l.NMC == 1:
		return Inconclusive, "A verdict needs a standard error, which takes at least two replicates."
	case l.units == 1:
		return Inconclusive, "A verdict needs a standard error, which takes at least two sets."
	}
	source := reference{value, paper.SE, paper.NMC}
	paperSE := paper.SE
	if paperSE == 0 && paper.NMC > 0 {
		paperSE = source.boundedSpread(&l) / math.Sqrt(float64(paper.NMC))
	}
	rounding := math.Pow10(-digits(paper)) / 2
	margin := source.margin(&l)
	switch {
	case math.Abs(l.MAP-value) > rounding+paper.Tolerance+math.Hypot(margin, sigmas*paperSE):
		return Differs, paper.Reason
	case max(margin, studentsT(l.units)*l.SE) > max(fineMargin, paperMargins*(rounding+sigmas*paperSE)):
		return Inconclusive, "There are too few replicates to tell our " + metricName(l.metric) + " from the paper's. Run more (nmc)."
	case paper.Conjecture:
		return Reproduced, paper.Reason
	}
	return Reproduced, ""
}

// digits returns the decimals to which a paper rounded its MAP. If the config
// does not say, they are those written, and at least two, as 0.80 reads as 0.8.
func digits(paper *experiments.PaperValue) int {
	_, written, _ := strings.Cut(strconv.FormatFloat(published(paper).value, 'f', -1, 64), ".")
	return cmp.Or(paper.Digits, max(len(written), 2))
}
