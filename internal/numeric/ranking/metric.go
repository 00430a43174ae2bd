package ranking

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// These measures are stored with a record, as they do not follow from one list's hits. The first needs a list for each class.
// The second is the share of the pairs that a matching finds. The third is a [Metric] too, but for a matching it is a mean over the pairs.
const (
	Accuracy       = "accuracy"
	PairsFound     = "pairs_found"
	ReciprocalRank = "reciprocal_rank"
)

// Metric returns the measure of that name: auc, ir_ap, reciprocal_rank, ndcg, ndcg_at_N, precision_at_N or recall_at_N.
func Metric(name string) (func(hits []bool) float64, error) {
	kind, digits, _ := strings.Cut(name, "_at_")
	depth, _ := strconv.Atoi(digits)
	hasDepth := depth > 0 && digits == strconv.Itoa(depth)
	switch {
	case name == "auc":
		return AUC, nil
	case name == "ir_ap":
		return RetrievalAP, nil
	case name == ReciprocalRank:
		return Reciprocal, nil
	case name == "ndcg":
		return func(hits []bool) float64 { return NDCG(hits, len(hits)) }, nil
	case kind == "ndcg" && hasDepth:
		return func(hits []bool) float64 { return NDCG(hits, depth) }, nil
	case kind == "precision" && hasDepth:
		return func(hits []bool) float64 { return Precision(hits, depth) }, nil
	case kind == "recall" && hasDepth:
		return func(hits []bool) float64 { return Recall(hits, depth) }, nil
	}
	return nil, fmt.Errorf("%q is no measure; choose from accuracy, auc, ir_ap, reciprocal_rank, ndcg, ndcg_at_N, precision_at_N and recall_at_N, with a depth N from 1", name)
}

// CheckMetrics fails unless each name is that of a stored measure or of a [Metric], and there only once.
func CheckMetrics(names []string) error {
	for i, name := range names {
		if _, err := Metric(name); err != nil && name != Accuracy && name != PairsFound {
			return err
		}
		if slices.Index(names, name) < i {
			return fmt.Errorf("%s is there twice; list it once", name)
		}
	}
	return nil
}

// FewTargets reports whether so few vertices are sought in so long a list that the average
// precision, which reads only as many positions as there are targets, can be 0 for a useful list.
func FewTargets(targets, listed int) bool {
	return targets < 100 && listed >= 200*targets && listed >= 1000
}
