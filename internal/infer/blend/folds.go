package blend

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
)

// neverHeld is the fold of a seed that is the only one of the target.
const neverHeld = -1

// example is a seed, or an ambiguous vertex of the background.
type example struct {
	Seed
	fold       int
	background bool
}

// Folds is a task whose seeds have been dealt out for cross-validation.
type Folds struct {
	*Task
	examples   []example
	background bool // whether ambiguous vertices are among the examples
	field      trust.Field
}

// Deal deals the seeds of a task into folds, class by class so that each fold has
// its share of each. If too few seeds lie outside the target to give every fold
// one, a sample of the ambiguous vertices joins them.
func Deal(task *Task, rng *rand.Rand) *Folds {
	seeds := task.Seeds
	f := &Folds{Task: task, background: len(seeds)-countTargets(seeds) < numFolds}
	var ambiguous []int
	for v, label := range task.labels(seeds) {
		if label == meanfield.Unknown {
			ambiguous = append(ambiguous, v)
		}
	}
	f.field = trust.NewField(task.Graph, ambiguous, rng)
	if f.background {
		// An example of which nothing is known would only blur the contrast with the background.
		blank := func(v int) bool { return task.Graph.Degree(v) == 0 && task.Profiles == nil }
		known := slices.DeleteFunc(slices.Clone(seeds), func(s Seed) bool { return blank(s.Vertex) })
		if countTargets(known) > 0 {
			seeds = known
		}
		ambiguous = slices.DeleteFunc(slices.Clone(f.field.Vertices), blank)
		for _, i := range rng.Perm(len(ambiguous))[:min(backgroundSize, len(ambiguous))] {
			f.examples = append(f.examples, example{Seed: Seed{ambiguous[i], NotTarget}, background: true})
		}
	}
	for _, s := range seeds {
		f.examples = append(f.examples, example{Seed: s})
	}
	rng.Shuffle(len(f.examples), func(i, j int) { f.examples[i], f.examples[j] = f.examples[j], f.examples[i] })
	slices.SortStableFunc(f.examples, func(a, b example) int { return a.Block - b.Block })
	alone := countTargets(seeds) == 1
	for i, e := range f.examples {
		f.examples[i].fold = i % numFolds
		if alone && e.Block == 0 {
			f.examples[i].fold = neverHeld
		}
	}
	return f
}

func countTargets(seeds []Seed) (count int) {
	for _, s := range seeds {
		if s.Block == 0 {
			count++
		}
	}
	return count
}

// seedsOutside returns the seeds that a fold may use.
func (f *Folds) seedsOutside(fold int) (seeds []Seed) {
	for _, e := range f.examples {
		if e.fold != fold && !e.background {
			seeds = append(seeds, e.Seed)
		}
	}
	return seeds
}

// moments returns the mean and standard deviation of values over the vertices
// that have neighbours, if any do.
func (t *Task) moments(values []float64) (mean, sd float64) {
	var count, squares float64
	for v, x := range values {
		if t.Graph.Degree(v) > 0 || t.Graph.Size() == 0 {
			count++
			change := x - mean
			mean += change / count
			squares += change * (x - mean)
		}
	}
	return mean, math.Sqrt(squares / count)
}
