package report

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
)

// maxDifferences bounds the pairs, whose number is quadratic in the rows.
const maxDifferences = 100_000

// difference is the mean, over the replicates that two lines share, of the AP
// of the first less that of the second.
type difference struct {
	first, second *Line
	estimate
	firstMAP, secondMAP float64 // over those replicates
}

func pair(first, second *Line) difference {
	d, _ := pairWithGaps(first, second)
	return d
}

// pairWithGaps also returns the difference in each replicate.
func pairWithGaps(first, second *Line) (d difference, gaps []float64) {
	d = difference{first: first, second: second}
	var paired []score
	for a, b := first.scores, second.scores; len(a) > 0 && len(b) > 0; {
		switch cmp.Compare(a[0].replicate, b[0].replicate) {
		case -1:
			a = a[1:]
		case 1:
			b = b[1:]
		default:
			gaps = append(gaps, a[0].ap-b[0].ap)
			paired = append(paired, score{ap: a[0].ap - b[0].ap, set: a[0].set})
			d.firstMAP += a[0].ap
			d.secondMAP += b[0].ap
			a, b = a[1:], b[1:]
		}
	}
	d.estimate = estimateScores(paired)
	d.firstMAP /= float64(d.n)
	d.secondMAP /= float64(d.n)
	return d, gaps
}

// isAhead and isBehind report that the 95% confidence interval lies on one side of 0.
func (d difference) isAhead() bool  { return d.mean > d.halfWidth() }
func (d difference) isBehind() bool { return d.mean < -d.halfWidth() }

func (d difference) ofOneScheme() bool { return d.first.Row.Scheme == d.second.Row.Scheme }

// ownSettings returns the swept values in which the second line differs from the first.
func (d difference) ownSettings() []experiments.Setting {
	return filter(d.second.Row.Point, func(s experiments.Setting) bool { return conflict(d.first.Row.Point, []experiments.Setting{s}) })
}

// point returns the swept values of both lines.
func (d difference) point() []experiments.Setting {
	point := slices.Clone(d.first.Row.Point)
	for _, s := range d.second.Row.Point {
		point = appendNew(point, s)
	}
	return point
}

// differences pairs the lines that saw the same graphs: first those of different schemes that agree on
// the keys that both sweep, and then those of one scheme that differ in one key. It leaves out
// equal-precision lines, whose MAP is another's by construction.
func (r *Report) differences() (all []difference, complete bool) {
	groups := groupBy(filter(r.leads, hasOwnMAP), graphsOf)
	for _, pairs := range []func(a, b experiments.Row) bool{canPair, differInOneKey} {
		for _, group := range groups {
			for i := range group {
				for j := i + 1; j < len(group); j++ {
					if !pairs(group[i].Row, group[j].Row) {
						continue
					}
					if len(all) == maxDifferences {
						return all, false
					}
					if d := pair(&group[i], &group[j]); d.n > 0 {
						all = append(all, d)
					}
				}
			}
		}
	}
	return all, true
}

func differInOneKey(a, b experiments.Row) bool {
	return a.Scheme == b.Scheme && len(filter(b.Point, func(s experiments.Setting) bool { return !slices.Contains(a.Point, s) })) == 1
}

func hasOwnMAP(l Line) bool { return l.NMC > 0 && l.Row.EqualPrecision == "" }

// canPair reports whether two rows are of different schemes and agree on the keys that both sweep.
func canPair(a, b experiments.Row) bool { return a.Scheme != b.Scheme && !conflict(a.Point, b.Point) }

// conflict reports whether two points give one key different values.
func conflict(a, b []experiments.Setting) bool {
	for _, s := range a {
		for _, t := range b {
			if s.Key == t.Key && s.Value != t.Value {
				return true
			}
		}
	}
	return false
}
