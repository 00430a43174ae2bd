package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// row has the results of some tasks, each with its family left out of the fit.
type row struct {
	measure                      string
	values, leads, overstatement []float64
}

// report prints a Markdown table by family, and one by group. A group that is named "a: b" also counts towards a.
func report(w io.Writer, entries []*entry, verdicts map[*entry]verdict, folds []fold) {
	families, groups := map[string]*row{}, map[string]*row{}
	for _, e := range entries {
		add := func(rows map[string]*row, name string) {
			r := cmp.Or(rows[name], &row{measure: cmp.Or(e.measure, "map")})
			v := verdicts[e]
			r.values, r.overstatement = append(r.values, v.value), append(r.overstatement, v.overstatement(foldOf(folds, e).Parameters))
			rows[name] = r
			if !math.IsNaN(e.rival) {
				r.leads = append(r.leads, v.value-e.rival)
			}
		}
		if e.measure == "" && !e.from.simulated {
			add(families, e.from.family)
			add(groups, "real graphs: "+e.group)
			continue
		}
		add(groups, e.group)
		if whole, _, ok := strings.Cut(e.group, ":"); ok {
			add(groups, whole)
		}
	}
	for _, table := range []struct {
		heading string
		rows    map[string]*row
	}{{"family", families}, {"tasks", groups}} {
		fmt.Fprintf(w, "\n| %s | lists | measure | mean | s.e. | lead over the rival | least lead | top %d too high by |\n|---|---|---|---|---|---|---|---|\n", table.heading, top)
		for _, name := range slices.Sorted(maps.Keys(table.rows)) {
			r, leads := table.rows[name], " | "
			if r.leads != nil {
				leads = fmt.Sprintf("%+.3f | %+.3f", stat.Mean(r.leads, nil), slices.Min(r.leads))
			}
			mean, sd := stat.MeanStdDev(r.values, nil)
			fmt.Fprintf(w, "| %s | %d | %s | %.3f | %.3f | %s | %+.2f |\n", name, len(r.values), r.measure, mean, stat.StdErr(sd, float64(len(r.values))), leads, stat.Mean(r.overstatement, nil))
		}
	}
}
