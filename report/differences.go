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
	for a, b := first.scores, second.scores; len(a) > 0 && len(b) > 0; {
		switch cmp.Compare(a[0].replicate, b[0].replicate) {
		case -1:
			a = a[1:]
		case 1:
			b = b[1:]
		default:
			gaps = append(gaps, a[0].ap-b[0].ap)
			d.firstMAP += a[0].ap
			d.secondMAP += b[0].ap
			a, b = a[1:], b[1:]
		}
	}
	d.estimate = estimateMean(gaps)
	d.firstMAP /= float64(d.n)
	d.secondMAP /= float64(d.n)
	return d, gaps
}

// point returns the swept values of both lines.
func (d difference) point() []experiments.Setting {
	point := slices.Clone(d.first.Row.Point)
	for _, s := range d.second.Row.Point {
		point = appendNew(point, s)
	}
	return point
}

// differences pairs the lines of different schemes that saw the same graphs and
// agree on the keys that both sweep. It leaves out equal-precision lines, whose
// MAP is another's by construction.
func (r *Report) differences() (all []difference, complete bool) {
	lines := filter(r.Lines, hasOwnMAP)
	for _, group := range groupBy(lines, graphsOf) {
		for i := range group {
			for j := i + 1; j < len(group); j++ {
				a, b := &group[i], &group[j]
				if !canPair(a.Row, b.Row) {
					continue
				}
				if len(all) == maxDifferences {
					return all, false
				}
				if d := pair(a, b); d.n > 0 {
					all = append(all, d)
				}
			}
		}
	}
	return all, true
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
