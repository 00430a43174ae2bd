package blockmodel

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Shrunk returns the spectrum with each value λ replaced by √(λ² − e²), for the noise
// edge e (Gavish and Donoho 2017), so that graphs of any density compare. A tenth of |λ| is
// added, which keeps the order of those below the edge.
func (s *Spectrum) Shrunk(edge float64) Spectrum {
	shrunk := Spectrum{Vectors: s.Vectors}
	for _, value := range s.Values {
		shrunk.Values = append(shrunk.Values, math.Sqrt(max(0, value*value-edge*edge))+math.Abs(value)/10)
	}
	return shrunk
}

// Joint returns the leading singular vectors of several embeddings side by side (Arroyo et al.
// 2021). Unlike the spectrum of their union, it shows blocks on which the graphs disagree.
func Joint(spectra []Spectrum, length int) *Spectrum {
	type pair struct {
		value  float64
		vector []float64
	}
	var pairs []pair
	for _, s := range spectra {
		for i, value := range s.Values {
			if i == 0 && len(s.Values) > 1 {
				value = s.Values[1] // the first vector only repeats the degrees, and would drown the rest
			}
			pairs = append(pairs, pair{value, s.Vectors.Row(i)})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.value, a.value) })
	k := min(len(pairs), 3*length)
	n := len(pairs[0].vector)
	all, gram := dense.New(k, n), dense.New(k, k)
	for i, p := range pairs[:k] {
		floats.ScaleTo(all.Row(i), p.value, p.vector)
	}
	dense.MulT(gram, all, all)
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(mat.NewSymDense(k, gram.Data), true)
	eigen.VectorsTo(&vectors)
	length = min(length, k)
	joint := &Spectrum{Vectors: dense.New(length, n)}
	turn := dense.New(length, k)
	squares := eigen.Values(nil)
	for i := range length {
		joint.Values = append(joint.Values, math.Sqrt(max(squares[k-1-i], 1e-12)))
		floats.Scale(1/joint.Values[i], mat.Col(turn.Row(i), k-1-i, &vectors))
	}
	dense.MulAdd(joint.Vectors, turn, all)
	return joint
}
