package experiments_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
)

// This does what "runexp evaluate" does. Pass the results to report.New for
// tables and plots.
func Example() {
	const config = `
name = "two-cliques"
nmc = 10

[[scenario]]
name = "cliques"
graph = "cliques.gml"
label_column = "side"
target = "left"
seed_fraction = 0.4

[[scheme]]
name = "likelihood"
`
	ctx := context.Background()
	// The graph's path starts from the folder of the path given here.
	plan, err := experiments.Parse(ctx, strings.NewReader(config), filepath.Join("testdata", "example.toml"), experiments.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	results, err := plan.Run(ctx, dir, experiments.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range results.Rows {
		sum := 0.0
		for _, record := range results.Records(row) {
			sum += record.AP
		}
		fmt.Printf("%s: MAP %.2f\n", row, sum/float64(row.NMC))
	}
	if err := os.RemoveAll(dir); err != nil {
		log.Fatal(err)
	}
	// Output: cliques likelihood: MAP 1.00
}
