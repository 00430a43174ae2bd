// Package ranking measures how well a list puts its targets first. A list is given
// by its hits: hits[i] says whether position i holds a target.
package ranking

import (
	"slices"
	"sort"
)

// AveragePrecision returns the measure of Yoder et al.: the mean of the
// precisions at depths 1 to t, for a list with t hits. It is NaN if t is 0.
func AveragePrecision(hits []bool) float64 {
	t := Count(hits)
	found, sum := 0, 0.0
	for i, hit := range hits[:t] {
		if hit {
			found++
		}
		sum += float64(found) / float64(i+1)
	}
	return sum / float64(t)
}

// Quantiles returns a function that gives the share of the values below a number,
// with ties counting half, and never quite 0. Of very many values it looks at an
// evenly spaced part.
func Quantiles(values []float32) func(float32) float32 {
	const most = 1 << 12
	step := 1 + len(values)/most | 1 // odd, as weights often come in pairs
	var sample []float32
	for i := 0; i < len(values); i += step {
		sample = append(sample, values[i])
	}
	slices.Sort(sample)
	// Entry i is for the numbers just below distinct[i], and then for that value itself.
	distinct := slices.Compact(slices.Clone(sample))
	shares := [][2]float32{}
	total, below := float32(len(sample)+1), 0
	for _, value := range distinct {
		ties := sort.Search(len(sample), func(i int) bool { return sample[i] > value }) - below
		shares = append(shares, [2]float32{(float32(below) + 0.5) / total, (float32(below) + float32(ties+1)/2) / total})
		below += ties
	}
	shares = append(shares, [2]float32{(float32(below) + 0.5) / total})
	return func(x float32) float32 {
		i := sort.Search(len(distinct), func(i int) bool { return distinct[i] >= x })
		if i < len(distinct) && distinct[i] == x {
			return shares[i][1]
		}
		return shares[i][0]
	}
}
