package sim

import (
	"math"
	"testing"
)

func TestTheMeanDegreeIsReachedWhateverTheHubs(t *testing.T) {
	for _, c := range []struct{ exponent, degree float64 }{{2.1, 20}, {2.01, 3}, {2.05, 300}, {3.5, 20}} {
		m := Model{Lambda: scaled(0.1), Sizes: []int{250, 150, 100}, DegreeExponent: c.exponent, MeanDegree: c.degree}
		rng := seeded(7)
		blocks := m.shuffledBlocks(rng)
		theta := m.propensities(rng, blocks)
		expected := 0.0
		for v := range blocks {
			for u := range v {
				expected += 2 * min(1, theta[u]*theta[v]*m.Lambda[blocks[u]][blocks[v]]) / 500
			}
		}
		if math.Abs(expected/c.degree-1) > 1e-6 {
			t.Errorf("%+v: the probabilities add up to a mean degree of %v", c, expected)
		}
		g, _ := sample(t, m, rng, 0)
		if edges := 250 * c.degree; math.Abs(float64(g.Size())-edges) > 4*math.Sqrt(edges) {
			t.Errorf("%+v: %d edges, want about %v", c, g.Size(), edges)
		}
	}
}
