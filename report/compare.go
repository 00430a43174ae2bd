package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

const (
	// drift is the change in MAP that is too small to matter.
	drift = 0.005
	// leastCap is the least change of AP that is allowed to a replicate that
	// rounding sends to another local optimum.
	leastCap = 0.05
	// replicatesPerOutlier is the largest run that is allowed only one such replicate.
	replicatesPerOutlier = 20
)

// Compare tests whether a run agrees with an earlier one, the baseline. Rows are matched by
// scenario, scheme label and swept values. A row with a metric of its own is compared in
// that metric, if both runs stored their hits.
//
// On the same graphs, correct code repeats the baseline up to rounding. Let dᵢ be the change
// in the AP of replicate i, for n replicates. A row fails if more than half of the dᵢ exceed
// 0.005 in one direction, or if
//
//	|mean of the dᵢ| > 0.005 + (min(m₁, cap) + … + min(mₖ, cap)) / n
//
// The sum allows for replicates that rounding sends to another local optimum: m₁, …, mₖ are the
// k = ⌈√(n/20)⌉ largest changes in the direction of the mean, and cap = max(0.05, 3s), where
// s is the standard deviation of the baseline's APs. An equal-precision row also fails if
// its number of steps has changed by more than a change of 0.005 in its goal would explain.
//
// On other graphs, with n₁ and n₂ replicates and Student's t, a row fails if
//
//	|change in MAP| > 0.005 + min(t·s, 1.5)·√(1/n₁ + 1/n₂)
//
// Both s and t come from the baseline, so that a broken run cannot widen its own limit. The cap of 1.5 is three
// times the largest standard deviation of values from 0 to 1. In leave-one-out, the sets count as the replicates.
//
// A rise fails as a drop does, since it can mean that the answer has leaked to the scheme.
// A row also fails if the run lacks it or some of its replicates, or if it has failures that
// the baseline lacks. These are the only tests of a row that is new, or whose MAP depends on
// the speed of the machine.
func Compare(results, baseline *experiments.Results) Outcome {
	var o Outcome
	unmatched := map[string]experiments.Row{}
	for _, row := range baseline.Rows {
		unmatched[rowKey(row)] = row
	}
	for _, row := range results.Rows {
		now := wholeLine(results, row)
		g := rowGate{outcome: &o, row: row, got: now.MAP, want: math.NaN()}
		oldRow, ok := counterpart(row, unmatched, baseline.Rows)
		if !ok {
			g.whyNot = "the baseline does not have it"
			g.close(now, now.Failed, "failed")
			continue
		}
		delete(unmatched, rowKey(oldRow))
		old := wholeLine(baseline, oldRow)
		if a, b := now.in(row.Metric), old.in(row.Metric); a.NMC > 0 && b.NMC > 0 {
			now, old = &a, &b
		}
		g.got, g.want, g.metric = now.MAP, old.MAP, now.metric
		switch d, gaps := pairWithGaps(now, old); {
		case timed(row) || timed(oldRow):
			g.whyNot = dependsOnClock
		case row.Group == oldRow.Group && d.n > 0:
			g.checkPaired(d, gaps)
			g.checkSteps(results, baseline, oldRow)
		default:
			g.checkUnpaired(now, old)
		}
		if now.Done == 0 { // this fails even if every replicate of the baseline failed too
			g.close(now, now.Failed, "failed")
		} else {
			g.close(now, newFailures(results, baseline, now, old), "failed beyond the baseline's failures")
		}
	}
	for _, row := range baseline.Rows {
		if _, gone := unmatched[rowKey(row)]; gone {
			o.Checked++
			o.Offences = append(o.Offences, Offence{row, math.NaN(), wholeLine(baseline, row).MAP, "", "the run does not have this row of the baseline"})
		}
	}
	return o
}

// wholeLine returns the line of a row, but takes an equal-precision chain at its
// end, since two runs may reach their goals at different checkpoints.
func wholeLine(results *experiments.Results, row experiments.Row) *Line {
	row.EqualPrecision = ""
	return new(newLine(results, row))
}

func (g *rowGate) checkPaired(d difference, gaps []float64) {
	g.got, g.want = d.firstMAP, d.secondMAP
	old := d.second
	how := "paired over " + words.Count(d.n, "replicate")
	if d.n < old.NMC {
		g.note(fmt.Sprintf("only %d of the baseline's %d replicates were compared", d.n, old.NMC))
	}
	limit := leastCap
	if old.units > 1 {
		limit = max(limit, sigmas*old.spread())
	}
	// Such outliers go either way, so their excess on one side grows as √n.
	k := int(math.Ceil(math.Sqrt(float64(d.n) / replicatesPerOutlier)))
	toward := make([]float64, len(gaps))
	for i, gap := range gaps {
		toward[i] = gap * math.Copysign(1, d.mean)
	}
	slices.Sort(toward)
	allowance := 0.0
	for _, gap := range toward[d.n-k:] {
		allowance += max(0, min(gap, limit))
	}
	ok := g.checkGap(drift+allowance/float64(d.n), drift+float64(k)*limit/float64(d.n), how)
	for _, side := range []struct {
		sign float64
		word string
	}{{-1, "worse"}, {1, "better"}} {
		moved := len(filter(gaps, func(gap float64) bool { return side.sign*gap > drift }))
		if ok && 2*moved > d.n {
			g.fail("%d of %s %s by more than %g", moved, words.Count(d.n, "paired replicate"), side.word, drift)
		}
	}
}

// checkSteps fails an equal-precision row unless its steps lie between those in which the
// baseline reaches a slightly lower and a slightly higher goal.
func (g *rowGate) checkSteps(results, baseline *experiments.Results, oldRow experiments.Row) {
	if g.row.EqualPrecision == "" || oldRow.EqualPrecision == "" {
		return
	}
	goals := goalsOf(results, g.row)
	oldGoals := goalsOf(baseline, oldRow)
	chains := filter(results.Records(g.row), succeeded)
	oldChains := filter(baseline.Records(oldRow), succeeded)
	held := map[int]int{}
	for _, r := range slices.Concat(chains, oldChains) {
		held[r.Replicate]++
	}
	for _, own := range []map[int]float64{goals, oldGoals} {
		for replicate := range own {
			held[replicate]++
		}
	}
	unshared := func(replicate int, _ float64) bool { return held[replicate] < 4 }
	maps.DeleteFunc(goals, unshared)
	maps.DeleteFunc(oldGoals, unshared)

	steps := stepsToReach(chains, goals, 0)
	if steps < stepsToReach(oldChains, oldGoals, -drift) || steps > stepsToReach(oldChains, oldGoals, drift) {
		g.fail("equal precision takes %s, and took %s", formatSteps(steps), formatSteps(stepsToReach(oldChains, oldGoals, 0)))
	}
}

// stepsToReach is +Inf if the chains never reach the goals.
func stepsToReach(chains []experiments.Record, goals map[int]float64, extra float64) float64 {
	scores, outcome := reach(chains, goals, extra)
	if len(scores) == 0 || outcome == NeverReached {
		return math.Inf(1)
	}
	return scores[0].steps
}

func formatSteps(steps float64) string {
	if math.IsInf(steps, 1) {
		return "more steps than the chain has"
	}
	return words.Count(int(steps), "step")
}

func (g *rowGate) checkUnpaired(now, old *Line) {
	if now.NMC == 0 || old.units < 2 {
		g.whyNot = "the runs share no replicate, and have too few to be compared unpaired"
		return
	}
	// Values from 0 to 1 have a standard deviation of at most a half.
	width := min(studentsT(old.units)*old.spread(), sigmas*0.5)
	allowed := drift + width*math.Sqrt(1/float64(old.units)+1/float64(now.units))
	g.checkGap(allowed, allowed, "unpaired")
}

// newFailures counts the failed replicates that did not fail in the baseline. On
// other graphs, it counts those beyond the baseline's rate.
func newFailures(results, baseline *experiments.Results, now, old *Line) (count int) {
	if now.Row.Group != old.Row.Group {
		rate := float64(old.Failed) / float64(max(old.Done+old.Failed, 1))
		return now.Failed - int(math.Ceil(rate*float64(now.Done+now.Failed)))
	}
	known := map[int]bool{}
	for _, r := range baseline.Records(old.Row) {
		known[r.Replicate] = !succeeded(r)
	}
	for _, r := range results.Records(now.Row) {
		if !succeeded(r) && !known[r.Replicate] {
			count++
		}
	}
	return count
}

// counterpart returns the unmatched row of the baseline at the same point or, failing that,
// with the same settings. A swept file may have had another path there.
func counterpart(row experiments.Row, unmatched map[string]experiments.Row, baseline []experiments.Row) (experiments.Row, bool) {
	if old, ok := unmatched[rowKey(row)]; ok {
		return old, true
	}
	for _, old := range baseline {
		if _, free := unmatched[rowKey(old)]; free && old.ID == row.ID && old.Scheme == row.Scheme && len(old.Point) > 0 {
			return old, true
		}
	}
	return experiments.Row{}, false
}

// rowKey identifies a row across runs, whatever the order of its swept keys.
func rowKey(row experiments.Row) string {
	point := map[string]string{}
	for _, s := range row.Point {
		point[s.Key] = s.Value
	}
	return fmt.Sprintf("%q %q %q", row.Scenario, row.Scheme, point)
}
