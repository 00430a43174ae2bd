package ensemble

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// weightsFormGroups reports whether the weights of the job's layer show groups by themselves,
// which they may do where the edges show none, as in a dense matrix of similarities.
func (j job) weightsFormGroups() bool {
	return view(j, "groups of weights", func(j job) bool {
		strengths := j.strengths()
		return strengths != nil && distuv.UnitNormal.Survival(signedTriangles(quantiles(strengths))) < evidenceLevel
	})
}

// someWeightsFormGroups asks that of each layer, and so does not need them merged.
func (j job) someWeightsFormGroups() bool {
	if len(j.Layers) == 1 {
		return j.on(whole).weightsFormGroups()
	}
	for layer := range j.Layers {
		if j.on(layer).weightsFormGroups() {
			return true
		}
	}
	return false
}

// signedTriangles returns Σt/√Σt², where t is the product of the three centred weights of a triangle
// in a symmetric matrix (Bubeck, Ding, Eldan and Rácz 2016). That is about standard normal if the weights are
// independent, and high if heavy edges close triangles. It takes the vertices in order, and stops
// after pathsTried paths of two steps, so on a large graph it sees only the triangles at the first ones.
func signedTriangles(m *sparse.Matrix) float64 {
	mean := 0.0
	for _, w := range m.Values {
		mean += float64(w) / float64(len(m.Values))
	}
	var sum, squares float64
	fromFirst := make([]float64, m.Cols) // the centred weights from a triangle's first vertex
	for u, paths := 0, 0; u < m.Rows() && paths < pathsTried; u++ {
		neighbours, weights := m.Row(u)
		for i, v := range neighbours {
			if int(v) > u {
				fromFirst[v] = float64(weights[i]) - mean
			}
		}
		for _, v := range neighbours {
			if fromFirst[v] == 0 {
				continue
			}
			ends, others := m.Row(int(v))
			paths += len(ends)
			for i, w := range ends {
				if w > v {
					t := fromFirst[v] * (float64(others[i]) - mean) * fromFirst[w]
					sum += t
					squares += t * t
				}
			}
		}
		for _, v := range neighbours {
			fromFirst[v] = 0
		}
	}
	return sum / math.Sqrt(squares+1e-12)
}
