package experiments

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// parseMetric checks the value of a key `metric`, and returns "" for MAP.
func parseMetric(name string) (string, error) {
	if name == "" || name == "map" {
		return "", nil
	} else if err := ranking.CheckMetrics([]string{name}); err != nil {
		return "", fmt.Errorf("`metric`: %w, or map", err)
	}
	return name, nil
}

// leadingMetric returns the measure by which a scenario's schemes are compared. With one
// hidden vertex, MAP would only say whether that came first.
func (g *group) leadingMetric(name string) (string, error) {
	if name == "" && g.folds != nil {
		return "recall_at_100", nil
	}
	return parseMetric(name)
}

// settleMetric leaves the figure of a [[paper]] or an [[expect]] either in mapValue, or in
// value with the name of its metric. That is the row's, unless the table names one.
func settleMetric(row *Row, metric *string, value, mapValue *float64) (err error) {
	switch {
	case *value == 0 && *metric == "":
		return nil
	case *mapValue != 0:
		return errors.New("`map` is the value of MAP; give it without `metric` and `value`, or give those alone")
	case !(*value > 0 && *value <= 1):
		return errors.New("`value` must be given, above 0 and at most 1")
	}
	*metric, err = parseMetric(cmp.Or(*metric, row.Metric))
	if *metric == "" {
		*mapValue, *value = *value, 0
	}
	return err
}
