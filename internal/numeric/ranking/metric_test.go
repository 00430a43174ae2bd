package ranking

import (
	"math"
	"testing"
)

// The values are scikit-learn 1.2.1's roc_auc_score and average_precision_score for falling
// scores, and its precision_score and recall_score with the top taken as positive.
func TestMetricsEqualScikitLearns(t *testing.T) {
	hits := []bool{true, false, true, true, false, false, false, true, false, false}
	for name, want := range map[string]float64{"auc": 0.75, "ir_ap": 0.7291666666666666, "precision_at_3": 0.6666666666666666, "recall_at_4": 0.75} {
		metric, err := Metric(name)
		if err != nil {
			t.Fatal(err)
		}
		if got := metric(hits); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
	for _, names := range [][]string{{"map"}, {"precision_at_0"}, {"recall_at_+1"}, {"auc", "auc"}} {
		if CheckMetrics(names) == nil {
			t.Errorf("%q passed", names)
		}
	}
}
