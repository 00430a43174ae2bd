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
	// Checked counts the rows that were held to something, and Skipped the others.
	Checked, Skipped int
	Offences         []Offence
	// Notes name the rows that were left out or checked only in part, and say why.
	Notes []string
	// Resolution is the smallest drop in MAP that the gate would see in every row
	// whose MAP it checked, and Coarsest is the row that needs that much.
	Resolution float64
	Coarsest   experiments.Row
}

// Passed reports that some row was checked and none offends.
func (o Outcome) Passed() bool { return o.Checked > 0 && len(o.Offences) == 0 }

// Offence is a reason for a gate to fail. A row can give several.
type Offence struct {
	Row experiments.Row
	// Got is the row's MAP and Want the one it was held to. Either may be NaN.
	Got, Want float64
	// Metric, unless it is "", is the measure that they hold in place of MAP.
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

// Check holds each row to every band that its config expects. A row offends if
//
//	|MAP − expected| > tolerance + √(margin² + (3·expected se)²)
//
// where the margin is Student's t times the row's standard error, of which only
// as much counts as the band expects or most of the replicates bear out. Any row
// offends by failed or missing replicates. A row whose MAP depends on the clock
// is held to nothing else.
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
				g.holdToBand(new(l.in(band.Metric)), band)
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
	// resolution is the narrowest allowance that the MAP was held to.
	resolution float64
}

func (g *rowGate) offend(format string, args ...any) {
	g.checked = true
	g.outcome.Offences = append(g.outcome.Offences, Offence{g.row, g.got, g.want, g.metric, fmt.Sprintf(format, args...)})
}

func (g *rowGate) note(text string) {
	g.outcome.Notes = append(g.outcome.Notes, tabular.Plain(fmt.Sprintf("%s: %s", g.row, text)))
}

// holdWithin finds fault with a gap between the MAPs beyond the allowed one.
func (g *rowGate) holdWithin(allowed float64, how string) (ok bool) {
	if !g.checked || allowed < g.resolution {
		g.resolution = allowed
	}
	g.checked = true
	gap := g.got - g.want
	if math.Abs(gap) > allowed {
		g.offend("off by %+.4f where %.4f is allowed (%s)", gap, allowed, how)
		return false
	}
	return true
}

func (g *rowGate) holdToBand(l *Line, band experiments.Band) {
	g.got, g.want, g.metric = l.MAP, cmp.Or(band.Value, band.MAP), band.Metric
	if l.NMC == 0 {
		g.whyNot = "it has no replicate to measure"
		return
	}
	margin := reference{g.want, band.SE, band.NMC}.margin(l)
	g.holdWithin(band.Tolerance+math.Hypot(margin, sigmas*band.SE), "over "+words.Count(l.NMC, "replicate"))
}

// close holds the row to having all its replicates, and counts it.
func (g *rowGate) close(l *Line, failures int, fate string) {
	if failures > 0 {
		g.offend("%s %s", words.Count(failures, "replicate"), fate)
	}
	if l.Missing() > 0 {
		g.offend("%s missing", words.Count(l.Missing(), "replicate"))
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
