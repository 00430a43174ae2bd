package ensemble

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// The facts of a task, each of the order of 1. The weights depend on the first few, and the doubt on all.
const (
	targetCount   = iota // the logarithm of the number of known targets
	peerDegrees          // how high the degrees of the target's seeds are, within their blocks
	otherCount           // the logarithm of the number of random seeds outside the target
	checkedShare         // the share of the labels that come from checks
	targetDegrees        // how high the degrees of the target's seeds are, among all vertices
	closeness            // how close the target's seeds are to each other
	graphSize            // the logarithm of the number of listed vertices, up to a bound
	modelMisfit          // how badly the survey fits the graph
	modelFits            // near 1 if it fits, has evidence, and has the targets in one block
	modelSure            // that, times how surely the block's members are known
	degreeSpread         // how alike the degrees of the target's seeds are
	seedsAgree           // how surely the targets are in one block, whether or not the survey fits
	numTaskFacts

	numSharedFacts, numOwnFacts = checkedShare + 1, modelSure + 1
)

// sureScale is the range of modelSure. A wide range weakens the penalty on its coefficients, which need to be large.
const sureScale = 2.5

// describe sets the facts of the task.
func (j job) describe(e *Evidence) {
	var seeds []int
	for _, l := range j.labels {
		if l.Block == 0 && !l.Checked {
			seeds = append(seeds, l.Vertex)
		}
	}
	m := float64(len(seeds))
	survey := j.survey()
	mean, spread := normalScores(sharesAbove(e.Degrees, seeds, j.Listed))
	amongPeers, _ := normalScores(j.peersAbove(e.Degrees, seeds))
	e.TaskFacts = [numTaskFacts]float64{
		targetCount:   math.Log(float64(len(j.targets)))/2 - 1,
		peerDegrees:   amongPeers,
		otherCount:    math.Log1p(halfReliance*j.reliance/(1-j.reliance)) / 3,
		checkedShare:  float64(j.Checked) / float64(len(j.labels)),
		targetDegrees: mean,
		modelMisfit:   survey.misfit,
		graphSize:     min(1, math.Log(float64(len(j.Listed))/2000)/2),
		closeness:     j.closeness(seeds),
		degreeSpread:  1 - spread,
	}
	best := j.seededSearch()
	if best.labels == nil {
		best = j.fullSurvey()
	}
	agreement, purity := j.agreement(best)
	e.TaskFacts[seedsAgree] = agreement * purity
	e.TaskFacts[modelFits] = agreement * (1 - e.TaskFacts[modelMisfit]) * math.Tanh(max(best.evidence, 0)/10)
	e.TaskFacts[modelSure] = sureScale * purity * e.TaskFacts[modelFits]
	// These only choose the notes. Both are far beyond what a random sample of a block gives.
	e.WellKnown = amongPeers > 0.8 && amongPeers*math.Sqrt(m) > 2.5
	e.Close = e.TaskFacts[closeness] > 0.7 && m >= 5
}

// agreement is a posterior predictive check of the block that suits the labels best. Let q be its marginals and π its
// share. Its own members have a mean q of Σq²/Σq. The purity is how far that lies from π towards 1, and the agreement
// is how far the targets' mean lies from π towards it.
func (j job) agreement(b blocks) (agreement, purity float64) {
	if b.labels == nil {
		return 0, 0
	}
	_, total := j.logLikelihoods(b)
	block := floats.MaxIdx(total)
	q := b.marginals.Row(block)
	share := b.shares[block]
	expected := max(dense.Dot(q, q)/(dense.Sum(q)+1)-share, 1e-3)
	seen := expected // as from one more target
	for _, v := range j.targets {
		seen += q[v] - share
	}
	seen /= float64(len(j.targets) + 1)
	return max(0, min(seen/expected, 1)), expected / (1 - share)
}

// peersAbove returns, for each seed, the share of its block that has a higher degree.
func (j job) peersAbove(degrees []float32, seeds []int) (shares []float64) {
	survey := j.survey()
	if survey.labels == nil {
		return nil
	}
	members := make([][]int, len(survey.shares))
	seeded := make([][]int, len(survey.shares))
	for _, v := range j.Listed {
		members[survey.labels[v]] = append(members[survey.labels[v]], v)
	}
	for _, v := range seeds {
		seeded[survey.labels[v]] = append(seeded[survey.labels[v]], v)
	}
	for block := range members {
		shares = append(shares, sharesAbove(degrees, seeded[block], members[block])...)
	}
	return shares
}

// normalScores returns their mean and standard deviation, given the share above each. Both
// are drawn towards those of a random sample, as by one more vertex.
func normalScores(shares []float64) (mean, sd float64) {
	count, squares := float64(len(shares)+1), 1.0
	for _, above := range shares {
		mean += normalScore(above) / count
	}
	for _, above := range shares {
		squares += math.Pow(normalScore(above)-mean, 2)
	}
	return mean, math.Sqrt(squares / count)
}

// closeness returns the share of the seeds in the largest component of their subgraph, beyond the
// first. It is scaled down as far as the graph is dense enough to join them by chance.
func (j job) closeness(seeds []int) float64 {
	g := j.Graph
	buf := make([]int32, 0, j.Graph.Order())
	group := map[int]int{} // of each seed, as in union-find
	for _, v := range seeds {
		group[v] = v
	}
	root := func(v int) int {
		for group[v] != v {
			group[v] = group[group[v]]
			v = group[v]
		}
		return v
	}
	volume := 0.0
	for _, v := range seeds {
		volume += float64(g.Degree(v))
		for _, u := range g.Neighbors(buf, v) {
			if _, isSeed := group[int(u)]; isSeed {
				group[root(int(u))] = root(v)
			}
		}
	}
	sizes := map[int]int{}
	largest := 1
	for _, v := range seeds {
		sizes[root(v)]++
		largest = max(largest, sizes[root(v)])
	}
	m := float64(max(len(seeds), 2))
	chance := volume * volume / float64(2*g.Size()+1) / m // the edges to other seeds that each has at random
	return float64(largest-1) / (m - 1) * math.Exp(-chance/2)
}
