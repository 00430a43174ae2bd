package trust

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// leastSeeds is the fewest of the target from which a test says anything.
const leastSeeds = 5

// The levels of the two one-sided tests. They often agree, so both together err less than their sum.
const meanLevel, topLevel = 0.05, 0.02

// placement gives the share of some vertices that a seed outscored, and their number.
type placement func(Trial) (share, among float64)

// Warning returns "" if the held-out seeds show a signal beyond degree, and otherwise why not.
func (t *Trials) Warning() string {
	switch {
	case len(t.Ranks()) < leastSeeds:
		return fmt.Sprintf("too few seeds to tell whether the list beats chance; the test needs to hold out at least %d seeds of the target", leastSeeds)
	case t.beatChance(func(trial Trial) (float64, float64) { return trial.AboveLike, trial.like }):
		return ""
	case t.beatChance(func(trial Trial) (float64, float64) { return trial.Above, float64(len(t.Vertices)) }):
		return "no evidence of signal beyond degree: held-out seeds were not ranked clearly above other vertices of similar degree, so the list may be no better than sorting by degree"
	}
	return "no evidence of signal: held-out seeds were not ranked clearly better than chance, so the list may mean nothing; more seeds may help"
}

// DoubtSignal holds the probabilities to at most halfway from chance to 1, unless the seeds were too few to test.
// It is for a list that failed the test, which may as well mean nothing as something.
func (t *Trials) DoubtSignal() { t.noSignal = len(t.Ranks()) >= leastSeeds }

// MostKept returns the largest share of their distance from chance that the probabilities may keep, given the highest.
func (t *Trials) MostKept(top, chance float64) float64 {
	if !t.noSignal || top <= chance {
		return 1
	}
	return min(1, (1-chance)/2/(top-chance))
}

// beatChance reports whether the seeds were placed well on the whole, or some at the very top.
func (t *Trials) beatChance(place placement) bool {
	together := 2 - t.Independent // nearby seeds are correlated, which may halve the effective sample size
	return distuv.UnitNormal.Survival(t.z(place)/math.Sqrt(together)) <= meanLevel || t.fisher(place, together) <= topLevel
}

// fisher combines the tail probabilities of the target's seeds by Fisher's method, as if
// each draw came a number of times.
func (t *Trials) fisher(place placement, times float64) float64 {
	var surprise, m float64
	for _, trial := range t.All {
		if share, among := place(trial); trial.Target {
			surprise -= math.Log(((1-share)*among + 0.5) / (among + 1))
			m++
		}
	}
	return distuv.Gamma{Alpha: m / times, Beta: 1}.Survival(surprise / times)
}

// z tests the mean placement of the target's seeds. Under chance a placement is
// uniform, with mean 1/2 and variance 1/12. The other seeds count with the opposite
// sign, which keeps the power where the target is most of the graph; where it is
// small they only add noise, so the larger score is taken.
func (t *Trials) z(place placement) float64 {
	var targets, others, m, n float64
	for _, trial := range t.All {
		if share, _ := place(trial); trial.Target {
			targets, m = targets+share, m+1
		} else {
			others, n = others+share, n+1
		}
	}
	z := (targets/m - 0.5) * math.Sqrt(12*m)
	if n < leastSeeds {
		return z
	}
	return max(z, (targets/m-others/n)/math.Sqrt((1/m+1/n)/12))
}
