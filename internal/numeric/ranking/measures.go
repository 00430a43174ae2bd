package ranking

import (
	"math"
	"slices"
)

// Count returns the number of hits.
func Count(hits []bool) (count int) {
	for _, hit := range hits {
		if hit {
			count++
		}
	}
	return count
}

// Precision returns the share of the top depth positions that are hits. A list that is
// shorter than that counts as ending there.
func Precision(hits []bool, depth int) float64 {
	depth = min(depth, len(hits))
	return float64(Count(hits[:depth])) / float64(depth)
}

// Recall returns the share of the hits that lie in the top depth positions.
func Recall(hits []bool, depth int) float64 {
	return float64(Count(hits[:min(depth, len(hits))])) / float64(Count(hits))
}

// RetrievalAP returns the average precision of information retrieval: the mean of the
// precisions at the positions of the hits.
func RetrievalAP(hits []bool) float64 {
	var found, sum float64
	for i, hit := range hits {
		if hit {
			found++
			sum += found / float64(i+1)
		}
	}
	return sum / found
}

// AUC returns the share of the pairs of a hit and a miss in which the hit comes first.
// It is NaN unless there are both.
func AUC(hits []bool) float64 {
	var found, pairs float64
	for _, hit := range hits {
		if hit {
			found++
		} else {
			pairs += found
		}
	}
	return pairs / (found * (float64(len(hits)) - found))
}

// Reciprocal returns 1 over the rank of the first hit, or 0 if there is none.
func Reciprocal(hits []bool) float64 {
	if first := slices.Index(hits, true); first >= 0 {
		return 1 / float64(first+1)
	}
	return 0
}

// NDCG returns the normalised discounted cumulative gain (Järvelin and Kekäläinen 2002): the sum of 1/log₂(1 + rank)
// over the hits down to a depth, divided by that of a perfect list. It is NaN for a list without hits.
func NDCG(hits []bool, depth int) float64 {
	var gain, perfect float64
	count := Count(hits)
	for i, hit := range hits[:min(depth, len(hits))] {
		discount := 1 / math.Log2(float64(i+2))
		if hit {
			gain += discount
		}
		if i < count {
			perfect += discount
		}
	}
	return gain / perfect
}
