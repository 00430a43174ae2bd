package logistic

import (
	"slices"
	"sort"
)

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
