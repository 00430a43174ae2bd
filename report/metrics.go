package report

import (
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
	"MAP reads only as many positions as there are targets, so here it can be 0 even for a useful list."

// chooseMetrics takes the run's metrics, and adds the leading one if every row has few targets.
func (r *Report) chooseMetrics() {
	r.metrics = r.results.Metrics
	r.fewTargets = !slices.ContainsFunc(r.results.Rows, func(row experiments.Row) bool {
		return row.Targets == 0 || !ranking.FewTargets(row.Targets, row.Vertices)
	})
	if r.fewTargets {
		r.metrics = appendNew(slices.Clip(r.metrics), leadingMetric)
	}
}

// measures works out the run's metrics for a line.
func (r *Report) measures(l Line) []Measure {
	names := r.metrics
	values := make([][]float64, len(names))
	records := filter(r.results.Records(l.Row), succeeded)
	// The hits of an equal-precision row are from the end of its chain.
	if len(names) == 0 || !hasOwnMAP(l) || slices.ContainsFunc(records, func(r experiments.Record) bool { return r.Hits == nil }) {
		records = nil
	}
	for _, record := range records {
		hits := make([]bool, record.Listed)
		for position := range hits {
			hits[position] = record.Hit(position)
		}
		for i, name := range names {
			if metric, err := ranking.Metric(name); err == nil { // a later version may know more
				values[i] = append(values[i], metric(hits))
			}
		}
	}
	var measures []Measure
	for i, name := range names {
		e := estimateMean(values[i])
		measures = append(measures, Measure{name, e.mean, e.se})
	}
	return measures
}

// metricColumns returns a quantity for each metric: those that go before MAP, and the rest.
func (r *Report) metricColumns() (before, after []quantity) {
	for i, name := range r.metrics {
		heading := strings.NewReplacer("auc", "AUC", "ir_ap", "IR AP", "_", " ").Replace(name) + " ± 2 s.e."
		q := numeric(heading, func(l Line) string { return formatInterval(l.Measures[i].Mean, l.Measures[i].SE, 3) })
		if r.fewTargets && name == leadingMetric {
			before = append(before, q)
		} else {
			after = append(after, q)
		}
	}
	return before, after
}
