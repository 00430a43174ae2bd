package ensemble

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
)

const numFolds = trust.Folds

// NoFold is the fold of a seed that is never held out, as it is the target's only one.
const NoFold = numFolds

// Label is a vertex whose block is known.
type Label struct {
	Seed
	Checked bool
	Fold    int
	// Weight is below 1 for a seed outside the target, as far as those are hand-picked.
	Weight float64
}

// training is what the learners learn from.
type training struct {
	Task
	seed    uint64
	labels  []Label
	targets []int // the vertices that are known to be in the target
	// background and matched are samples of the unlabelled vertices, which stand in for those
	// outside the target. The first is spread evenly, and the second has the degrees of the targets.
	background, matched []int
	// reliance is how far the labels, and not the background, show what lies outside the target.
	reliance float64
}

// deal divides the labels into folds that are alike in class and in degree.
func (t *training) deal(rng *rand.Rand) {
	g := t.Graph
	twoSteps := map[int]int{} // which breaks ties without regard to chance or to the numbering
	for i, s := range t.Seeds {
		t.labels = append(t.labels, Label{Seed: s, Checked: i >= len(t.Seeds)-t.Checked, Weight: 1})
		for _, u := range g.Neighbors(nil, s.Vertex) {
			twoSteps[s.Vertex] += g.Degree(int(u))
		}
	}
	rng.Shuffle(len(t.labels), func(i, j int) { t.labels[i], t.labels[j] = t.labels[j], t.labels[i] })
	slices.SortStableFunc(t.labels, func(a, b Label) int {
		// As unsigned, NotTarget comes last.
		return cmp.Or(cmp.Compare(uint(a.Block), uint(b.Block)), g.Degree(a.Vertex)-g.Degree(b.Vertex), twoSteps[a.Vertex]-twoSteps[b.Vertex])
	})
	for i, l := range t.labels {
		t.labels[i].Fold = i % numFolds
		if l.Block == 0 {
			t.targets = append(t.targets, l.Vertex)
		}
	}
	if len(t.targets) == 1 {
		t.labels[0].Fold = NoFold
	}
}

// blocks returns what the labels outside a fold say of each vertex, as package blockmodel takes it.
func (t *training) blocks(without int) []int {
	blocks := slices.Repeat([]int{blockmodel.Unknown}, t.Graph.Order())
	for _, l := range t.labels {
		switch {
		case l.Fold == without && without != NoFold:
		case l.Block == NotTarget:
			blocks[l.Vertex] = blockmodel.NotFirst
		default:
			blocks[l.Vertex] = l.Block
		}
	}
	return blocks
}

// sample draws the background and the matched vertices, from the listed ones unless those are few.
func (j job) sample() {
	eligible := make([]bool, j.Graph.Order())
	for v := range eligible {
		eligible[v] = len(j.Listed) < j.limits.background/2
	}
	for _, v := range j.Listed {
		eligible[v] = true
	}
	for _, l := range j.labels {
		eligible[l.Vertex] = false
	}
	among := func(order []int) []int {
		return slices.DeleteFunc(slices.Clone(order), func(v int) bool { return !eligible[v] })
	}
	j.training.background = evenly(among(j.byRole()), j.limits.background)

	byDegree, taken := among(j.byDegree()), map[int]bool{}
	each := max(1, j.limits.background/2/len(j.targets))
	for _, target := range evenly(j.targets, j.limits.background/2) {
		position := func(degree int) int {
			at, _ := slices.BinarySearchFunc(byDegree, degree, func(v, degree int) int { return j.Graph.Degree(v) - degree })
			return at
		}
		middle := (position(j.Graph.Degree(target)) + position(j.Graph.Degree(target)+1)) / 2
		for step, wanted := 0, each; wanted > 0 && step < 2*len(byDegree); step++ {
			at := middle + (step+1)/2*(1-step%2*2) // to either side in turn
			if at >= 0 && at < len(byDegree) && !taken[at] {
				taken[at] = true
				j.matched = append(j.matched, byDegree[at])
				wanted--
			}
		}
	}
}

// evenly returns at most count of the items, at equal steps.
func evenly[T any](items []T, count int) []T {
	if len(items) <= count {
		return items
	}
	picked := make([]T, count)
	for i := range picked {
		picked[i] = items[(2*i+1)*len(items)/(2*count)]
	}
	return picked
}

// byDegree returns the vertices by rising degree, and otherwise at random.
func (j job) byDegree() []int {
	return view(j, "order by degree", func(j job) []int {
		order := j.rng.Perm(j.Graph.Order())
		slices.SortStableFunc(order, func(u, v int) int { return j.Graph.Degree(u) - j.Graph.Degree(v) })
		return order
	})
}

// byRole returns the vertices by their fine block and then by degree, so that an even sample is stratified.
func (j job) byRole() []int {
	return view(j, "order by role", func(j job) []int {
		order := slices.Clone(j.byDegree())
		if labels := j.fineBlocks().labels; labels != nil {
			slices.SortStableFunc(order, func(u, v int) int { return labels[u] - labels[v] })
		}
		return order
	})
}

// setReliance estimates how many of the vertices that are known to be outside the target are a random
// sample. Rejected nominees are not, and cannot replace the background. The share p of the list that a
// walk from the targets puts above such a vertex is uniform if it is random, and near 0 if it was
// nominated, so twice the sum of p estimates their number (Pounds and Cheng 2006).
func (j job) setReliance() {
	var others []int
	for _, l := range j.labels {
		if l.Block != 0 {
			others = append(others, l.Vertex)
		}
	}
	if others == nil {
		return
	}
	random := float64(len(others))
	if walk := j.walk(nil).reach; walk != nil {
		sum := 0.0
		for _, above := range sharesAbove(asFloat32(walk), others, j.Listed) {
			sum += above
		}
		random = min(random, 2*sum)
	}
	j.reliance = random / (random + halfReliance)
	// Without the nominees that proved right, those that proved wrong would bury the best part of the list.
	for i, l := range j.labels {
		if l.Block != 0 && !l.Checked {
			j.labels[i].Weight = min(1, 2*random/float64(len(others)))
		}
	}
}

// between interpolates geometrically, from a value for the background alone to one for random seeds.
func (t *training) between(values [2]float64) float64 {
	return values[0] * math.Pow(values[1]/values[0], t.reliance)
}
