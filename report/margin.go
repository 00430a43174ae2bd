package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// The comment of [Check] has the margin in full.
const (
	// sigmas sets the level of every gate and verdict: a correct row falls outside its
	// margin as rarely as a normal value lies this many standard deviations out, 0.27%.
	sigmas = 3
	// spreadSlack multiplies the expected standard deviation, which is an estimate too.
	spreadSlack = 1.5
	// robustSlack multiplies the robust standard deviation, as APs have long tails.
	robustSlack = 3
	// largestSource is the most replicates that an expected value is assumed to rest on if
	// its config does not say: twice the most that the paper uses.
	largestSource = 20_000
	// fewestForSpread is the fewest replicates from which a standard deviation is estimated.
	// On a small graph APs take few values, and two or three often tie.
	fewestForSpread = 4
)

// studentsT returns the multiple of an estimated standard error that has the
// level of sigmas with n values. It is +Inf for fewer than two.
func studentsT(n int) float64 {
	if n < 2 {
		return math.Inf(1)
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Quantile(distuv.UnitNormal.CDF(sigmas))
}

// reference is an expected or published MAP. Its standard error and its number
// of replicates are 0 where they are not known.
type reference struct {
	mean, se float64
	n        int
}

// spreads returns s_low, s_expected and s_high, the standard deviations of one replicate's AP
// that the reference implies for a run of n. Each is a multiple of se·√m, where m is the
// reference's number of replicates or, if that is unknown, a guess at it.
func (r reference) spreads(n int) (least, likely, most float64) {
	// This bounds the standard deviation of values from 0 to 1 (Bhatia and Davis 2000).
	most = math.Sqrt(r.mean * (1 - r.mean))
	if r.se == 0 {
		return 0, 0, most
	}
	fewest := 1
	usual := n
	largest := max(n, largestSource)
	if r.n > 0 {
		fewest, usual, largest = r.n, r.n, r.n
	}
	spread := func(m int) float64 { return r.se * math.Sqrt(float64(m)) }
	return min(most, spread(fewest)), min(most, spreadSlack*spread(usual)), min(most, spreadSlack*spread(largest))
}

// boundedSpread returns max(s_low, min(s, max(s_expected, 3·s_robust), s_high)), where s is the
// standard deviation of a line's APs. A fault inflates s, and must not widen its own margin.
func (r reference) boundedSpread(l *Line) float64 {
	least, likely, most := r.spreads(l.units)
	if l.units < fewestForSpread {
		return most
	}
	return max(least, min(l.spread(), max(likely, robustSlack*l.robustSpread()), most))
}

// margin returns the sampling error that a line's MAP is allowed:
//
//	min(t·√(s_bounded² + excess²), 3·s_high) / √n
//
// where t is Student's, and the excess is how far the MAP lies above the reference.
func (r reference) margin(l *Line) float64 { return r.marginAt(l, max(0, l.MAP-r.mean)) }

func (r reference) marginAt(l *Line, excess float64) float64 {
	_, _, most := r.spreads(l.units)
	width := sigmas * most
	if l.units >= fewestForSpread {
		// A small sample that misses the long lower tail has both too high a mean and
		// too small a spread, for which the excess makes up.
		width = min(width, studentsT(l.units)*math.Hypot(r.boundedSpread(l), excess))
	}
	return width / math.Sqrt(float64(l.units))
}

// spread returns the standard deviation of the APs.
func (l *Line) spread() float64 { return l.SE * math.Sqrt(float64(l.units)) }

// robustSpread estimates the standard deviation of the APs from the shortest
// interval that holds most of their distinct values (Rousseeuw and Leroy 1988), so
// that neither a broken minority nor ties at a perfect score affect it.
func (l *Line) robustSpread() float64 {
	const normalHalf = 1.349 // the length of that interval for a unit normal
	aps := make([]float64, len(l.scores))
	for i, s := range l.scores {
		aps[i] = s.ap
	}
	slices.Sort(aps)
	aps = slices.Compact(aps)
	shortest := math.Inf(1)
	for lo, hi := 0, min(max(len(aps)/2, 2), len(aps)-1); hi < len(aps); lo, hi = lo+1, hi+1 {
		shortest = min(shortest, aps[hi]-aps[lo])
	}
	return shortest / normalHalf
}
