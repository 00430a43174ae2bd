package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Outcome is the result of a gate.
type Outcome struct {
	// Checked counts the rows that were tested in some way, and Skipped the others.
	Checked, Skipped int
	Offences         []Offence
	// Notes name the rows that were left out or checked only in part, and say why.
	Notes []string
	// Resolution is the smallest measured drop in MAP that would fail every row
	// whose MAP was checked, and Coarsest is the row that needs that much.
	Resolution float64
	Coarsest   experiments.Row
}

// Passed reports that some row was checked and none failed.
func (o Outcome) Passed() bool { return o.Checked > 0 && len(o.Offences) == 0 }

// Offence is a reason for a gate to fail. A row can give several.
type Offence struct {
	Row experiments.Row
	// Got is the row's MAP and Want the one that was expected. Either may be NaN.
	Got, Want float64
	// Metric, unless it is "", names the measure that Got and Want give instead of MAP.
	Metric string
	// Problem says what is wrong.
	Problem string
}

// String gives the row, both values and the problem, on one line.
func (o Offence) String() string {
	if !exists(o.Got) && !exists(o.Want) {
		return tabular.Plain(fmt.Sprintf("%s: %s", o.Row, o.Problem))
	}
	return tabular.Plain(fmt.Sprintf("%s: %s %s, expected %s: %s", o.Row, metricName(o.Metric), formatMAP(o.Got), formatMAP(o.Want), o.Problem))
}

// Check compares each row with the expected values in its config. A row fails if
//
//	|MAP − expected| > tolerance + √(margin² + (3·expected se)²)
//
// The margin is about three of the row's standard errors, but is bounded so that a few
// broken replicates cannot widen it. For n replicates whose APs have the standard deviation s,
//
//	margin    = min(t·√(s_bounded² + excess²), 3·s_high) / √n
//	s_bounded = max(s_low, min(s, max(s_expected, 3·s_robust), s_high))
//
// Here t is Student's at the two-sided level of 0.27%, and the excess is how far the MAP lies above the
// expected value μ: a small sample that misses the long lower tail has too high a mean and too small a spread.
// s_robust is from the shortest interval that holds most of the distinct APs. The three bounds are at most
// √(μ(1 − μ)), and depend on what the config gives:
//
//	             s_low     s_expected    s_high
//	se and nmc   se·√nmc   1.5·se·√nmc   1.5·se·√nmc
//	se only      se        1.5·se·√n     1.5·se·√max(n, 20000)
//	neither      0         0             √(μ(1 − μ))
//
// With fewer than four replicates the margin is 3·s_high/√n. Without nmc, a run of fewer than 14 can pass with
// a very large rise. A true drop as large as the limit is detected about half of the time.
//
// A row also fails if it has failed or missing replicates, which is the only test of a row whose MAP
// depends on the speed of the machine.
func Check(results *experiments.Results) Outcome {
	var o Outcome
	for _, l := range New(results).Lines {
		g := rowGate{outcome: &o, row: l.Row, got: l.MAP, want: math.NaN()}
		bands := l.Row.Bands()
		switch {
		case len(bands) == 0:
			g.whyNot = "it has no [[expect]]"
		case timed(l.Row):
			g.whyNot = dependsOnClock
		default:
			for _, band := range bands {
				g.checkBand(new(l.in(band.Metric)), band)
			}
		}
		g.close(&l, l.Failed, "failed")
	}
	return o
}

const dependsOnClock = "its MAP depends on the clock"

// timed reports whether the clock decides a row's MAP. An equal-precision chain
// takes the same steps on any machine, and only its time varies.
func timed(row experiments.Row) bool { return row.ClockTied && row.EqualPrecision == "" }

// rowGate adds what is found of one row to an outcome.
type rowGate struct {
	outcome   *Outcome
	row       experiments.Row
	got, want float64 // the two MAPs
	metric    string  // that takes the place of MAP, if any
	checked   bool
	whyNot    string
	// resolution is the smallest drop in MAP that would fail the row.
	resolution float64
}

func (g *rowGate) fail(format string, args ...any) {
	g.checked = true
	g.outcome.Offences = append(g.outcome.Offences, Offence{g.row, g.got, g.want, g.metric, fmt.Sprintf(format, args...)})
}

func (g *rowGate) note(text string) {
	g.outcome.Notes = append(g.outcome.Notes, tabular.Plain(fmt.Sprintf("%s: %s", g.row, text)))
}

// checkGap fails the row if the two MAPs differ by more than is allowed. The resolution
// is the most that the rule would have allowed to a drop.
func (g *rowGate) checkGap(allowed, resolution float64, how string) (ok bool) {
	if !g.checked || resolution < g.resolution {
		g.resolution = resolution
	}
	g.checked = true
	gap := g.got - g.want
	if math.Abs(gap) > allowed {
		g.fail("off by %+.4f where %.4f is allowed (%s)", gap, allowed, how)
		return false
	}
	return true
}

func (g *rowGate) checkBand(l *Line, band experiments.Band) {
	g.got = l.MAP
	g.want = cmp.Or(band.Value, band.MAP)
	g.metric = band.Metric
	if l.NMC == 0 {
		g.whyNot = "it has no replicate to measure"
		return
	}
	expected := reference{g.want, band.SE, band.NMC}
	limit := func(margin float64) float64 { return band.Tolerance + math.Hypot(margin, sigmas*band.SE) }
	g.checkGap(limit(expected.margin(l)), limit(expected.marginAt(l, 0)), "over "+words.Count(l.NMC, "replicate"))
}

// close fails the row if it has failed or missing replicates, and counts it.
func (g *rowGate) close(l *Line, failures int, what string) {
	if failures > 0 {
		g.fail("%s %s", words.Count(failures, "replicate"), what)
	}
	if l.Missing() > 0 {
		g.fail("%s missing", words.Count(l.Missing(), "replicate"))
	}
	if !g.checked {
		g.outcome.Skipped++
		g.note("left out, as " + g.whyNot)
		return
	}
	g.outcome.Checked++
	if g.resolution > g.outcome.Resolution {
		g.outcome.Resolution, g.outcome.Coarsest = g.resolution, g.row
	}
}
