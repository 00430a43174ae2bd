package main

import (
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/report"
)

func TestOnlyThePartWithTheBrokenReplicatesFails(t *testing.T) {
	row := experiments.Row{ID: "r", NMC: 17, Expect: &experiments.Band{MAP: 0.8, SE: 0.002, NMC: 100}}
	var records []experiments.Record
	for i := range row.NMC {
		ap := 0.78 + 0.01*float64(i%5)
		if i/5 == 1 {
			ap -= 0.3
		}
		records = append(records, experiments.Record{Row: row.ID, Replicate: i, Status: "ok", AP: ap, Listed: 10, Targets: 4})
	}
	parts := cut(experiments.NewResults(experiments.Manifest{Rows: []experiments.Row{row}}, records), 5)
	if len(parts) != 3 {
		t.Fatalf("17 replicates gave %d parts of 5", len(parts))
	}
	for i, part := range parts {
		if outcome := report.Check(part); outcome.Passed() != (i != 1) {
			t.Errorf("part %d: %+v", i, outcome)
		}
	}
}
