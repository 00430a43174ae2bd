package schemes

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// afterRounds checks the top 20 some times.
func afterRounds(t *testing.T, s Scheme, p Problem, blocks []int, rounds int) Problem {
	t.Helper()
	p.Cache = NewCache(1)
	for range rounds {
		for _, v := range listOf(t, s, p).Ranking[:20] {
			p.Checked = append(p.Checked, Seed{v, []int{0, NotTarget}[blocks[v]]})
		}
	}
	return p
}

func TestCheckedVerticesAreNeitherHeldOutNorCountedAsASample(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	p, blocks := plane(t, rng)
	for _, v := range rng.Perm(len(blocks))[:150] {
		p.Seeds = append(p.Seeds, Seed{v, blocks[v]})
	}
	for _, s := range []Scheme{Auto{}, LabelSpreading{}} {
		p := afterRounds(t, s, p, blocks, 3)
		p.Explain = &Explain{}
		r, left := listOf(t, s, p), 0.0
		for _, v := range r.Ranking {
			left += r.Probabilities[v]
		}
		if len(r.Ranking) != len(blocks)-210 || len(r.HeldOut.Ranks) != countTargets(p.Seeds) {
			t.Errorf("%T: %d are listed and %d held out", s, len(r.Ranking), len(r.HeldOut.Ranks))
		}
		// As seeds, the checked vertices would make this several times too high. The bound is two
		// standard errors of the size that the seeds give.
		truth := float64(ranking.Count(hitsIn(r.Ranking, blocks)))
		if math.Abs(left-truth) > 2*(truth+float64(countTargets(p.Checked)))/math.Sqrt(float64(countTargets(p.Seeds))) {
			t.Errorf("%T: %.0f targets are said to be left, and %.0f are", s, left, truth)
		}
		if notes := strings.Join(r.Notes, "\n"); !strings.Contains(notes, "of the 60 checked") || !strings.Contains(notes, "among the next 20") {
			t.Errorf("%T: %s", s, notes)
		}
	}
}

func TestRoundsFindMoreFromOneSeedAndSayWhatToExpect(t *testing.T) {
	if testing.Short() {
		t.Skip("it ranks many times")
	}
	const rounds = 6
	for _, random := range []bool{false, true} {
		rng := rand.New(rand.NewPCG(1, 2))
		p, blocks := plane(t, rng)
		if random {
			rng.Shuffle(len(blocks), func(i, j int) { blocks[i], blocks[j] = blocks[j], blocks[i] })
		}
		p = withSeeds(p, rng.Perm(len(blocks)), blocks, 0, 1)
		atOnce := ranking.Count(hitsIn(listOf(t, Auto{}, p).Ranking[:20*rounds], blocks))
		p = afterRounds(t, Auto{}, p, blocks, rounds)
		p.Explain = &Explain{}
		r, found := listOf(t, Auto{}, p), countTargets(p.Checked)
		if !random && (found <= atOnce || r.Warnings != nil) {
			t.Errorf("rounds found %d and one list %d; warnings: %q", found, atOnce, r.Warnings)
		}
		if top := r.Probabilities[r.Ranking[0]]; random && (top > 0.3 || r.Warnings == nil) {
			t.Errorf("with random labels the top has a probability of %.2f; warnings: %q", top, r.Warnings)
		}
	}
}

func TestCheckedVerticesDoNotSetTheSizesOfTheBlocks(t *testing.T) {
	p := Problem{Graph: ring(t, 100, 2, 0), Seeds: []Seed{{0, 0}, {50, 1}, {51, 1}, {52, 1}}}
	for checks, want := range map[int]string{0: "[25 75]", 10: "[25 75]", 40: "[42 58]"} { // with room for one more
		p.Checked = nil
		for v := range checks {
			p.Checked = append(p.Checked, Seed{v + 1, 0})
		}
		notes := listOf(t, Likelihood{}, p).Notes
		if !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, "sizes "+want) }) {
			t.Errorf("with %d checked targets: %q, want the sizes %s", checks, notes, want)
		}
	}
}
