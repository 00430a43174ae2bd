// Tune fits the weights of the scheme auto on a corpus of tasks, and prints how it does
// with each family of graphs left out of the fit. The command make tune runs it.
//
// Usage:
//
//	tune [-out FILE] [-cache FOLDER] [-redo PREDICTOR,...] [-drop] [FOLDER...]
//
// The table in real.go lists the real graphs, noise.go what is added to some, ways.go the ways of picking seeds, and simulated.go
// and tables.go the block models. A real graph is read from the first FOLDER/NAME that has it, which holds edges.csv, labels.csv
// and perhaps attributes.*, unless the table names other files. Failing that it is downloaded if the catalogue has
// it, and otherwise left out. Any seeds* beside the labels, and FOLDER/picked-seeds.csv, are
// only reported on, as are the sets that are divided between known.gmt and hidden.gmt.
//
// The output of each predictor on each task is stored in the cache, so only a first run or a new predictor
// takes long. After changing a predictor, name it in -redo. After changing the corpus, delete the cache.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
)

// seed is that of all random streams.
const seed = 1

func main() {
	log.SetFlags(0)
	cache, _ := os.UserCacheDir() // without one, the flag can give a folder
	c := corpus{predictors: ensemble.Predictors()}
	flag.StringVar(&c.cache, "cache", filepath.Join(cache, "vertexnom", "corpus"), "store the predictors' output in this `folder`")
	out := flag.String("out", "", "write the fitted parameters to this `file`")
	redo := flag.String("redo", "", "run these `predictors` again")
	drop := flag.Bool("drop", false, "also print what each predictor is worth")
	flag.Parse()
	c.redo = strings.Split(*redo, ",")
	p, err := c.tune(context.Background(), os.Stdout, append(realSources(flag.Args()), simulatedSources()...), *drop)
	if err == nil && *out != "" {
		err = write(*out, p)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// tune returns the parameters that are fitted to all the sources, and reports on those that are fitted to all but some.
func (c corpus) tune(ctx context.Context, w io.Writer, sources []source, drop bool) (*ensemble.Parameters, error) {
	if err := os.MkdirAll(c.cache, 0o777); err != nil {
		return nil, err
	}
	entries, err := c.build(ctx, sources)
	if err != nil {
		return nil, err
	}
	parts := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.assignment == nil })
	entries = slices.DeleteFunc(entries, func(e *entry) bool { return e.assignment != nil })
	folds := divide(entries)
	err = inParallel(ctx, len(folds), func(ctx context.Context, i int) error {
		folds[i].Parameters = ensemble.NewParameters(c.predictors)
		return fit(ctx, folds[i].Parameters, folds[i].training(entries), epochs, rate)
	})
	if err != nil {
		return nil, err
	}
	verdicts, err := c.judgeAll(ctx, entries, folds)
	if err != nil {
		return nil, err
	}
	assignments, err := assignAll(ctx, parts, folds)
	if err != nil {
		return nil, err
	}
	for _, f := range folds {
		f.fitDoubt(entries, verdicts)
		if err := f.fitAssignment(assignments); err != nil {
			return nil, err
		}
	}
	whole := folds[len(folds)-1]
	fmt.Fprintf(w, "The fit has %d tasks. Each result below comes from a fit without the family of its graph.\n", len(whole.training(entries)))
	report(w, entries, verdicts, folds)
	reportAssignments(w, assignments, folds)
	if drop {
		losses, err := worth(ctx, whole.Parameters, c.predictors, whole.training(entries))
		if err != nil {
			return nil, err
		}
		reportWorth(w, c.predictors, losses)
	}
	return whole.Parameters, nil
}

func (c corpus) judgeAll(ctx context.Context, entries []*entry, folds []fold) (map[*entry]verdict, error) {
	all := make([]verdict, len(entries))
	verdicts := map[*entry]verdict{}
	err := inParallel(ctx, len(entries), func(_ context.Context, i int) (err error) {
		all[i], err = c.judge(entries[i], foldOf(folds, entries[i]).Parameters)
		return err
	})
	for i, e := range entries {
		verdicts[e] = all[i]
	}
	return verdicts, err
}

// write rounds the parameters, and gives each list of them a line.
func write(path string, p *ensemble.Parameters) error {
	for _, part := range slices.Concat(numbers(p), [][]float64{p.Doubt, p.Assignment}) {
		for i, x := range part {
			part[i] = math.Round(1000*x) / 1000
		}
	}
	text, err := json.MarshalIndent(p, "", "\t")
	if err != nil {
		return err
	}
	text = regexp.MustCompile(`\[[^][]*]`).ReplaceAllFunc(text, func(list []byte) []byte {
		return []byte(strings.Join(strings.Fields(string(list)), " "))
	})
	return atomicfile.WriteBytes(path, append(text, '\n'))
}
