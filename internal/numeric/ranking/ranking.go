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
	t := 0
	for _, hit := range hits {
		if hit {
			t++
		}
	}
	found, sum := 0, 0.0
	for i, hit := range hits[:t] {
		if hit {
			found++
		}
		sum += float64(found) / float64(i+1)
	}
	return sum / float64(t)
}

// Placements returns, for each positive example, the share of the negative ones
// that score lower, with a tie counting half. Their mean is the area under the
// ROC curve. It is empty unless there are examples of both kinds.
func Placements(scores []float64, y []bool) []float64 {
	var negatives, placements []float64
	for i, score := range scores {
		if !y[i] {
			negatives = append(negatives, score)
		}
	}
	slices.Sort(negatives)
	for i, score := range scores {
		if y[i] && len(negatives) > 0 {
			below, _ := slices.BinarySearch(negatives, score)
			upTo := sort.Search(len(negatives), func(j int) bool { return negatives[j] > score })
			placements = append(placements, float64(below+upTo)/float64(2*len(negatives)))
		}
	}
	return placements
}
