package report

import (
	"fmt"
	"math"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/tabular"
)

// driftFloor is the move in MAP that [Compare] forgives however consistent it is.
const driftFloor = 0.005

// Outcome is the result of a gate.
type Outcome struct {
	// Checked counts the rows that were held to something, and Skipped the others.
	Checked, Skipped int
	Offences         []Offence
}

// Passed reports that some row was checked and none offends.
func (o Outcome) Passed() bool { return o.Checked > 0 && len(o.Offences) == 0 }

// Offence is a reason for a gate to fail. A row can give several.
type Offence struct {
	Row experiments.Row
	// Got is the row's MAP and Want the one it was held to. Either may be NaN.
	Got, Want float64
	// Problem says what is wrong.
	Problem string
}

// String gives the row, both values and the problem, on one line.
func (o Offence) String() string {
	if !exists(o.Got) && !exists(o.Want) {
		return tabular.Plain(fmt.Sprintf("%s: %s", o.Row, o.Problem))
	}
	return tabular.Plain(fmt.Sprintf("%s: MAP %s, expected %s: %s", o.Row, formatMAP(o.Got), formatMAP(o.Want), o.Problem))
}

// Check holds each row to the band that its config expects. A row offends if
//
//	|MAP − expected| > tolerance + 3·√(se² + expected se²)
//
// or if it has failed or missing replicates. Rows that are tied to the clock are
// skipped, and so are complete rows without a band.
func Check(results *experiments.Results) (o Outcome) {
	for _, l := range New(results).Lines {
		band := l.Row.Expect
		if l.Row.ClockTied || band == nil && l.Done == l.Row.NMC {
			o.Skipped++
			continue
		}
		o.Checked++
		c := charge{&o, Offence{Row: l.Row, Got: l.MAP, Want: math.NaN()}}
		if band != nil {
			c.Want = band.MAP
			c.ifBeyond(band.Tolerance+sigmas*math.Hypot(orZero(l.SE), band.SE), "over "+plural(l.NMC, "replicate"))
		}
		c.ifAny(l.Failed, "failed")
		c.ifAny(l.Missing(), "missing")
	}
	return o
}

// Compare holds a run to an earlier one, matching rows by scenario, scheme label
// and swept values. A row offends if its MAP has moved, up or down, by more than
//
//	0.005 + 3·se
//
// where se is the standard error of the paired differences over the common
// replicates if both runs saw the same graphs, and √(se₁² + se₂²) otherwise.
// Another processor's rounding moves replicates either way, which raises that se
// as fast as the mean; up to three of six or more pass however far they move.
//
// A row also offends if it is gone, has missing replicates, or has failures that
// the baseline lacks. Rows that are new or tied to the clock are skipped.
func Compare(results, baseline *experiments.Results) (o Outcome) {
	lines := New(results).Lines
	unmatched := map[string]*Line{}
	for i := range lines {
		unmatched[rowKey(lines[i].Row)] = &lines[i]
	}
	for _, old := range New(baseline).Lines {
		now := unmatched[rowKey(old.Row)]
		delete(unmatched, rowKey(old.Row))
		switch {
		case old.Row.ClockTied || now != nil && now.Row.ClockTied:
			o.Skipped++
		case now == nil:
			o.Checked++
			charge{&o, Offence{Row: old.Row, Got: math.NaN(), Want: old.MAP}}.add("the run does not have this row of the baseline")
		default:
			o.compare(now, &old, newFailures(results, baseline, now, &old))
		}
	}
	o.Skipped += len(unmatched)
	return o
}

func (o *Outcome) compare(now, old *Line, newFailures int) {
	if min(old.NMC, now.NMC) == 0 && max(newFailures, now.Missing()) == 0 {
		o.Skipped++
		return
	}
	o.Checked++
	c := charge{o, Offence{Row: now.Row, Got: now.MAP, Want: old.MAP}}
	if d := pair(now, old); now.Row.Group == old.Row.Group && d.n > 0 {
		c.Got, c.Want = d.firstMAP, d.secondMAP
		c.ifBeyond(driftFloor+sigmas*orZero(d.se), "paired over "+plural(d.n, "replicate"))
	} else {
		c.ifBeyond(driftFloor+sigmas*math.Hypot(orZero(now.SE), orZero(old.SE)), "unpaired")
	}
	c.ifAny(newFailures, "failed beyond the baseline's failures")
	c.ifAny(now.Missing(), "missing")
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

// rowKey identifies a row across runs, whatever the order of its swept keys.
func rowKey(row experiments.Row) string {
	point := map[string]string{}
	for _, s := range row.Point {
		point[s.Key] = s.Value
	}
	return fmt.Sprintf("%q %q %q", row.Scenario, row.Scheme, point)
}

// charge adds the offences of one row to an outcome.
type charge struct {
	outcome *Outcome
	Offence
}

func (c charge) add(problem string) {
	c.Problem = problem
	c.outcome.Offences = append(c.outcome.Offences, c.Offence)
}

func (c charge) ifBeyond(allowed float64, how string) {
	if gap := c.Got - c.Want; math.Abs(gap) > allowed {
		c.add(fmt.Sprintf("off by %+.4f where %.4f is allowed (%s)", gap, allowed, how))
	}
}

func (c charge) ifAny(replicates int, fate string) {
	if replicates > 0 {
		c.add(plural(replicates, "replicate") + " " + fate)
	}
}

// orZero makes a gate strict, not lax, where one replicate gives no standard error.
func orZero(se float64) float64 {
	if exists(se) {
		return se
	}
	return 0
}
