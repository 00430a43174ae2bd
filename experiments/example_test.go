package experiments_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/report"
	"github.com/vertexnom/vertexnom/schemes"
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

// degree ranks vertices by their number of neighbours.
type degree struct {
	Reverse bool `toml:"reverse"`
}

func (degree) Check(schemes.Shape) error { return nil }

func (s degree) Score(_ context.Context, p *schemes.Problem, _ *rand.Rand) (*schemes.Result, error) {
	r := &schemes.Result{Scores: make([]float64, p.Graph.Order())}
	for v := range r.Scores {
		r.Scores[v] = float64(p.Graph.Degree(v))
		if s.Reverse {
			r.Scores[v] = -r.Scores[v]
		}
	}
	return r, nil
}

func init() { schemes.Register("degree", func() schemes.Scheme { return degree{} }) }

// A scheme of your own, once registered, is named and swept like any other. The stock
// "runexp report" opens the folder of results.
func Example_register() {
	const config = `
nmc = 3
scenario = [{name = "dense-target", lambda = [[0.9, 0.1], [0.1, 0.1]], seeds = [5, 5], ambiguous = [50, 50]}]
scheme = [{name = "degree", reverse = [false, true]}]
`
	ctx := context.Background()
	plan, err := experiments.Parse(ctx, strings.NewReader(config), "mine.toml", experiments.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	results, err := plan.Run(ctx, dir, experiments.RunOptions{})
	if err := errors.Join(err, os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
	for _, line := range report.New(results).Lines {
		fmt.Printf("%s: MAP %.2f\n", line.Row, line.MAP)
	}
	// Output:
	// dense-target degree reverse=false: MAP 1.00
	// dense-target degree reverse=true: MAP 0.00
}
