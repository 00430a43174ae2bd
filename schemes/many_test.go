package schemes

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// counted labels a ring at random, and makes half of it seeds. Each vertex has as its attribute the number
// of targets beside it, or else one of another such labelling.
func counted(t *testing.T, truthful bool) (p Problem, blocks []int) {
	t.Helper()
	const n = 2000
	rng, draw := rand.New(rand.NewPCG(1, 2)), func(rng *rand.Rand) (blocks []int) {
		for range n {
			blocks = append(blocks, min(1, rng.IntN(4)))
		}
		return blocks
	}
	blocks, p.Graph = draw(rng), ring(t, n, 3, 0)
	source := blocks
	if !truthful {
		source = draw(rng)
	}
	var err error
	p.Attributes, err = graph.NewAttributes(n, []graph.Column{{Name: "count"}}, func(set func(vertex, column int, value float32)) {
		for v := range n {
			count := float32(0)
			for _, u := range p.Graph.Neighbors(nil, v) {
				count += float32(1 - source[u])
			}
			set(v, 0, count)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range rng.Perm(n)[:n/2] {
		p.Seeds = append(p.Seeds, Seed{v, blocks[v]})
	}
	return p, blocks
}

func TestManySeedsTeachHowAttributesAndLabelsInteract(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	for _, truthful := range []bool{true, false} {
		p, blocks := counted(t, truthful)
		r, heldOut := listOf(t, Auto{}, p), 0.0
		for _, rank := range r.HeldOut.Ranks {
			heldOut += (1 - float64(rank)/float64(len(r.Ranking))) / float64(len(r.HeldOut.Ranks))
		}
		auc := ranking.AUC(hitsIn(r.Ranking, blocks))
		if truthful && (auc < 0.9 || !strings.Contains(r.Notes[0], "labels and degrees nearby")) {
			t.Errorf("the AUC is %.3f: %q", auc, r.Notes)
		}
		if !truthful && math.Abs(heldOut-0.5) > 0.06 { // three standard errors
			t.Errorf("without signal, held-out seeds outscore %.3f of the list", heldOut)
		}
	}
}
