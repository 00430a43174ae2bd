package main

import (
	"fmt"
	"io"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/tally"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// A warning that holds for many targets or replicates is printed once, with a count.
// The files that a command writes keep each one whole.

// namedSources is the number of targets or schemes that such a warning names.
const namedSources = 5

// printTargetWarnings prints the warnings of some targets, whose names are the sources.
func printTargetWarnings(w io.Writer, warnings *tally.Tally, targets int) {
	for _, g := range warnings.Groups {
		where := g.Sources[0]
		if g.Count > 1 {
			where = fmt.Sprintf("%d of %d targets (%s)", g.Count, targets, words.List(g.Sources, namedSources))
		}
		fmt.Fprintln(w, "warning:", tabular.Plain(where+": "+g.Text()))
	}
}

// printSchemeWarnings prints the warnings in the records of a run.
func printSchemeWarnings(w io.Writer, results *experiments.Results) {
	var warnings tally.Tally
	records, seen := map[string]int{}, map[string]bool{}
	for _, row := range results.Rows {
		if seen[row.ID] { // rows that do the same work share their records
			continue
		}
		seen[row.ID] = true
		for _, record := range results.Records(row) {
			records[row.Scheme]++
			warnings.Add(row.Scheme, record.Warnings...)
		}
	}
	for _, g := range warnings.Groups {
		total := 0
		for _, scheme := range g.Sources {
			total += records[scheme]
		}
		where := fmt.Sprintf("%d of %s of %s", g.Count, words.Count(total, "replicate"), words.List(g.Sources, namedSources))
		fmt.Fprintln(w, "warning:", tabular.Plain(where+": "+g.Text()))
	}
}
