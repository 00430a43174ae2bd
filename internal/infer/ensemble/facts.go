package ensemble

import "math"

// The facts of a task, each of the order of 1. The weights depend on the first few, and the doubt on all.
const (
	targetCount   = iota // the logarithm of the number of known targets
	peerDegrees          // how high the degrees of the target's seeds are, within their fine blocks
	otherCount           // the logarithm of the number of random seeds outside the target
	checkedShare         // the share of the labels that come from checks
	targetDegrees        // how high the degrees of the target's seeds are, among all vertices
	modelMisfit          // the excess of triangles over what the block model expects
	graphSize            // the logarithm of the number of listed vertices, compressed
	plainModel           // 1 if the block model needs no correction for degree
	closeness            // how close the target's seeds are to each other
	degreeSpread         // how alike their degrees are
	modelGain            // the evidence for the block model
	numTaskFacts

	numSharedFacts, numOwnFacts = peerDegrees + 1, plainModel + 1
)

// describe sets the facts of the task.
func (j job) describe(e *Evidence) {
	var seeds []int
	for _, l := range j.labels {
		if l.Block == 0 && !l.Checked {
			seeds = append(seeds, l.Vertex)
		}
	}
	m, survey := float64(len(seeds)), j.survey()
	mean, spread := normalScores(sharesAbove(e.Degrees, seeds, j.Listed))
	amongPeers, _ := normalScores(j.peersAbove(e.Degrees, seeds))
	e.TaskFacts = [numTaskFacts]float64{
		targetCount:   math.Log(float64(len(j.targets)))/2 - 1,
		peerDegrees:   amongPeers,
		otherCount:    math.Log1p(halfReliance*j.reliance/(1-j.reliance)) / 3,
		checkedShare:  float64(j.Checked) / float64(len(j.labels)),
		targetDegrees: mean,
		modelMisfit:   math.Tanh(2 * math.Sqrt(survey.triangles)),
		graphSize:     math.Tanh(math.Log(float64(len(j.Listed))/2000) / 2),
		closeness:     j.closeness(seeds),
		degreeSpread:  1 - spread,
		modelGain:     math.Tanh(math.Sqrt(max(survey.gain, 0))),
	}
	if !survey.corrected {
		e.TaskFacts[plainModel] = 1
	}
	// These only choose the notes. Both are far beyond what a random sample of a block gives.
	e.WellKnown = amongPeers > 0.8 && amongPeers*math.Sqrt(m) > 2.5
	e.Close = e.TaskFacts[closeness] > 0.7 && m >= 5
}

// peersAbove returns, for each seed, the share of its fine block that has a higher degree.
func (j job) peersAbove(degrees []float32, seeds []int) (shares []float64) {
	fine := j.fineBlocks()
	if fine.labels == nil {
		return nil
	}
	members, seeded := make([][]int, len(fine.shares)), make([][]int, len(fine.shares))
	for _, v := range j.Listed {
		members[fine.labels[v]] = append(members[fine.labels[v]], v)
	}
	for _, v := range seeds {
		seeded[fine.labels[v]] = append(seeded[fine.labels[v]], v)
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
	g, buf := j.Graph, make([]int32, 0, j.Graph.Order())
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
	sizes, largest := map[int]int{}, 1
	for _, v := range seeds {
		sizes[root(v)]++
		largest = max(largest, sizes[root(v)])
	}
	m := float64(max(len(seeds), 2))
	chance := volume * volume / float64(2*g.Size()+1) / m // the edges to other seeds that each has at random
	return float64(largest-1) / (m - 1) * math.Exp(-chance/2)
}
