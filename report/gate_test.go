package report

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/simd"
)

func offences(o Outcome) (texts []string) {
	for _, offence := range o.Offences {
		texts = append(texts, offence.String())
	}
	return texts
}

func TestCheck(t *testing.T) {
	var r run
	r.add("no band", 0.5, 0.5)
	if o := Check(r.results()); o.Passed() || o.Checked != 0 || o.Skipped != 1 || o.Offences != nil {
		t.Errorf("with nothing to check, got %+v", o)
	}
	// A band of 0.01 + 3·√(0.003² + 0.004²) = 0.025.
	band := &experiments.Band{MAP: 0.6, SE: 0.004, Tolerance: 0.01}
	r.add("inside", 0.621, 0.627).Expect = band
	tied := r.add("tied", 0.1, fails)
	tied.Expect, tied.ClockTied = band, true
	if o := Check(r.results()); !o.Passed() || o.Checked != 1 || o.Skipped != 2 {
		t.Errorf("inside the band, got %+v", o)
	}
	r.add("above", 0.623, 0.629).Expect = band
	r.add("below", 0.57).Expect = band
	r.add("partial", 0.6, missing).Expect = band
	r.add("broken\n", fails, fails)
	expect(t, "offences", offences(Check(r.results())), []string{
		"s above: MAP 0.6260, expected 0.6000: off by +0.0260 where 0.0250 is allowed (over 2 replicates)",
		"s below: MAP 0.5700, expected 0.6000: off by -0.0300 where 0.0220 is allowed (over 1 replicate)",
		"s partial: MAP 0.6000, expected 0.6000: 1 replicate missing",
		"s broken : 2 replicates failed",
	})
}

func TestCompare(t *testing.T) {
	var old, now run
	old.add("same", 0.2, 0.8, fails).Point = point("a", "1", "b", "2")
	now.add("same", 0.2, 0.8, fails, 0.1).Point = point("b", "2", "a", "1")
	old.add("tied", 0.9, 0.9).ClockTied = true
	now.add("new", 0.5, 0.5)
	old.add("unpaired", 0.2, 0.8)
	now.add("unpaired", 0.3, 0.9).Group = "other graphs"
	if o := Compare(now.results(), old.results()); !o.Passed() || o.Checked != 2 || o.Skipped != 2 {
		t.Errorf("for a sound run, got %+v", o)
	}

	old.add("better", 0.2, 0.8)
	now.add("better", 0.22, 0.82)
	old.add("far", 0.7, 0.7)
	now.add("far", 0.49, 0.51).Group = "other graphs"
	old.add("gone", 0.5, 0.5)
	old.add("failing", 0.5, fails, 0.5)
	now.add("failing", fails, 0.5, 0.5)
	old.add("unfinished", 0.5, 0.5)
	now.add("unfinished", missing, missing)
	expect(t, "offences", offences(Compare(now.results(), old.results())), []string{
		"s better: MAP 0.5200, expected 0.5000: off by +0.0200 where 0.0050 is allowed (paired over 2 replicates)",
		"s far: MAP 0.5000, expected 0.7000: off by -0.2000 where 0.0350 is allowed (unpaired)",
		"s gone: MAP –, expected 0.5000: the run does not have this row of the baseline",
		"s failing: MAP 0.5000, expected 0.5000: 1 replicate failed beyond the baseline's failures",
		"s unfinished: MAP –, expected 0.5000: 2 replicates missing",
	})
}

func TestCompareTellsRoundingFromDegradation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{6, 20, 300} {
		for range 50 {
			aps := make([]float64, n)
			for i := range aps {
				aps[i] = 0.5 + 0.5*rng.Float64()
			}
			rounded, degraded := slices.Clone(aps), slices.Clone(aps)
			// The worst case: the replicates that change all drop, and equally.
			drop := 0.5 * rng.Float64()
			for _, i := range rng.Perm(n)[:3] {
				rounded[i] -= drop
			}
			for i := range degraded {
				degraded[i] -= 0.02 + 0.01*(rng.Float64()-0.5)
			}
			var old, sound, worse run
			old.add("a", aps...)
			sound.add("a", rounded...)
			worse.add("a", degraded...)
			if o := Compare(sound.results(), old.results()); !o.Passed() {
				t.Fatalf("three changed replicates of %d offend: %v", n, o.Offences)
			}
			if Compare(worse.results(), old.results()).Passed() {
				t.Fatalf("a drop of .02 passes with %d replicates", n)
			}
		}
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
