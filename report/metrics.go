package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// Measure is the mean of a further metric over the replicates, with its standard error.
// Both are NaN if the records lack the hits.
type Measure struct {
	Name     string
	Mean, SE float64
}

// leadingMetric takes the place of MAP where few targets are left. It is the usual measure
// in the search for disease genes (Agrawal, Zitnik and Leskovec 2018).
const leadingMetric = "recall_at_100"

const whyRecallLeads = "Recall at 100, the share of the targets that are in the top 100, comes first because few targets are left among many vertices. " +
	"MAP looks at only as many positions as there are targets, so here it can be 0 even for a useful list."

const whySetsCount = "In leave-one-out, the folds of one set are correlated, so the standard error treats each set as one cluster. A single set has no standard error."

func leavesOneOut(l Line) bool { return len(l.scores) > 0 && l.scores[0].set != "" }

// chooseMetrics takes the run's metrics, and adds the leading one if every row has few targets.
func (r *Report) chooseMetrics() {
	r.metrics = slices.Clone(r.results.Metrics)
	for _, row := range r.results.Rows {
		r.leading = appendNew(r.leading, row.Metric)
		for _, name := range []string{row.Metric, published(row.Paper).metric} {
			if name != "" {
				r.metrics = appendNew(r.metrics, name)
			}
		}
	}
	r.matches = slices.ContainsFunc(r.results.Rows, experiments.Row.IsMatching)
	if r.matches {
		r.metrics = appendNew(appendNew(r.metrics, ranking.PairsFound), ranking.ReciprocalRank)
		return
	}
	r.fewTargets = !slices.ContainsFunc(r.results.Rows, func(row experiments.Row) bool {
		return row.Targets == 0 || !ranking.FewTargets(row.Targets, row.Vertices)
	})
	if r.fewTargets {
		r.metrics = appendNew(r.metrics, leadingMetric)
	}
}

// measures works out the run's metrics for a line.
func (r *Report) measures(l Line) (measures []Measure) {
	for _, name := range r.metrics {
		m := l.in(name)
		measures = append(measures, Measure{name, m.MAP, m.SE})
	}
	return measures
}

// in returns the line with a metric in place of the average precision, so that what judges,
// pairs or draws MAP serves that too. It has no replicates if the records lack their hits.
func (l Line) in(metric string) Line {
	if metric == "" {
		return l
	}
	measure, known := measureOf(metric)
	var scores []score
	// The hits of an equal-precision row are from the end of its chain.
	if known && hasOwnMAP(l) {
		scores = slices.Clone(l.scores)
	}
	for i := range scores {
		if scores[i].ap, known = measure(l.records[i]); !known {
			scores = nil
			break
		}
	}
	l.metric = metric
	l.setScores(scores)
	return l
}

// measureOf returns what gives a record's value of a metric, if it has one. A later version may know more metrics.
func measureOf(metric string) (measure func(experiments.Record) (float64, bool), known bool) {
	switch metric {
	case ranking.Accuracy:
		return func(r experiments.Record) (float64, bool) { return *cmp.Or(r.Accuracy, new(0.0)), r.Accuracy != nil }, true
	case ranking.PairsFound:
		return func(r experiments.Record) (float64, bool) { return r.AP, r.ReciprocalRank != nil }, true
	}
	ofHits, err := ranking.Metric(metric)
	var hits []bool
	return func(r experiments.Record) (float64, bool) {
		if metric == ranking.ReciprocalRank && r.ReciprocalRank != nil {
			return *r.ReciprocalRank, true
		} else if r.Hits == nil {
			return 0, false
		}
		hits = hits[:0]
		for position := range r.Listed {
			hits = append(hits, r.Hit(position))
		}
		return ofHits(hits), true
	}, err == nil
}

// metricName returns what to call a metric, which is "" for MAP.
func metricName(metric string) string {
	return strings.NewReplacer("auc", "AUC", "ir_ap", "IR AP", "ndcg", "NDCG", "_", " ").Replace(cmp.Or(metric, "MAP"))
}

// stated is a figure that a config gives for a metric. Its value is 0 if there is none.
type stated struct {
	metric string
	value  float64
}

func published(paper *experiments.PaperValue) stated {
	if paper == nil {
		return stated{}
	}
	return stated{paper.Metric, cmp.Or(paper.Value, paper.MAP)}
}

// measureColumn has the intervals of a metric, which is "" for MAP.
func (r *Report) measureColumn(metric string, decimals int) quantity {
	return r.marking(metric, numeric(metricName(metric)+interval, func(l Line) string {
		e := l.estimate()
		if i := slices.Index(r.metrics, metric); i >= 0 {
			e.mean, e.se = l.Measures[i].Mean, l.Measures[i].SE
		}
		return formatInterval(e, decimals)
	}))
}

// metricColumns returns a quantity for each metric: those that go before MAP, and the rest.
func (r *Report) metricColumns() (before, after []quantity) {
	for _, name := range r.metrics {
		q := r.measureColumn(name, 3)
		if r.fewTargets && name == leadingMetric || slices.Equal(r.leading, []string{name}) {
			before = append(before, q, paperColumn(name))
		} else {
			after = append(after, q, paperColumn(name))
		}
	}
	return before, after
}

// titleName is mainName at the start of a title.
func (r *Report) titleName(metric string) string {
	name := r.mainName(metric)
	return strings.ToUpper(name[:1]) + name[1:]
}

// mainName returns what to call a metric, where "" is the measure that a line's MAP holds, and mainLabel that on an axis.
func (r *Report) mainName(metric string) string {
	if metric == "" && r.matches {
		metric = ranking.PairsFound
	}
	return metricName(metric)
}

func (r *Report) mainLabel(metric string) string {
	switch {
	case metric != "":
		return metricName(metric)
	case r.matches:
		return "share of the pairs found"
	}
	return labelMAP
}
