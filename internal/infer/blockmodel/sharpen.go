package blockmodel

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

const (
	// warmUp is the number of sweeps in which EM sharpens its counts.
	warmUp = 15
	// margin is how far above the threshold that puts them.
	margin = 1.3
)

// sharpen raises each contrast between the blocks, in some counts of edges, above the threshold of
// detectability. It reports whether any was below.
//
// A rough start shows much less contrast than the true blocks have. With its rates the messages
// would fade, and EM would take hundreds of sweeps to recover, if it ever did. The contrasts are the
// eigenvalues λ of D^-½·counts·D^-½, where D has the sums of the rows, and one persists if ρλ² > 1
// for the mean excess degree ρ (Kesten and Stigum 1966).
func sharpen(counts dense.Matrix, rho float64) (changed bool) {
	k := counts.Rows
	roots := make([]float64, k)
	scaled := mat.NewSymDense(k, nil)
	for a := range k {
		roots[a] = math.Sqrt(dense.Sum(counts.Row(a)) + 1e-9)
		for b := range a + 1 {
			scaled.SetSym(a, b, counts.Row(a)[b]/roots[a]/roots[b])
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(scaled, true) {
		return false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	least := math.Sqrt(min(margin/rho, 1))
	for a := range k {
		for b, count := range counts.Row(a) {
			change := 0.0
			for i, value := range eigen.RawValues() {
				change += math.Copysign(max(least-math.Abs(value), 0), value) * vectors.At(a, i) * vectors.At(b, i)
			}
			counts.Row(a)[b] = max(count+change*roots[a]*roots[b], count/10)
			changed = changed || change != 0
		}
	}
	return changed
}
