package schemes

import (
	"math"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/sim"
)

func TestProbabilitiesFallAndMatchTheShareOfTargets(t *testing.T) {
	for _, s := range []Scheme{Auto{}, LabelSpreading{}} {
		p, blocks := marked(t, 1, [][]float64{{0.06, 0.02}, {0.02, 0.06}}, []int{50, 50}, sim.Marks{})
		p.Explain = &Explain{}
		r := mustNominate(t, s, p, seeded(2))
		var stated, share, last float64 = 0, 0, 1
		top := len(r.Ranking) / 2
		for i, v := range r.Ranking {
			if r.Probabilities[v] > last || r.Reasons[v] == "" {
				t.Fatalf("%T, position %d: probability %v after %v, reason %q", s, i, r.Probabilities[v], last, r.Reasons[v])
			}
			last = r.Probabilities[v]
			if i < top {
				stated, share = stated+last/float64(top), share+float64(1-blocks[v])/float64(top)
			}
		}
		if math.Abs(stated-share) > 0.1 || len(r.HeldOut.Ranks) != 50 {
			t.Errorf("%T: states %.2f for a share of %.2f, from %d held-out seeds", s, stated, share, len(r.HeldOut.Ranks))
		}
	}
}

func TestSeedsOfTheTargetAloneNeedItsSize(t *testing.T) {
	p, _ := marked(t, 1, flat, []int{3, 0}, sim.Marks{})
	p.Explain = &Explain{}
	if r := mustNominate(t, Auto{}, p, seeded(2)); r.Probabilities != nil || !says(r.Notes, "target_size") || !says(r.Warnings, "too few seeds to tell") {
		t.Errorf("notes %q, warnings %q", r.Notes, r.Warnings)
	}
	p.Explain.TargetSize = 53
	if sum := dense.Sum(mustNominate(t, Auto{}, p, seeded(2)).Probabilities); math.Abs(sum-50) > 0.5 {
		t.Errorf("the probabilities add up to %v, want 50", sum)
	}
}

func TestAReasonNamesTheAttributeThatCounted(t *testing.T) {
	p, _ := marked(t, 1, flat, []int{20, 20}, sim.Marks{AttributeMeans: [][]float64{{0, 3}, {0, 0}}, NoiseAttributes: 3})
	p.Explain = &Explain{Depth: 1}
	if r := mustNominate(t, Auto{}, p, seeded(2)); !strings.HasPrefix(r.Reasons[r.Ranking[0]], "x2 ≥ ") {
		t.Errorf("got %q", r.Reasons[r.Ranking[0]])
	}
}

// The target is denser, but its members prefer no neighbours: Λ has rank one.
func TestDegreeAloneIsNoSignal(t *testing.T) {
	p, _ := simulate(t, seeded(1), [][]float64{{0.09, 0.06}, {0.06, 0.04}}, []int{200, 400}, []int{40, 0})
	if r := mustNominate(t, Auto{}, p, seeded(2)); !says(r.Warnings, "no evidence of signal beyond degree") {
		t.Errorf("notes %q, warnings %q", r.Notes, r.Warnings)
	}
}

func TestATieAtTheTopIsWarnedOf(t *testing.T) {
	p, _ := simulate(t, seeded(1), [][]float64{{0.5, 0.1}, {0.1, 0.5}}, []int{100, 100}, []int{5, 5})
	if r := mustNominate(t, CanonicalSampling{}, p, seeded(2)); !says(r.Warnings, "one large tie") || !says(r.Warnings, "give the sampler more steps") {
		t.Errorf("warnings %q", r.Warnings)
	}
}

// The top 100 of a perfect list hold few seeds, if the target has thousands of vertices.
func TestALargeTargetIsExplainedByMoreThanItsFewSeeds(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	p, _ := simulate(t, seeded(1), [][]float64{{0.01, 0.001}, {0.001, 0.01}}, []int{4000, 4000}, []int{40, 40})
	p.Explain = &Explain{Depth: 100}
	r := mustNominate(t, Auto{}, p, seeded(2))
	if !says(r.Notes, "; half of them were in the top ") || r.Warnings != nil {
		t.Errorf("notes %q, warnings %q", r.Notes, r.Warnings)
	}
	for _, v := range r.Ranking[:100] {
		if !strings.Contains(r.Reasons[v], "target") {
			t.Fatalf("got the reason %q", r.Reasons[v])
		}
	}
}
