package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/host/simd"
)

func offences(o Outcome) (texts []string) {
	for _, offence := range o.Offences {
		texts = append(texts, offence.String())
	}
	return texts
}

// sound returns n APs as a good scheme gives them: about .956, give or take .006.
func sound(rng *rand.Rand, n int) []float64 {
	aps := make([]float64, n)
	for i := range aps {
		aps[i] = 0.956 + 0.006*rng.NormFloat64()
	}
	return aps
}

// changed returns the APs with the first few changed.
func changed(aps []float64, first int, change func(ap float64) float64) []float64 {
	aps = slices.Clone(aps)
	for i := range first {
		aps[i] = change(aps[i])
	}
	return aps
}

func zero(float64) float64 { return 0 }

func plus(gap float64) func(float64) float64 { return func(ap float64) float64 { return ap + gap } }

func checked(band experiments.Band, aps ...float64) Outcome {
	var r run
	r.add("a", aps...).Expect = &band
	return Check(r.results())
}

func compared(now, old []float64) Outcome {
	var a, b run
	a.add("a", now...)
	b.add("a", old...)
	return Compare(a.results(), b.results())
}

// The values are those of qt(pnorm(3), n - 1) in the usual tables of Student's t.
func TestStudentsT(t *testing.T) {
	for n, want := range map[int]float64{2: 235.8, 3: 19.21, 5: 6.62, 21: 3.42, 100_000: 3} {
		if got := studentsT(n); math.Abs(got/want-1) > 1e-3 {
			t.Errorf("%d values: got %v, want %v", n, got, want)
		}
	}
}

func TestCheck(t *testing.T) {
	var r run
	r.add("no band", 0.5, 0.5)
	if o := Check(r.results()); o.Passed() || o.Checked != 0 || o.Skipped != 1 || o.Offences != nil {
		t.Errorf("with nothing to check, got %+v", o)
	}
	// Replicates scatter by 0.004·√4, so one of them gets 0.01 + 3·√((1.5·0.008)² + 0.004²).
	band := &experiments.Band{MAP: 0.6, SE: 0.004, NMC: 4, Tolerance: 0.01}
	r.add("inside", 0.647).Expect = band
	tied := r.add("tied", 0.1, 0.1)
	tied.Expect, tied.ClockTied = band, true
	o := Check(r.results())
	if !o.Passed() || o.Checked != 1 || o.Skipped != 2 || o.Coarsest.Scheme != "inside" {
		t.Errorf("inside the band, got %+v", o)
	}
	expect(t, "resolution", o.Resolution, 0.01+3*math.Hypot(0.012, 0.004))
	expect(t, "notes", o.Notes, []string{"s no band: left out, as it has no [[expect]]", "s tied: left out, as its MAP depends on the clock"})

	r.add("above", 0.649).Expect = band
	both := r.add("two bands", 0.55)
	both.Expect, both.MoreBands = band, []experiments.Band{{MAP: 0.55, Tolerance: 0.4}}
	r.add("partial", 0.6, missing).Expect = band
	r.add("broken\n", fails, fails)
	r.add("tied and broken", fails, fails).ClockTied = true
	expect(t, "offences", offences(Check(r.results())), []string{
		"s above: MAP 0.6490, expected 0.6000: off by +0.0490 where 0.0479 is allowed (over 1 replicate)",
		"s two bands: MAP 0.5500, expected 0.6000: off by -0.0500 where 0.0479 is allowed (over 1 replicate)",
		"s partial: MAP 0.6000, expected 0.6000: 1 replicate missing",
		"s broken : 2 replicates failed",
		"s tied and broken: 2 replicates failed",
	})
}

func TestSpreadBuysNoPassAgainstABand(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, band := range []experiments.Band{{MAP: 0.956, SE: 0.0004}, {MAP: 0.956, SE: 0.0004, NMC: 200}, {MAP: 0.956, Tolerance: 0.002}} {
		for _, c := range [][2]int{{8, 100}, {1, 100}, {6, 20}, {1, 20}, {5, 10}, {2, 5}, {1, 2}} {
			if checked(band, changed(sound(rng, c[1]), c[0], zero)...).Passed() {
				t.Errorf("%+v passes with %d of %d replicates at 0", band, c[0], c[1])
			}
		}
	}
	scattered := changed(sound(rng, 20), 20, func(float64) float64 { return 0.88 + 0.12*rng.Float64() })
	if checked(experiments.Band{MAP: 0.956, SE: 0.0004, NMC: 200}, scattered...).Passed() {
		t.Error("a run passes whose replicates all scatter six times as widely as the band's")
	}
}

func TestSoundRunsRarelyFailABand(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	const runs = 2000 // at 0.27%, about 5 fail
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, 2, 3, 5, 20, 100} {
		for _, source := range []int{0, 225} {
			alarms := 0
			for range runs {
				band := experiments.Band{MAP: 0.956 + 0.0004*rng.NormFloat64(), SE: 0.0004, NMC: source}
				if !checked(band, sound(rng, n)...).Passed() {
					alarms++
				}
			}
			if alarms > runs/100 {
				t.Errorf("%d of %d sound runs of %d replicates fail a band of nmc = %d", alarms, runs, n, source)
			}
		}
	}
}

// On a small graph, many replicates have a perfect list.
func TestTiesRaiseNoFalseAlarms(t *testing.T) {
	rng, values := rand.New(rand.NewPCG(5, 6)), []float64{1, 1, 1, 1, 0.94, 0.85, 0.79, 0.65, 0.48, 0.4, 0.27, 0.15}
	band := experiments.Band{MAP: stat.Mean(values, nil), SE: 0.002}
	for _, n := range []int{2, 3, 5, 20} {
		alarms := 0
		for range 1000 {
			if !checked(band, changed(make([]float64, n), n, func(float64) float64 { return values[rng.IntN(len(values))] })...).Passed() {
				alarms++
			}
		}
		if alarms > 25 {
			t.Errorf("%d of 1000 sound runs of %d replicates fail", alarms, n)
		}
	}
}

func TestCompare(t *testing.T) {
	var old, now run
	old.add("same", 0.2, 0.8, fails).Point = point("a", "1", "b", "2")
	now.add("same", 0.2, 0.8, fails, 0.1).Point = point("b", "2", "a", "1")
	old.add("tied", 0.9, 0.9).ClockTied = true
	now.add("tied", 0.1, 0.1).ClockTied = true
	now.add("new", 0.5, 0.5)
	old.add("unpaired", 0.2, 0.8)
	now.add("unpaired", 0.3, 0.9).Group = "other graphs"
	old.add("shorter", 0.5, 0.5, 0.5)
	now.add("shorter", 0.5)
	o := Compare(now.results(), old.results())
	if !o.Passed() || o.Checked != 3 || o.Skipped != 2 {
		t.Errorf("for a sound run, got %+v", o)
	}
	expect(t, "notes", o.Notes, []string{
		"s tied: left out, as its MAP depends on the clock",
		"s new: left out, as the baseline does not have it",
		"s shorter: only 1 of the baseline's 3 replicates were compared",
	})

	old.add("better", 0.2, 0.8)
	now.add("better", 0.22, 0.82)
	old.add("far", 0.7, 0.7)
	now.add("far", 0.1, 0.9).Group = "other graphs"
	old.add("gone", 0.5, 0.5)
	old.add("failing", 0.5, fails, 0.5)
	now.add("failing", fails, 0.5, 0.5)
	old.add("unfinished", 0.5, 0.5)
	now.add("unfinished", missing, missing)
	now.add("new and tied", fails, 0.5).ClockTied = true
	old.add("always broken", fails)
	now.add("always broken", fails)
	expect(t, "offences", offences(Compare(now.results(), old.results())), []string{
		"s better: MAP 0.5200, expected 0.5000: off by +0.0200 where 0.0150 is allowed (paired over 2 replicates)",
		"s far: MAP 0.5000, expected 0.7000: off by -0.2000 where 0.0050 is allowed (unpaired)",
		"s failing: MAP 0.5000, expected 0.5000: 1 replicate failed beyond the baseline's failures",
		"s unfinished: MAP –, expected 0.5000: 2 replicates missing",
		"s new and tied: MAP 0.5000, expected –: 1 replicate failed",
		"s always broken: 1 replicate failed",
		"s gone: MAP –, expected 0.5000: the run does not have this row of the baseline",
	})
}

func TestCompareTellsRoundingFromBreakage(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 100 {
		old := sound(rng, 20)
		if trial%2 == 1 { // a scheme whose replicates scatter widely
			old = changed(old, 20, func(float64) float64 { return 0.6 + 0.3*rng.Float64() })
		}
		noisy := changed(old, 20, func(ap float64) float64 { return ap + 0.002*float64(2*rng.IntN(2)-1) })
		worse := changed(old, 19, plus(-0.012))
		masked := slices.Clone(worse)
		masked[19] += 0.228 // which leaves the mean as it was
		for name, c := range map[string]struct {
			now  []float64
			pass bool
		}{
			"noise in each":                   {noisy, true},
			"one at another optimum":          {changed(old, 1, plus(-0.04)), true},
			"both":                            {changed(noisy, 1, plus(-0.04)), true},
			"one zeroed":                      {changed(old, 1, zero), false},
			"two zeroed":                      {changed(old, 2, zero), false},
			"six zeroed":                      {changed(old, 6, zero), false},
			"19 slightly worse":               {worse, false},
			"19 worse, two of them by far":    {changed(worse, 2, plus(-0.3)), false},
			"19 worse, and one better by far": {masked, false},
		} {
			if o := compared(c.now, old); o.Passed() != c.pass {
				t.Fatalf("%s: got %+v", name, o)
			}
		}
		// No drop beyond the resolution passes, however few replicates bear it.
		drop := compared(old, old).Resolution + 1e-9
		for _, k := range []int{1, 2, 7, 20} {
			if compared(changed(old, k, plus(-drop*20/float64(k))), old).Passed() {
				t.Fatalf("a drop of %.4f passes when %d replicates bear it", drop, k)
			}
		}
	}
}

// chains returns a run whose chain has an AP of 0.1, 0.2, ... at the checkpoints
// that lie pace steps apart, and is to reach the goal.
func chains(goal float64, pace int) *experiments.Results {
	var r run
	reference := r.add("goal", goal, goal).ID
	row := r.add("chain", 0.9, 0.9)
	row.ClockTied, row.EqualPrecision = true, reference
	for i := 2; i < 4; i++ {
		for k := 1; k <= 9; k++ {
			r.records[i].Checkpoints = append(r.records[i].Checkpoints, experiments.Checkpoint{Steps: k * pace, AP: float64(k) / 10})
		}
	}
	return r.results()
}

func TestCompareGatesTheStepsToEqualPrecision(t *testing.T) {
	if o := Compare(chains(0.501, 100), chains(0.499, 100)); !o.Passed() || o.Checked != 2 {
		t.Errorf("a goal that rounding took past a checkpoint: got %+v", o)
	}
	for pace, want := range map[int]string{110: "550", 90: "450"} {
		expect(t, "offences", offences(Compare(chains(0.45, pace), chains(0.45, 100))), []string{
			"s chain: MAP 0.9000, expected 0.9000: equal precision takes " + want + " steps, and took 500 steps",
		})
	}
}

// runMedium runs two schemes at the paper's medium scale.
func runMedium(t *testing.T, steps int) *experiments.Results {
	t.Helper()
	config := fmt.Sprintf(`
nmc = 40
scheme = [{name = "canonical-sampling", steps = %d}, {name = "likelihood"}]
[[scenario]]
name = "medium"
lambda = [[0.5, 0.3, 0.4], [0.3, 0.8, 0.6], [0.4, 0.6, 0.3]]
alpha = 0.3
seeds = [20, 0, 0]
ambiguous = [200, 150, 150]`, steps)
	plan, err := experiments.Parse(t.Context(), strings.NewReader(config), "medium.toml", experiments.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	results, err := plan.Run(t.Context(), t.TempDir(), experiments.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestCompareOnRealSchemes(t *testing.T) {
	baseline := runMedium(t, 100_000)

	o := Compare(runMedium(t, 26_000), baseline)
	if len(o.Offences) != 1 || o.Offences[0].Row.Scheme != "canonical-sampling" {
		t.Fatalf("a shortened chain gives the offences %v", o.Offences)
	}
	if drop := o.Offences[0].Want - o.Offences[0].Got; drop < 0.012 || drop > 0.028 {
		t.Errorf("the shortened chain lost %.4f, and should test a loss of about .02", drop)
	}

	// The pure Go kernels round as another processor would.
	defer func(level simd.Level) { simd.Active = level }(simd.Active)
	simd.Active = simd.Go
	if o := Compare(runMedium(t, 100_000), baseline); !o.Passed() || o.Checked != 2 {
		t.Errorf("with other kernels, got %+v", o)
	}
}

func TestARiseDoesNotCoarsenTheResolution(t *testing.T) {
	band, aps := experiments.Band{MAP: 0.7, SE: 0.01}, []float64{0.68, 0.69, 0.7, 0.71, 0.72, 0.7}
	level, risen := checked(band, aps...), checked(band, changed(aps, len(aps), plus(0.2))...)
	if math.Abs(level.Resolution-risen.Resolution) > 1e-9 {
		t.Errorf("the resolution went from %g to %g", level.Resolution, risen.Resolution)
	}
	for gap, passes := range map[float64]bool{-1e-6: true, 1e-6: false} {
		if o := checked(band, changed(aps, len(aps), plus(-level.Resolution-gap))...); o.Passed() != passes {
			t.Errorf("a drop of %g: %v", level.Resolution+gap, o.Offences)
		}
	}
}
