// Package naive computes the canonical schemes straight from the paper's
// formulas. It shares no code with the real ones, and serves as their truth in
// tests and their yardstick in benchmarks.
package naive

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
)

// Model is a block model with a graph and some known labels.
type Model struct {
	adjacency [][]uint8
	logP      [][][2]float64 // by two blocks: of no edge, and of an edge
	labels    []int
	open      []int
	sizes     []int
}

// New returns the model in which the vertices with a negative label share out
// the given block sizes.
func New(g *graph.Graph, labels, sizes []int, lambda [][]float64) *Model {
	m := &Model{labels: labels, sizes: sizes}
	for v, label := range labels {
		row := make([]uint8, len(labels))
		for _, u := range g.Neighbors(nil, v) {
			row[u] = 1
		}
		m.adjacency = append(m.adjacency, row)
		if label < 0 {
			m.open = append(m.open, v)
		}
	}
	for _, row := range lambda {
		var logs [][2]float64
		for _, p := range row {
			logs = append(logs, [2]float64{math.Log(1 - p), math.Log(p)})
		}
		m.logP = append(m.logP, logs)
	}
	return m
}

// LogLikelihood sums over all pairs of vertices.
func (m *Model) LogLikelihood(labels []int) (sum float64) {
	for u, row := range m.adjacency {
		logP := m.logP[labels[u]]
		for v, edge := range row[:u] {
			sum += logP[labels[v]][edge&1]
		}
	}
	return sum
}

// Each calls visit with every labelling, in a slice that it reuses.
func (m *Model) Each(visit func(labels []int)) {
	labels := slices.Clone(m.labels)
	room := slices.Clone(m.sizes)
	var place func(i int)
	place = func(i int) {
		if i == len(m.open) {
			visit(labels)
			return
		}
		for k := range room {
			if room[k] > 0 {
				labels[m.open[i]] = k
				room[k]--
				place(i + 1)
				room[k]++
			}
		}
	}
	place(0)
}

// Posterior returns each open vertex's probability of being in block 0, among
// the labellings that keep the barred vertices out of it.
func (m *Model) Posterior(barred ...int) []float64 {
	shares := make([]float64, len(m.labels))
	total := 0.0
	highest := math.Inf(-1)
	m.Each(func(labels []int) {
		if slices.ContainsFunc(barred, func(v int) bool { return labels[v] == 0 }) {
			return
		}
		logLikelihood := m.LogLikelihood(labels)
		if logLikelihood > highest {
			scale := math.Exp(highest - logLikelihood)
			for v := range shares {
				shares[v] *= scale
			}
			total, highest = total*scale, logLikelihood
		}
		w := math.Exp(logLikelihood - highest)
		total += w
		for _, v := range m.open {
			if labels[v] == 0 {
				shares[v] += w
			}
		}
	})
	for v := range shares {
		shares[v] /= total
	}
	return shares
}

// Sample estimates Posterior by the paper's chain, whose every step passes over
// all vertices. The first half of the steps is burn-in.
func (m *Model) Sample(steps int, rng *rand.Rand) []float64 {
	labels := slices.Clone(m.labels)
	open := slices.Clone(m.open)
	rng.Shuffle(len(open), func(i, j int) { open[i], open[j] = open[j], open[i] })
	rest := open
	for k, size := range m.sizes {
		for _, v := range rest[:size] {
			labels[v] = k
		}
		rest = rest[size:]
	}
	// The first slots of open always hold block 0.
	shares := make([]float64, len(labels))
	for step := range steps {
		var s, t int
		for labels[open[s]] == labels[open[t]] {
			s, t = rng.IntN(len(open)), rng.IntN(len(open))
		}
		if u, v := open[s], open[t]; math.Log(rng.Float64()) < m.swapRatio(labels, u, v) {
			labels[u], labels[v] = labels[v], labels[u]
			open[s], open[t] = v, u
		}
		if step >= steps/2 {
			for _, v := range open[:m.sizes[0]] {
				shares[v]++
			}
		}
	}
	for v := range shares {
		shares[v] /= float64(steps - steps/2)
	}
	return shares
}

func (m *Model) swapRatio(labels []int, u, v int) (sum float64) {
	from, to := m.logP[labels[u]], m.logP[labels[v]]
	ofU, ofV := m.adjacency[u], m.adjacency[v]
	for w, k := range labels {
		if w != u && w != v {
			a, b := ofU[w]&1, ofV[w]&1
			sum += to[k][a] - from[k][a] + from[k][b] - to[k][b]
		}
	}
	return sum
}
