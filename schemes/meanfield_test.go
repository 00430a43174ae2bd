package schemes

import (
	"math"
	"testing"
)

func TestMeanFieldApproachesALongChain(t *testing.T) {
	p, _ := simulate(t, seeded(1), paperLambda(0.5), []int{80, 50, 50}, []int{20, 5, 5})
	chain := mustNominate(t, CanonicalSampling{Steps: 4_000_000}, p, seeded(2))
	field := mustNominate(t, MeanField{}, p, seeded(2))
	var miss, doubt float64
	for _, v := range field.Ranking {
		want := chain.Scores[v]
		miss += math.Abs(1/(1+math.Exp(-field.Scores[v])) - want)
		doubt += min(want, 1-want)
	}
	// Rounding the chain's posterior to 0 or 1 would miss by all of the doubt.
	if doubt < 5 || miss > doubt/8 {
		t.Errorf("the marginals miss the chain's by %.2f in all, of a doubt of %.2f", miss, doubt)
	}
}
