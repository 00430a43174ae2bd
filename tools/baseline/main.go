// Baseline reduces a run to what "runexp check --against" reads, so that it is
// small and changes only when the results do.
//
// Usage:
//
//	baseline RUN BASELINE
package main

import (
	"errors"
	"fmt"
	"io/fs"
	"log"
	"math"
	"os"
	"path/filepath"

	"github.com/vertexnom/vertexnom/experiments"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: baseline RUN BASELINE")
	}
	if err := renew(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func renew(run, baseline string) error {
	results, err := experiments.Open(run)
	if err != nil {
		return err
	}
	if len(results.Missing()) > 0 {
		return fmt.Errorf("%s is not finished", run)
	}
	// Records are only ever added to a folder, so the old ones go first.
	if err := os.Remove(filepath.Join(baseline, "records.jsonl")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := reduce(results).Save(baseline); err != nil {
		return err
	}
	return os.Remove(filepath.Join(baseline, ".lock"))
}

func round(ap float64) float64 { return math.Round(ap*1e6) / 1e6 }

// reduce keeps each replicate's average precisions, and nothing that depends on
// the clock, the machine or the build.
func reduce(full *experiments.Results) *experiments.Results {
	m := experiments.Manifest{
		FormatVersion: full.FormatVersion, ResultsVersion: full.ResultsVersion, Product: "baseline",
		Name: full.Name, Seed: full.Seed,
	}
	var records []experiments.Record
	for _, row := range full.Rows {
		if row.ClockTied && row.EqualPrecision == "" {
			continue
		}
		row.Paper, row.Expect, row.MoreBands = nil, nil, nil
		m.Rows = append(m.Rows, row)
		for _, r := range full.Records(row) {
			kept := experiments.Record{
				Row: r.Row, Replicate: r.Replicate, Status: r.Status, Error: r.Error,
				AP: round(r.AP), Listed: r.Listed, Targets: r.Targets, Set: r.Set, Accuracy: r.Accuracy, ReciprocalRank: r.ReciprocalRank,
			}
			if row.Metric != "" {
				kept.Hits = r.Hits // from which that measure is worked out
			}
			for _, c := range r.Checkpoints {
				kept.Checkpoints = append(kept.Checkpoints, experiments.Checkpoint{Steps: c.Steps, AP: round(c.AP)})
			}
			records = append(records, kept)
		}
	}
	return experiments.NewResults(m, records)
}
