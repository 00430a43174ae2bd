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

// rejected reports whether a label seems to be that of a rejected nominee. Such labels
// lie near the target's seeds by their choice, and so would give the held-out seeds away.
func (l Label) rejected() bool { return l.Weight <= 0.5 }

// training is what the learners learn from.
type training struct {
	Task
	seed    uint64
	labels  []Label
	targets []int // the vertices that are known to be in the target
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

// eligible returns the unlabelled vertices of an order that may stand in for those outside the target: the listed ones, unless they are few.
func (j job) eligible(order []int) []int {
	is := slices.Repeat([]bool{len(j.Listed) < j.sampled/2}, j.Graph.Order())
	for _, v := range j.Listed {
		is[v] = true
	}
	for _, s := range j.Seeds {
		is[s.Vertex] = false
	}
	return slices.DeleteFunc(slices.Clone(order), func(v int) bool { return !is[v] })
}

// background returns a sample of the eligible vertices that is spread evenly.
func (j job) background() []int {
	return once(j.on(whole), "background", func(j job) []int { return evenly(j.eligible(j.byRole()), j.sampled) })
}

// matched returns one that has the degrees of the targets.
func (j job) matched() []int { return once(j.on(whole), "matched", job.match) }

func (j job) match() (matched []int) {
	byDegree := j.eligible(j.byDegree())
	taken := map[int]bool{}
	position := func(degree int) int {
		at, _ := slices.BinarySearchFunc(byDegree, degree, func(v, degree int) int { return j.Graph.Degree(v) - degree })
		return at
	}
	each := max(1, j.sampled/2/len(j.targets))
	for _, target := range evenly(j.targets, j.sampled/2) {
		middle := (position(j.Graph.Degree(target)) + position(j.Graph.Degree(target)+1)) / 2
		for step, wanted := 0, each; wanted > 0 && step < 2*len(byDegree); step++ {
			at := middle + (step+1)/2*(1-step%2*2) // to either side in turn
			if at >= 0 && at < len(byDegree) && !taken[at] {
				taken[at] = true
				matched = append(matched, byDegree[at])
				wanted--
			}
		}
	}
	return matched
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

// setReliance estimates how many of the vertices that are known to be outside the target are a random sample.
// Rejected nominees are not, and cannot replace the background. The share p of the list that two steps from the
// targets put above such a vertex is uniform if it is random, and small if it was nominated. So the number with
// p > λ, divided by 1 − λ, estimates theirs (Storey 2002).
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
	if j.Graph.Size() > 0 {
		const lambda = 1.0 / 3
		near := j.twoSteps()
		for v := range near {
			near[v] /= math.Sqrt(float64(j.Graph.Degree(v) + 1)) // or else any hub would seem near
		}
		far := slices.DeleteFunc(sharesAbove(asFloat32(near), others, j.Listed), func(p float64) bool { return p <= lambda })
		random = min(random, float64(len(far))/(1-lambda))
	}
	// Checks show what the top of the list looks like, and go up to halfway.
	checks := float64(len(slices.DeleteFunc(slices.Clone(j.labels), func(l Label) bool { return l.Block == 0 || !l.Checked })))
	enough := max(random, halfReliance*checks/(checks+halfReliance))
	j.reliance = enough / (enough + halfReliance)
	// Without the nominees that proved right, those that proved wrong would bury the best part of the list.
	for i, l := range j.labels {
		if l.Block != 0 && !l.Checked {
			j.labels[i].Weight = min(1, (2*random+0.5)/float64(len(others)))
		}
	}
}

// between interpolates geometrically, from a value for the background alone to one for random seeds.
func (t *training) between(values [2]float64) float64 {
	return values[0] * math.Pow(values[1]/values[0], t.reliance)
}
