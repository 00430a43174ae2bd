package report

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
)

// Verdict says how a MAP stands to the published one.
type Verdict string

const (
	// Reproduced means that the two differ by at most half a unit of the paper's
	// last digit plus three standard errors of their difference.
	Reproduced Verdict = "reproduced"
	// Differs means that they differ by more.
	Differs Verdict = "differs"
	// NotComparable means that they measure different things, or that ours has no
	// standard error.
	NotComparable Verdict = "not comparable"
)

// sigmas is the number of standard errors that verdicts and gates allow.
const sigmas = 3

// paperMethods are the schemes that Yoder et al. compare.
var paperMethods = []string{"canonical", "canonical-sampling", "likelihood", "spectral", "extended-spectral"}

func judge(l Line) (v Verdict, reason string) {
	paper := l.Row.Paper
	switch {
	case paper == nil:
		return "", ""
	case paper.Context || l.Row.ClockTied:
		return NotComparable, paper.Reason
	case paper.MAP == 0:
		return NotComparable, cmp.Or(paper.Reason, "The paper gives no MAP.")
	case !exists(l.SE):
		return NotComparable, "A verdict needs a standard error, and so two replicates."
	}
	paperSE := paper.SE
	if paperSE == 0 && paper.NMC > 0 {
		paperSE = l.SE * math.Sqrt(float64(l.NMC)/float64(paper.NMC))
	}
	if math.Abs(l.MAP-paper.MAP) <= math.Pow10(-digits(paper))/2+sigmas*math.Hypot(l.SE, paperSE) {
		return Reproduced, ""
	}
	return Differs, paper.Reason
}

// digits returns the decimals to which a paper rounded its MAP. If the config
// does not say, they are those written, and at least two, as 0.80 reads as 0.8.
func digits(paper *experiments.PaperValue) int {
	_, written, _ := strings.Cut(strconv.FormatFloat(paper.MAP, 'f', -1, 64), ".")
	return cmp.Or(paper.Digits, max(len(written), 2))
}
