// Alarms measures how often "runexp check" fails correct results. It cuts finished runs
// into disjoint short runs, and checks each against the expected values of its config.
//
// Usage:
//
//	alarms RUN...
package main

import (
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/report"
)

// mostParts keeps a very long run from outweighing the others.
const mostParts = 300

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: alarms RUN...")
	}
	var runs []*experiments.Results
	for _, dir := range os.Args[1:] {
		run, err := experiments.Open(dir)
		if err != nil {
			log.Fatal(err)
		}
		if len(run.Missing()) > 0 {
			log.Fatalf("%s is not finished", dir)
		}
		runs = append(runs, run)
	}
	for _, size := range []int{2, 5, 20} {
		var parts, failed, rows int
		for _, run := range runs {
			for _, part := range cut(run, size) {
				outcome := report.Check(part)
				parts, rows = parts+1, rows+outcome.Checked
				if !outcome.Passed() {
					failed++
				}
			}
		}
		fmt.Printf("%2d replicates: %d of %d runs failed; they had %d checked rows in all\n", size, failed, parts, rows)
	}
}

// cut divides a finished run into runs of a number of replicates.
func cut(run *experiments.Results, size int) []*experiments.Results {
	manifest, count := run.Manifest, mostParts
	manifest.Rows = slices.Clone(run.Rows)
	for i, row := range run.Rows {
		manifest.Rows[i].NMC = size
		count = min(count, row.NMC/size)
	}
	var parts []*experiments.Results
	for part := range count {
		var records []experiments.Record
		for _, row := range run.Rows {
			for i, r := range run.Records(row)[part*size:][:size] {
				r.Replicate = i
				records = append(records, r)
			}
		}
		parts = append(parts, experiments.NewResults(manifest, records))
	}
	return parts
}
