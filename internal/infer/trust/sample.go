package trust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// RandomSample reports whether the seeds can be a random sample of the vertices, so that
// the target's share of them estimates its size.
//
// Held out, such seeds are spread evenly over the list, whatever their labels. If a share s
// of the m seeds lies in the top u of the list, the evidence against that is m·KL(s, u), and
// its largest value in the upper half is the statistic of Berk and Jones (1979).
func (t *Trials) RandomSample() bool {
	const (
		// This bound on the statistic is high, because the positions of nearby seeds are correlated.
		mostEvidence = 9
		// A smaller excess or lack does little harm, and arises where only some vertices have labels.
		leastRatio = 1.5
	)
	var depths []float64
	others := 0
	for _, trial := range t.All {
		depths = append(depths, (0.5+(1-trial.Above)*float64(t.Ambiguous))/float64(t.Ambiguous+1))
		if !trial.Target {
			others++
		}
	}
	slices.Sort(depths)
	m := float64(len(depths))
	for i, u := range depths {
		s := (float64(i) + 0.5) / m
		if u <= 0.5 && math.Abs(math.Log(s/u)) > math.Log(leastRatio) && m*stat.KullbackLeibler([]float64{s, 1 - s}, []float64{u, 1 - u}) > mostEvidence {
			return false
		}
	}
	// With fewer the test has no power, and the estimate is mostly noise.
	return others >= leastSeeds
}
