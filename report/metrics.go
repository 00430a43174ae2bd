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

// measures works out the run's metrics for a line.
func (r *Report) measures(l Line) []Measure {
	names := r.results.Metrics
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

// metricColumns returns a quantity for each metric.
func (r *Report) metricColumns() (quantities []quantity) {
	for i, name := range r.results.Metrics {
		heading := strings.NewReplacer("auc", "AUC", "ir_ap", "IR AP", "_", " ").Replace(name) + " ± 2 s.e."
		quantities = append(quantities, numeric(heading, func(l Line) string { return formatInterval(l.Measures[i].Mean, l.Measures[i].SE, 3) }))
	}
	return quantities
}
