package ensemble

import (
	"math"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// neighbourEvidence returns rows with the sum, the mean, the least and the greatest of what each
// neighbour of a vertex says of it, as a log odds ratio.
//
// The labels around a vertex u are taken to be exchangeable given its attributes and degree, with a
// mean m and an intraclass correlation ρ that are linear in those. From k other known labels y, the best
// linear predictor of one more is m + ρ·Σ(y − m)/(1 + (k−1)ρ), as in Bühlmann's (1967) credibility.
// Where like joins like, ρ is positive. Where an attribute counts the targets nearby, it is negative,
// since each that is known leaves fewer for the rest.
func neighbourEvidence(g *graph.Graph, known []Label, attributes []dense.Matrix) dense.Matrix {
	n := g.Order()
	isKnown := make([]float64, n)
	isTarget := make([]float64, n)
	counts := make([]float64, n)
	targets := make([]float64, n)
	for _, e := range known {
		isKnown[e.Vertex] = 1
		if e.Block == 0 {
			isTarget[e.Vertex] = 1
		}
	}
	g.MulVec(counts, isKnown, 1)
	g.MulVec(targets, isTarget, 1)
	means, correlations := fitExchangeable(g, counts, targets, attributes)

	logit := func(p float64) float64 { return math.Log(p / (1 - p)) }
	total := dense.Sum(isKnown)
	rate := dense.Sum(isTarget) / total
	base := logit(rate)
	least := rate / 20
	most := 1 - (1-rate)/20
	out := dense.New(4, n)
	buf := make([]int32, 0, n)
	for v := range n {
		shift := isKnown[v] * (rate - isTarget[v]) / (total - 1) // of the rate, without the vertex's own label
		for i, u := range g.Neighbors(buf, v) {
			k, m, rho := counts[u]-isKnown[v], means[u], correlations[u]
			p := m + rho*(targets[u]-isTarget[v]-k*(m+shift))/max(1+(k-1)*rho, 0.05)
			x := logit(max(least, min(p, most))) - base
			out.Data[v] += x
			if i == 0 || x < out.Data[2*n+v] {
				out.Data[2*n+v] = x
			}
			if i == 0 || x > out.Data[3*n+v] {
				out.Data[3*n+v] = x
			}
		}
		out.Data[n+v] = out.Data[v] / diffuse.Weight(g, v)
	}
	return out
}

// fitExchangeable returns m and ρ for each vertex, by the method of moments, from how many labels
// are known around each and how many of them are the target's. The weights level off, as the many
// labels around a hub are not independent.
func fitExchangeable(g *graph.Graph, counts, targets []float64, attributes []dense.Matrix) (means, correlations []float64) {
	const halfCount, halfPairs = 8, 50
	n := g.Order()
	x := dense.Stack(append([]dense.Matrix{dense.New(2, n)}, attributes...)...)
	y, weights := make([]float64, n), make([]float64, n)
	for v, k := range counts {
		x.Row(0)[v], x.Row(1)[v] = 1, math.Log(diffuse.Weight(g, v))
		y[v] = targets[v] / max(k, 1)
		weights[v] = halfCount * k / (k + halfCount)
	}
	means = ridge(x, y, weights)
	for v, k := range counts {
		m := max(0.005, min(means[v], 0.995))
		sum, squares, pairs := targets[v]-k*m, targets[v]*(1-m)*(1-m)+(k-targets[v])*m*m, k*(k-1)
		means[v] = m
		y[v] = (sum*sum - squares) / max(pairs, 1) / (m * (1 - m))
		weights[v] = m * (1 - m) * halfPairs * pairs / (pairs + halfPairs)
	}
	correlations = ridge(x, y, weights)
	for v, rho := range correlations {
		correlations[v] = max(-1/max(float64(g.Degree(v)-1), 1), min(rho, 0.9)) // no less is possible
	}
	return means, correlations
}

// ridge returns the fitted values xᵀ(xWxᵀ + I)⁻¹xWy, where x has a column for each y.
func ridge(x dense.Matrix, y, weights []float64) []float64 {
	weighted := dense.New(x.Rows, x.Cols)
	gram := dense.New(x.Rows, x.Rows)
	sums := dense.New(x.Rows, 1)
	dense.ScaleColumns(weighted, x, weights)
	dense.MulT(gram, weighted, x)
	for j := range x.Rows {
		gram.Row(j)[j]++
		sums.Data[j] = dense.Dot(weighted.Row(j), y)
	}
	fitted := dense.New(1, x.Cols)
	dense.MulAdd(fitted, dense.Transpose(solve(gram, sums)), x)
	return fitted.Data
}
