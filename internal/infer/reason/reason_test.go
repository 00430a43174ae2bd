package reason

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/sim"
)

const targetSize = 200

// perfectList draws a graph with a target of 200 among 1000 vertices, and ranks the target first.
func perfectList(t *testing.T, within, across, outside float64, seeds int, marks sim.Marks) List {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	g, blocks, err := sim.Model{Lambda: [][]float64{{within, across}, {across, outside}}, Sizes: []int{targetSize, 800}}.Sample(t.Context(), rng, 1)
	if err != nil {
		t.Fatal(err)
	}
	l := List{Graph: g, Weights: true, Directions: true, Top: targetSize - seeds}
	var other error
	l.Layers = []graph.Layer{{Graph: g}}
	l.Layers[0].Arcs, err = marks.SampleArcs(rng, g, blocks)
	l.Attributes, other = marks.SampleAttributes(rng, blocks)
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	order := rng.Perm(g.Order())
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(blocks[u], blocks[v]) })
	l.Seeds, l.Ranking, l.Others = order[:seeds], order[seeds:len(order)-4*seeds], order[len(order)-4*seeds:]
	return l
}

func mustReasons(t *testing.T, l List) []string {
	t.Helper()
	reasons, err := Reasons(t.Context(), l, len(l.Ranking))
	if err != nil {
		t.Fatal(err)
	}
	return reasons
}

func matching(reasons []string, pattern string) (count int) {
	for _, reason := range reasons {
		if regexp.MustCompile(pattern).MatchString(reason) {
			count++
		}
	}
	return count
}

// With 100 seeds, any limit on those that are searched would show.
func TestALinkIsStatedAsBruteForceCountsIt(t *testing.T) {
	l := perfectList(t, 0.06, 0.01, 0.02, 100, sim.Marks{})
	links := func(v int, to []int) (count int) {
		for _, u := range to {
			if l.Graph.HasEdge(u, v) {
				count++
			}
		}
		return count
	}
	var all, toSeeds, given int
	for _, v := range l.Ranking {
		all += l.Graph.Degree(v)
		toSeeds += links(v, l.Seeds)
	}
	for i, reason := range mustReasons(t, l) {
		if v := l.Ranking[i]; strings.HasPrefix(reason, "linked to seed") {
			given++
			k := links(v, l.Seeds)
			want := fmt.Sprintf(": %d of its %d neighbours are seeds of the target, against %.0f%% for other vertices", k, l.Graph.Degree(v), 100*float64(toSeeds)/float64(all))
			if !strings.HasSuffix(reason, want) || k <= links(v, l.Others) {
				t.Errorf("got %q, want %q; it has %d links to other seeds", reason, want, links(v, l.Others))
			}
		}
	}
	if given < 40 {
		t.Errorf("only %d of the 100 targets have a link for their reason", given)
	}
}

func TestTheReasonsAreOfTheKindThatMarksTheTarget(t *testing.T) {
	for pattern, l := range map[string]List{
		`^x2 ≥ [0-9.]+ \(it is [0-9.]+\), as for \d+ of the 20 seeds, against \d+%`: perfectList(t, 0.02, 0.02, 0.02, 20, sim.Marks{AttributeMeans: [][]float64{{0, 3}, {0, 0}}, NoiseAttributes: 5}),
		`edges point away from it, against \d+%`:                                    perfectList(t, 0.02, 0.02, 0.02, 20, sim.Marks{Direction: [][]float64{{0.5, 1}, {0, 0.5}}}),
		`a weight above`:                                                            perfectList(t, 0.04, 0.04, 0.04, 20, sim.Marks{Weights: [][]float64{{8, 8}, {8, 1}}}),
		`^degree ≥`:                                                                 perfectList(t, 0.09, 0.03, 0.01, 20, sim.Marks{}),
		// This target avoids itself, and has the usual degree.
		`neighbours are probably outside the target|linked to seeds of the target`: perfectList(t, 0.001, 0.05, 0.0378, 20, sim.Marks{}),
	} {
		reasons := mustReasons(t, l)
		if count := matching(reasons[:100], pattern); count < 70 {
			t.Errorf("%d of the top 100 match %q; the first are %q", count, pattern, reasons[:5])
		}
		if count := matching(reasons[l.Top:], None); 5*count < 4*len(reasons[l.Top:]) {
			t.Errorf("%s: only %d vertices outside the target have no reason", pattern, count)
		}
	}
}

func TestALinkThatTheSeedsSpeakAgainstIsNoReason(t *testing.T) {
	l := perfectList(t, 0.001, 0.05, 0.025, 20, sim.Marks{})
	slices.Reverse(l.Ranking) // as a scheme would that takes neighbours to be alike
	if count := matching(mustReasons(t, l), "^linked to seed"); count > 0 {
		t.Errorf("%d vertices are said to be linked to seeds", count)
	}
}

func TestAListInRandomOrderHasNoReasons(t *testing.T) {
	l := perfectList(t, 0.06, 0.01, 0.02, 20, sim.Marks{AttributeMeans: [][]float64{{3}, {0}}, NoiseAttributes: 20})
	rng := rand.New(rand.NewPCG(3, 4))
	for range 10 {
		rng.Shuffle(len(l.Ranking), func(i, j int) { l.Ranking[i], l.Ranking[j] = l.Ranking[j], l.Ranking[i] })
		if count := matching(mustReasons(t, l), "against"); count > 0 {
			t.Errorf("%d vertices have a reason", count)
		}
	}
}

func TestOneSeedShowsNothingOfAnAttribute(t *testing.T) {
	l := perfectList(t, 0.02, 0.02, 0.02, 1, sim.Marks{AttributeMeans: [][]float64{{5}, {0}}})
	if count := matching(mustReasons(t, l), "x1"); count > 0 {
		t.Errorf("%d reasons name the attribute", count)
	}
}

func TestASmallShareKeepsADigit(t *testing.T) {
	for share, want := range map[float64]string{0.384: "38%", 0.03: "3%", 0.00042: "0.04%", 0.9991: "99.91%"} {
		if got := percent(share); got != want {
			t.Errorf("%v is %s, want %s", share, got, want)
		}
	}
}

func TestEveryCountBeatsItsBackground(t *testing.T) {
	marks := sim.Marks{Direction: [][]float64{{0.5, 0.2}, {0.9, 0.5}}, Weights: [][]float64{{1, 1}, {1, 3}}, AttributeMeans: [][]float64{{-1}, {0}}}
	count := regexp.MustCompile(`(\d+) of (?:its|the) (\d+) .*against ([0-9.]+)%`)
	for _, within := range []float64{0.001, 0.02, 0.08} {
		reasons := mustReasons(t, perfectList(t, within, 0.02, 0.02, 20, marks))
		for _, reason := range reasons {
			var k, d, background float64
			if m := count.FindStringSubmatch(reason); m != nil {
				if _, err := fmt.Sscan(strings.Join(m[1:], " "), &k, &d, &background); err != nil || 100*k/d <= background {
					t.Errorf("got %q", reason)
				}
			}
		}
		if given := matching(reasons[:100], count.String()); given < 70 {
			t.Errorf("only %d of the top 100 have a count for their reason", given)
		}
	}
}
