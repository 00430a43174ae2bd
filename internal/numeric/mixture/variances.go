package mixture

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// A varianceRule estimates volumes and shapes once the axes are chosen. Row k
// of w holds group k's scatter along each axis, and the rule replaces it by the
// variances. Where no estimate exists, it leaves zeros, infinities or NaN.
type varianceRule func(w dense.Matrix, groups []group)

// apply runs the rule and checks its answer.
func (rule varianceRule) apply(w dense.Matrix, groups []group) error {
	rule(w, groups)
	if slices.ContainsFunc(w.Data, func(v float64) bool { return v <= 0 || !finite(v) }) {
		return errSingular
	}
	return nil
}

// equalSpheres is Σₖ = λI.
func equalSpheres(w dense.Matrix, groups []group) {
	fill(w.Data, dense.Sum(w.Data)/(totalCount(groups)*float64(w.Cols)))
}

// freeSpheres is Σₖ = λₖI.
func freeSpheres(w dense.Matrix, groups []group) {
	dropNoise(w, groups)
	for k, g := range groups {
		fill(w.Row(k), dense.Sum(w.Row(k))/(g.count*float64(w.Cols)))
	}
}

// equalVariances is Σₖ = λD.
func equalVariances(w dense.Matrix, groups []group) {
	for k := 1; k < w.Rows; k++ {
		floats.Add(w.Row(0), w.Row(k))
	}
	floats.Scale(1/totalCount(groups), w.Row(0))
	for k := 1; k < w.Rows; k++ {
		copy(w.Row(k), w.Row(0))
	}
}

// freeVariances is Σₖ = λₖDₖ.
func freeVariances(w dense.Matrix, groups []group) {
	dropNoise(w, groups)
	for k, g := range groups {
		floats.Scale(1/g.count, w.Row(k))
	}
}

// equalVolumes is Σₖ = λDₖ with |Dₖ| = 1.
func equalVolumes(w dense.Matrix, groups []group) {
	dropNoise(w, groups)
	var volume float64
	for k := range groups {
		size := math.Exp(sumLog(w.Row(k)) / float64(w.Cols))
		floats.Scale(1/size, w.Row(k))
		volume += size
	}
	floats.Scale(volume/totalCount(groups), w.Data)
}

// equalShapes is Σₖ = λₖD. It has no closed form, but the volumes have one given
// the shape and the reverse, and alternating them reaches the only maximum.
func equalShapes(w dense.Matrix, groups []group) {
	const settled = 1e-10 // relative change in every volume
	dropNoise(w, groups)
	n := totalCount(groups)
	volumes := make([]float64, w.Rows)
	shape := slices.Repeat([]float64{1}, w.Cols)
	for range maxIterations {
		var change float64
		for k, g := range groups {
			var sum float64
			for j, v := range w.Row(k) {
				sum += v / shape[j]
			}
			volume := sum / (g.count * float64(w.Cols))
			change = max(change, math.Abs(volumes[k]/volume-1))
			volumes[k] = volume
		}
		if !(change > settled) {
			break
		}
		clear(shape)
		for k, volume := range volumes {
			floats.AddScaled(shape, 1/(n*volume), w.Row(k))
		}
	}
	for k, volume := range volumes {
		floats.ScaleTo(w.Row(k), volume, shape)
	}
}

// dropNoise zeroes scatter that is only rounding error, lest it pass for a shape.
func dropNoise(w dense.Matrix, groups []group) {
	for k, g := range groups {
		for j, v := range w.Row(k) {
			if v <= g.noise {
				w.Row(k)[j] = 0
			}
		}
	}
}

func totalCount(groups []group) (n float64) {
	for _, g := range groups {
		n += g.count
	}
	return n
}

func sumLog(x []float64) (sum float64) {
	for _, v := range x {
		sum += math.Log(v)
	}
	return sum
}

func fill(x []float64, v float64) {
	for i := range x {
		x[i] = v
	}
}
