// Package trust says how far to trust a list, from where its seeds came when they
// were held out and ranked among the ambiguous vertices.
package trust

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/vertexnom/vertexnom/graph"
)

// Field is the ambiguous vertices among which held-out seeds are ranked.
type Field struct {
	// Vertices is all of them, or a sample if they are very many, by rising degree.
	Vertices  []int
	Ambiguous int
	graph     *graph.Graph
}

// Folds is how many parts the seeds are divided into, to be held out in turn.
const Folds = 5

// fieldSize bounds the scores that are kept for each fold.
const fieldSize = 1 << 15

// NewField returns the field of the given vertices, which it reorders.
func NewField(g *graph.Graph, ambiguous []int, rng *rand.Rand) Field {
	size := min(len(ambiguous), fieldSize)
	for i := range size {
		j := i + rng.IntN(len(ambiguous)-i)
		ambiguous[i], ambiguous[j] = ambiguous[j], ambiguous[i]
	}
	vertices := slices.Clone(ambiguous[:size])
	slices.SortStableFunc(vertices, func(u, v int) int { return cmp.Compare(g.Degree(u), g.Degree(v)) })
	return Field{vertices, len(ambiguous), g}
}

// Trial is where a seed came under scores that were made without its label.
type Trial struct {
	Target bool
	// checked says that it was taken from the top of an earlier list.
	checked  bool
	score    float64
	position int // of a checked vertex, from 0
	// Above is the share of the ambiguous vertices that it outscored, ties counting
	// half, and AboveLike that share among those of like degree.
	Above, AboveLike float64
	like             float64 // how many of those it met
}

// Trials accumulates the trials of one list.
type Trials struct {
	Field
	// All is those of the seeds, which may be a random sample, as the checked vertices are not.
	All, checked []Trial
	// Independent is the share of a seed's score that hardly depends on any one other
	// seed, as under a model that is learnt from the whole graph.
	Independent float64
	// Doubt is the part of the way to chance that the probabilities are drawn, since
	// the seeds may be easier to find than the rest of the target.
	Doubt    float64
	noSignal bool
}

// Add records some trials.
func (t *Trials) Add(trials ...Trial) {
	for _, trial := range trials {
		if trial.checked {
			t.checked = append(t.checked, trial)
		} else {
			t.All = append(t.All, trial)
		}
	}
}

// Rank returns a function that gives the trial of a seed, from the scores of the
// field's vertices in the fold that held it out.
func (f Field) Rank(scores []float64) func(seed int, target, checked bool, score float64) Trial {
	sorted := slices.Clone(scores)
	slices.Sort(sorted)
	return func(seed int, target, checked bool, score float64) Trial {
		below, _ := slices.BinarySearch(sorted, score)
		upTo := sort.Search(len(sorted), func(i int) bool { return sorted[i] > score })
		lo, hi := f.like(f.graph.Degree(seed))
		stride, beaten, met := 1+(hi-lo)/1000, 0.0, 0.0
		for i := lo; i < hi; i += stride {
			beaten += float64(1+cmp.Compare(score, scores[i])) / 2
			met++
		}
		return Trial{target, checked, score, 0, float64(below+upTo) / float64(2*len(sorted)), beaten / met, met}
	}
}

// like returns the range of the field's vertices that have a degree or one near it.
// It reaches equally far to either side, so that degree alone wins half the time.
func (f Field) like(degree int) (lo, hi int) {
	const least = 20
	n := len(f.Vertices)
	lo = sort.Search(n, func(i int) bool { return f.graph.Degree(f.Vertices[i]) >= degree })
	hi = sort.Search(n, func(i int) bool { return f.graph.Degree(f.Vertices[i]) > degree })
	reach := max(0, min((least-(hi-lo)+1)/2, max(min(lo, n-hi), 2)))
	return max(lo-reach, 0), min(hi+reach, n)
}

// Ranks returns the positions, from 1 and in rising order, that the held-out seeds
// of the target would have had in the list. They are estimates if the field is a sample.
func (t *Trials) Ranks() (ranks []int) {
	for _, trial := range t.All {
		if trial.Target {
			ranks = append(ranks, 1+int((1-trial.Above)*float64(t.Ambiguous)+0.5))
		}
	}
	slices.Sort(ranks)
	return ranks
}

// MedianPercent returns the percentage of a list that holds half of the held-out seeds, given their ranks in rising order.
// It is needed if under a tenth of them were found in the top, which happens even in a perfect list if the target is large.
func MedianPercent(ranks []int, found, listed int) (percent float64, needed bool) {
	median := ranks[(len(ranks)-1)/2]
	return min(100, math.Ceil(100*float64(median)/float64(listed))), 10*found < len(ranks)
}

// Depth returns how much of the list counts as its top: 100 vertices, or a tenth
// of a short list, or as many as hold 30 of a field that is a sample.
func (f Field) Depth() int {
	depth := 100
	for depth*len(f.Vertices) < 30*f.Ambiguous {
		depth *= 10
	}
	return max(1, min(depth, f.Ambiguous/10))
}
