package ranking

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
