package posterior

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/transport"
)

const (
	maxIterations = 200
	// tolerance ends the search when a step moves the memberships by less
	// than this, as a root mean square over the open vertices.
	tolerance = 1e-3
	// Profits are whole multiples of profitUnit. Many vertices tie, and the errors of rounding, which
	// depend on the processor, would otherwise choose among them.
	profitUnit = 0x1p-24
)

// Mode returns a labelling of every vertex that is locally the most likely.
//
// It relaxes the labelling to a matrix X of memberships with the right row and
// column sums, climbs ½·tr(XᵀAXW) by Frank-Wolfe from the barycentre with exact
// line search, and returns the labelling nearest to the end point. Each
// direction solves a transportation problem.
func (m *Model) Mode(ctx context.Context, workers int) ([]int, error) {
	k := len(m.Sizes)
	labels := slices.Clone(m.Labels)
	x := m.barycentre()
	gradient := make([]float64, len(x))
	move := make([]float64, len(x))
	change := make([]float64, len(x))
	m.gains(gradient, x, workers)
	solver := transport.NewSolver(m.Sizes)
	profit := make([]float64, len(m.Open)*k)
	// assign sets labels to the labelling with the greatest total of values.
	assign := func(values []float64) error {
		for i, v := range m.Open {
			for j, value := range values[int(v)*k:][:k] {
				profit[i*k+j] = math.RoundToEven(value / profitUnit)
			}
			if m.Labels[v] == Barred {
				profit[i*k] = math.Inf(-1)
			}
		}
		blocks, err := solver.Solve(ctx, profit)
		for i, block := range blocks {
			labels[m.Open[i]] = block
		}
		return err
	}
	for range maxIterations {
		if err := assign(gradient); err != nil {
			return nil, err
		}
		floats.SubTo(move, m.indicator(move, labels), x)
		m.gains(change, move, workers)
		slope := floats.Dot(gradient, move)
		curvature := floats.Dot(change, move)
		step := 1.0
		if curvature < 0 {
			step = max(0, min(1, -slope/curvature))
		}
		floats.AddScaled(x, step, move)
		floats.AddScaled(gradient, step, change)
		if step*floats.Norm(move, 2) < tolerance*math.Sqrt(float64(len(m.Open))) {
			break
		}
	}
	return labels, assign(x)
}

// barycentre returns the mean of all labellings, as an n×K matrix.
func (m *Model) barycentre() []float64 {
	k, free := len(m.Sizes), 0
	x := m.indicator(make([]float64, len(m.Labels)*k), m.Labels)
	for _, v := range m.Open {
		if m.Labels[v] == Free {
			free++
		}
	}
	outside := float64(max(len(m.Open)-m.Sizes[0], 1))
	for _, v := range m.Open {
		row := x[int(v)*k:][:k]
		if m.Labels[v] == Free {
			row[0] = float64(m.Sizes[0]) / float64(free)
		}
		for j := 1; j < k; j++ {
			row[j] = (1 - row[0]) * float64(m.Sizes[j]) / outside
		}
	}
	return x
}

// indicator fills dst with a row for each vertex that is 1 at its label, if it
// has one, and returns it.
func (m *Model) indicator(dst []float64, labels []int) []float64 {
	clear(dst)
	for v, label := range labels {
		if label >= 0 {
			dst[v*len(m.Sizes)+label] = 1
		}
	}
	return dst
}

// gains sets dst to AXW: the log-weight of each vertex's edges in each block.
func (m *Model) gains(dst, x []float64, workers int) {
	k := len(m.Sizes)
	m.Graph.MulMat(dst, x, k, workers)
	counts := make([]float64, k)
	for row := range slices.Chunk(dst, k) {
		copy(counts, row)
		for i, w := range m.W {
			sum := 0.0
			for j, count := range counts {
				sum += w[j] * count
			}
			row[i] = sum
		}
	}
}

// SwapRatios returns for each free vertex the mean log-likelihood ratio of
// swapping it with the free vertices on the other side of the boundary of
// block 0, in the given labelling.
func (m *Model) SwapRatios(labels []int, workers int) []float64 {
	k := len(m.Sizes)
	x := m.indicator(make([]float64, len(labels)*k), labels)
	gain := make([]float64, len(x))
	neighbours := make([]float64, len(x))
	m.gains(gain, x, workers)

	// By block j: its free vertices, and the total gain of moving them to
	// block 0 and of moving those of block 0 to j.
	count := make([]float64, k)
	toTarget := make([]float64, k)
	fromTarget := make([]float64, k)
	for v, i := range labels {
		if m.Labels[v] != Free {
			x[v*k+i] = 0
			continue
		}
		count[i]++
		toTarget[i] += gain[v*k] - gain[v*k+i]
		for j := 1; i == 0 && j < k; j++ {
			fromTarget[j] += gain[v*k+j] - gain[v*k]
		}
	}
	m.Graph.MulMat(neighbours, x, k, workers)

	ratios := make([]float64, len(labels))
	outside := floats.Sum(count[1:])
	for v, i := range labels {
		g, near := gain[v*k:][:k], neighbours[v*k:][:k]
		switch {
		case m.Labels[v] != Free || count[0] == 0 || outside == 0:
		case i == 0:
			for j := 1; j < k; j++ {
				ratios[v] += (count[j]*(g[j]-g[0]) + toTarget[j] + near[j]*m.SwapCorrection(0, j)) / outside
			}
		default:
			ratios[v] = g[0] - g[i] + (fromTarget[i]+near[0]*m.SwapCorrection(0, i))/count[0]
		}
	}
	return ratios
}
