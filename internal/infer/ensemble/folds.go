package ensemble

import (
	"cmp"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
)

// Each base learner is fitted once for each pair of folds, without that pair. The coefficients
// that score one fold are then learnt from features that never saw it: nested cross-validation.
const (
	numFolds = trust.Folds
	numFits  = numFolds * (numFolds - 1) / 2
	// noFold is the fold of a seed that every fit needs, as it is the target's only one.
	noFold = numFolds
)

// fitSet is a set of fits, with a bit for each. Fit i omits the folds i mod 5 and
// (i + 1 + ⌊i/5⌋) mod 5, so either half of the fits omits every fold twice.
type fitSet uint16

const allFits fitSet = 1<<numFits - 1

func (s fitSet) has(fit int) bool { return s&(1<<fit) != 0 }

// half returns the first half of the fits for an even i, and else the second.
func half(i int) fitSet { return (1<<numFolds - 1) << (i % 2 * numFolds) }

// omitting returns the fits that omit a fold.
func omitting(fold int) (fits fitSet) {
	for i := range numFits {
		if fold == i%numFolds || fold == (i+1+i/numFolds)%numFolds {
			fits |= 1 << i
		}
	}
	return fits
}

// example is a seed, or an ambiguous vertex of the background sample.
type example struct {
	Seed
	fold int
	// hiddenFrom is the fits that do not learn from it, and that alone give its features.
	hiddenFrom          fitSet
	background, checked bool
	weight              float64
}

// group returns its fold, plus groups if it is outside the target.
func (e example) group() int {
	if e.Block != 0 {
		return groups + e.fold
	}
	return e.fold
}

// folds is a task whose examples have been dealt out for nested cross-validation.
type folds struct {
	*Task
	examples []example // the seeds, and then the background
	field    trust.Field
	// reliance is how far the seeds, and not the background, represent the vertices outside the target.
	reliance float64
	// feedback is how far the labels come from checked vertices and not from seeds, from 0 to 1.
	feedback float64
	// scored is the vertices that get features, or nil for all. Only the pilot fit sets it, to its examples.
	scored []int
}

// deal stratifies the folds by class and by degree, so that they are alike and depend little on chance.
func deal(task *Task, rng *rand.Rand) *folds {
	f, g, labels := &folds{Task: task}, task.Graph, task.labels(task.Seeds)
	// The background comes first, so that further seeds leave it as it is.
	background := task.background(labels, rng)
	twoSteps, targets := map[int]int{}, 0
	for v, label := range labels {
		if label == blockmodel.Unknown {
			continue
		}
		for _, u := range g.Neighbors(nil, v) {
			twoSteps[v] += g.Degree(int(u))
		}
		if label == 0 {
			targets++
		}
	}
	seeds := make([]example, len(task.Seeds))
	for i, s := range task.Seeds {
		seeds[i] = example{Seed: s, checked: i >= len(seeds)-task.Checked, weight: 1}
	}
	rng.Shuffle(len(seeds), func(i, j int) { seeds[i], seeds[j] = seeds[j], seeds[i] })
	slices.SortStableFunc(seeds, func(a, b example) int {
		// As unsigned, NotTarget comes last.
		return cmp.Or(cmp.Compare(uint(a.Block), uint(b.Block)), g.Degree(a.Vertex)-g.Degree(b.Vertex), twoSteps[a.Vertex]-twoSteps[b.Vertex])
	})
	for _, i := range spread(len(seeds), rng) {
		e := seeds[i]
		if e.fold = i % numFolds; e.Block == 0 && targets == 1 {
			e.fold = noFold
		}
		e.hiddenFrom = omitting(e.fold)
		f.examples = append(f.examples, e)
	}
	f.examples = append(f.examples, background...)
	f.field = trust.NewField(g, slices.Clone(task.Listed), rng)
	return f
}

// background samples the listed vertices evenly over the survey's blocks and degrees.
// Other ambiguous vertices make up the number if the listed ones are very few.
func (t *Task) background(labels []int, rng *rand.Rand) (sample []example) {
	spare := tuned.leastBackground - len(t.Listed)
	for i, v := range spread(len(labels), rng) {
		if len(sample) == tuned.background {
			break
		}
		if t.Survey != nil {
			v = t.Survey.order[v]
		}
		// The halves are random, or a hidden vertex would have more examples near it than a hidden seed has.
		hiddenFrom := half(rng.IntN(2))
		if _, listed := slices.BinarySearch(t.Listed, v); !listed {
			if labels[v] != blockmodel.Unknown || spare <= 0 {
				continue
			}
			spare--
		}
		sample = append(sample, example{Seed: Seed{v, NotTarget}, fold: i % numFolds, hiddenFrom: hiddenFrom, background: true, weight: 1})
	}
	return sample
}

// spread yields the numbers below n, after their count so far, from a random start. It steps
// by about n/φ, so that the first few of any count are a nearly even sample (Knuth 1998, §6.4).
func spread(n int, rng *rand.Rand) iter.Seq2[int, int] {
	at, step := rng.IntN(n), int(float64(n)/math.Phi)
	for gcd(n, step) != 1 {
		step++
	}
	return func(yield func(int, int) bool) {
		for i := 0; i < n && yield(i, at); i++ {
			at = (at + step) % n
		}
	}
}

func gcd(a, b int) int {
	if b == 0 {
		return a
	}
	return gcd(b, a%b)
}

// column returns where the features of an example are among those of the scored vertices.
func (f *folds) column(i int) int {
	if f.scored != nil {
		return i
	}
	return f.examples[i].Vertex
}

// probes returns the columns that get held-out scores: those of the examples, and then of the field.
func (f *folds) probes() (columns []int) {
	for i := range f.examples {
		columns = append(columns, f.column(i))
	}
	return append(columns, f.field.Vertices...)
}

// seedsOf returns the seeds of at least some weight that one of the given fits learns from.
func (f *folds) seedsOf(fits fitSet, least float64) (seeds []Seed) {
	for _, e := range f.examples {
		if fits&^e.hiddenFrom != 0 && !e.background && e.weight >= least {
			seeds = append(seeds, e.Seed)
		}
	}
	return seeds
}
