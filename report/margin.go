package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// sigmas sets the level of every gate and verdict: a sound row falls outside
	// its margin as rarely as a normal value lies this far out, 0.27%.
	sigmas = 3
	// spreadSlack is how many times the expected spread a sound run may show, as
	// the expected one is an estimate too.
	spreadSlack = 1.5
	// bulkSlack is how many times the spread of its densest half a sound run may
	// show, as average precisions have long tails.
	bulkSlack = 3
	// largestSource is the most replicates that a figure is taken to rest on if
	// it does not say: twice the most that the paper uses.
	largestSource = 20_000
	// fewestForSpread is the fewest replicates whose spread says anything. On a
	// small graph APs take few values, and two or three often tie.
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

// reference is a MAP that a line is held to. Its standard error and its number
// of replicates are 0 where they are not known.
type reference struct {
	mean, se float64
	n        int
}

// spreads returns the range in which the reference expects the standard
// deviation of one replicate's AP, for a run of n. With its own number of
// replicates m that is se·√m; without, m may be anything up to largestSource.
func (r reference) spreads(n int) (least, likely, most float64) {
	// Values from 0 to 1 vary no more than a coin does (Bhatia and Davis 2000).
	most = math.Sqrt(r.mean * (1 - r.mean))
	if r.se == 0 {
		return 0, 0, most
	}
	fewest, usual, largest := 1, n, max(n, largestSource)
	if r.n > 0 {
		fewest, usual, largest = r.n, r.n, r.n
	}
	spread := func(m int) float64 { return r.se * math.Sqrt(float64(m)) }
	return min(most, spread(fewest)), min(most, spreadSlack*spread(usual)), min(most, spreadSlack*spread(largest))
}

// trustedSpread returns the standard deviation of a line's APs as far as it can
// be believed. Breakage inflates it, so it counts only up to what the reference
// expects or the bulk of the replicates bears out.
func (r reference) trustedSpread(l *Line) float64 {
	least, likely, most := r.spreads(l.units)
	if l.units < fewestForSpread {
		return most
	}
	return max(least, min(l.spread(), max(likely, bulkSlack*l.bulkSpread()), most))
}

// margin returns how far chance may put a line's MAP from its expectation:
// t·s/√n for the trusted spread s, but no more than the largest expected spread
// would need, for which no allowance for estimation is due.
func (r reference) margin(l *Line) float64 {
	_, _, most := r.spreads(l.units)
	width := sigmas * most
	if l.units >= fewestForSpread {
		// A small sample that misses the long lower tail is both too high and too
		// narrow, so a high MAP counts its spread from the expected one.
		width = min(width, studentsT(l.units)*math.Hypot(r.trustedSpread(l), max(0, l.MAP-r.mean)))
	}
	return width / math.Sqrt(float64(l.units))
}

// spread returns the standard deviation of the APs.
func (l *Line) spread() float64 { return l.SE * math.Sqrt(float64(l.units)) }

// bulkSpread estimates the standard deviation of the APs from the shortest
// interval that holds most of their distinct values (Rousseeuw and Leroy 1988), so
// that neither a broken minority nor ties at a perfect score sway it.
func (l *Line) bulkSpread() float64 {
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
