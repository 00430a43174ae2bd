package trust

import (
	"fmt"
	"math"
)

// leastSeeds is the fewest of the target from which a test says anything.
const leastSeeds = 5

// Warning returns "" if the held-out seeds show a signal beyond degree, and otherwise why not.
func (t *Trials) Warning() string {
	neededZ := 1.645 // one-sided, at 5%
	if !t.Independent {
		neededZ *= math.Sqrt2 // seeds that are near by chance vouch for each other, which can double the variance
	}
	switch {
	case len(t.Ranks()) < leastSeeds:
		return fmt.Sprintf("too few seeds to tell whether the list beats chance; that takes %d of the target that can be held out", leastSeeds)
	case t.z(func(trial Trial) float64 { return trial.AboveLike }) >= neededZ:
		return ""
	case t.z(func(trial Trial) float64 { return trial.Above }) >= neededZ:
		return "no evidence of signal beyond degree: held-out seeds were not ranked clearly above other vertices of like degree, so the list may say little that degree does not"
	}
	return "no evidence of signal: held-out seeds were not ranked clearly better than chance, so the list may mean nothing; more seeds may help"
}

// z tests the mean placement of the target's seeds. Under chance a placement is
// uniform, with mean 1/2 and variance 1/12. The other seeds count with the opposite
// sign, which keeps the power where the target is most of the graph; where it is
// small they only add noise, so the larger score is taken.
func (t *Trials) z(placement func(Trial) float64) float64 {
	var targets, others, m, n float64
	for _, trial := range t.All {
		if trial.Target {
			targets, m = targets+placement(trial), m+1
		} else {
			others, n = others+placement(trial), n+1
		}
	}
	z := (targets/m - 0.5) * math.Sqrt(12*m)
	if n < leastSeeds {
		return z
	}
	return max(z, (targets/m-others/n)/math.Sqrt((1/m+1/n)/12))
}
