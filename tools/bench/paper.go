package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/experiments"
)

// paperConfigs are those of make reproduce-all.
var paperConfigs = []string{"table3", "table4", "table5", "table5-as-printed", "table6", "figure1", "figure4"}

// mostDrift is the change in MAP that the regression gate also puts down to rounding.
const mostDrift = 0.005

// paper times the whole paper beside the release. They take turns, which spreads any drift of the machine over both.
func (b *bench) paper() error {
	programs, err := b.both()
	if err != nil {
		return err
	}
	var totals [2]usage
	var moved []string
	compared, largest := 0, 0.0
	for _, config := range paperConfigs {
		var results [2]*experiments.Results
		var used [2]usage
		for i, p := range programs {
			if results[i], used[i], err = b.experiment(p, config); err != nil {
				return err
			}
			totals[i].seconds, totals[i].mib = totals[i].seconds+used[i].seconds, max(totals[i].mib, used[i].mib)
		}
		for _, row := range results[0].Rows {
			i := slices.IndexFunc(results[1].Rows, func(r experiments.Row) bool { return r.String() == row.String() })
			if i >= 0 && !row.ClockTied {
				gap, se := pairedGap(results[0].Records(row), results[1].Records(results[1].Rows[i]))
				compared++
				largest = max(largest, math.Abs(gap))
				if math.Abs(gap) > mostDrift+3*se {
					moved = append(moved, config+" "+row.String())
				}
			}
		}
		printRatio("  "+config, used[0].seconds, b.release, used[1].seconds)
	}
	printRatio("the whole paper", totals[0].seconds, b.release, totals[1].seconds)
	printMemory(totals[0].mib, totals[1].mib)
	fmt.Printf("  in the %d rows that do not depend on the machine's speed, MAP differs by at most %.2g\n", compared, largest)
	if compared == 0 || moved != nil {
		return fmt.Errorf("the paper's schemes must keep the MAP that they have in the release, and these rows do not: %q", moved)
	}
	return nil
}

// pairedGap returns the mean difference in AP, and its standard error, which is 0 unless ties are broken in another way.
func pairedGap(ours, theirs []experiments.Record) (mean, se float64) {
	gaps := make([]float64, len(ours))
	for i, r := range ours {
		gaps[i] = r.AP - theirs[i].AP
	}
	mean, sd := stat.MeanStdDev(gaps, nil)
	return mean, stat.StdErr(sd, float64(len(gaps)))
}
