// Package report turns the records of a run into tables, plots and a page, sets
// them beside published values, and checks them against expectations or an
// earlier run.
package report

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Report is the statistics of a run.
type Report struct {
	// Lines has an entry for each row of the manifest, in order.
	Lines []Line
	// Partial reports that some replicates have no record yet.
	Partial bool
	// Warnings says what a reader must know before trusting the figures.
	Warnings []string

	results *experiments.Results
	keys    []string // swept, in order of appearance
	metrics []string // beside MAP
	leading []string // the distinct metrics of the rows, with "" for MAP
	leads   []Line   // each of Lines in its row's metric
	// fewTargets says that recall leads the table, since MAP cannot tell the schemes apart.
	fewTargets bool
	// matches says that two graphs are matched, so that the share of pairs found takes the place of MAP.
	matches bool
	// fromSchemes are those of Warnings that the schemes gave. The page has a table of them.
	fromSchemes []string
}

// New works out the statistics of a run, which need not be finished.
func New(results *experiments.Results) *Report {
	r := &Report{results: results}
	r.chooseMetrics()
	hasPaper := slices.ContainsFunc(results.Rows, func(row experiments.Row) bool { return row.Paper != nil && row.Paper.Metric == "" })
	for _, row := range results.Rows {
		l := newLine(results, row)
		l.Verdict, l.Reason = judge(l.in(published(row.Paper).metric))
		l.Measures = r.measures(l)
		l.Addition = hasPaper && !inPaper(row.Method)
		r.Lines = append(r.Lines, l)
		r.leads = append(r.leads, l.in(row.Metric))
		r.Partial = r.Partial || l.Missing() > 0
		for _, s := range row.Point {
			r.keys = appendNew(r.keys, s.Key)
		}
	}
	r.markBest()

	if r.Partial {
		r.Warnings = append(r.Warnings, "the run is partial: "+r.progress())
	}
	if results.Torn {
		r.Warnings = append(r.Warnings, "the last stored result is incomplete, and is left out")
	}
	if failed := r.count(func(l Line) int { return l.Failed }); failed > 0 {
		r.Warnings = append(r.Warnings, "a scheme failed in "+words.Count(failed, "replicate")+"; failures are left out of its MAP and its time")
	}
	r.fromSchemes = r.schemeWarnings()
	r.Warnings = append(r.Warnings, r.fromSchemes...)
	if r.anyLine(func(l Line) bool { return hasOwnMAP(l) && len(l.Measures) > 0 && !exists(l.Measures[0].Mean) }) {
		r.Warnings = append(r.Warnings, "some results were stored without the positions of their targets, so their rows have no measure but MAP")
	}
	if len(results.Machines) > 1 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("times were measured on %d different machines or worker counts", len(results.Machines)))
	}
	return r
}

// distinct keeps the first of any lines that do the same work, and so share their records.
func distinct(lines []Line) (first []Line) {
	for _, same := range groupBy(lines, func(l Line) string { return l.Row.ID }) {
		first = append(first, same[0])
	}
	return first
}

// count sums a number over the distinct lines.
func (r *Report) count(of func(Line) int) (total int) {
	for _, l := range distinct(r.Lines) {
		total += of(l)
	}
	return total
}

func (r *Report) progress() string {
	stored := r.count(func(l Line) int { return l.Done + l.Failed })
	return fmt.Sprintf("%d of %d results are stored", stored, r.count(func(l Line) int { return l.Row.NMC }))
}

func (r *Report) anyLine(is func(Line) bool) bool { return slices.ContainsFunc(r.Lines, is) }

// appendNew appends v to list unless it is there.
func appendNew[T comparable](list []T, v T) []T {
	if slices.Contains(list, v) {
		return list
	}
	return append(list, v)
}

// groupBy splits items by key, keeping the order of first appearance.
func groupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		if _, ok := index[k]; !ok {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], item)
	}
	return groups
}

// filter returns a new slice of the items to keep.
func filter[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}
