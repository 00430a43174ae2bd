package trust

import (
	"math/rand/v2"
	"testing"
)

// placed returns the trials of seeds that beat those shares of 1000 vertices of any degree.
func placed(shares ...float64) *Trials {
	t := &Trials{Field: Field{Vertices: make([]int, 1000), Ambiguous: 1000}}
	for _, share := range shares {
		t.All = append(t.All, Trial{Target: true, Above: share, AboveLike: share, like: 1000})
	}
	return t
}

func TestAFewSeedsAtTheVeryTopAreASignal(t *testing.T) {
	// Their mean place is little better than chance.
	if warning := placed(1, 0.999, 0.998, 0.996, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1).Warning(); warning != "" {
		t.Errorf("four of ten in the top five give %q", warning)
	}
}

func TestChanceSeldomPassesEvenIfSeedsComeInPairs(t *testing.T) {
	const runs = 4000
	rng := rand.New(rand.NewPCG(1, 2))
	for _, pairs := range []int{3, 10, 50} {
		passed := 0
		for range runs {
			var shares []float64
			for range pairs {
				share := float64(rng.IntN(1001)) / 1000
				shares = append(shares, share, share)
			}
			if placed(shares...).Warning() == "" {
				passed++
			}
		}
		// It lies between the larger level and the sum of both, give or take 3 s.e.
		if rate := float64(passed) / runs; rate < meanLevel-0.01 || rate > meanLevel+topLevel+0.01 {
			t.Errorf("%d pairs pass at a rate of %.3f", pairs, rate)
		}
	}
}
