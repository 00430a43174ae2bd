package match

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// copies returns two graphs that each keep a share of the edges of a random one, and the true counterparts.
func copies(rng *rand.Rand, n, degree int, keep float64, known int) (*Problem, []int) {
	numbers := [2][]int{rng.Perm(n), rng.Perm(n)}
	edges := [2]map[Pair]bool{{}, {}}
	for range n * degree / 2 {
		u, v := rng.IntN(n), rng.IntN(n)
		for side, number := range numbers {
			if u != v && rng.Float64() < keep {
				edges[side][Pair{number[u], number[v]}], edges[side][Pair{number[v], number[u]}] = true, true
			}
		}
	}
	p := &Problem{Orders: [2]int{n, n}, Attributes: [2]dense.Matrix{dense.New(n, 0), dense.New(n, 0)}, Relations: make([]Relation, 1)}
	for side := range edges {
		p.Relations[0].Weights[side] = sparse.FromEntries(n, n, func(add func(i, j int32, value float32)) {
			for e := range edges[side] {
				add(int32(e.A), int32(e.B), 1)
			}
		}).Transpose()
	}
	truth := make([]int, n)
	for v, a := range numbers[0] {
		if truth[a] = numbers[1][v]; v < known {
			p.Known = append(p.Known, Pair{a, truth[a]})
		}
	}
	return p, truth
}

func solve(t *testing.T, p *Problem) *Result {
	t.Helper()
	r, err := Solve(t.Context(), p, rand.New(rand.NewPCG(3, 4)))
	if err != nil {
		t.Fatal(err)
	}
	taken := map[int]bool{}
	for _, j := range r.Matches {
		if j != None && taken[j] {
			t.Fatalf("%d is matched twice", j)
		}
		taken[j] = true
	}
	return r
}

// shares returns those of the unknown pairs that are found, and that the probabilities expect.
func shares(p *Problem, r *Result, truth []int) (found, stated float64) {
	for i, j := range r.Matches {
		if j == None || slices.Contains(p.Known, Pair{i, j}) {
			continue
		}
		if stated += r.Score(Pair{i, j}); j == truth[i] {
			found++
		}
	}
	open := float64(len(truth) - len(p.Known))
	return found / open, stated / open
}

func TestNoisyCopiesAreMatchedAtEverySize(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	for _, c := range []struct{ n, known int }{{150, 10}, {25000, 500}} {
		p, truth := copies(rand.New(rand.NewPCG(1, 2)), c.n, 16, 0.85, c.known)
		if found, stated := shares(p, solve(t, p), truth); found < 0.95 || math.Abs(found-stated) > 0.05 {
			t.Errorf("%d vertices: %.3f of the pairs are found, and %.3f are expected", c.n, found, stated)
		}
	}
}

func TestUnrelatedGraphsGetLowProbabilities(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow under the race detector")
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for _, known := range []int{0, 20} {
		p, truth := copies(rng, 100, 10, 1, known)
		other, _ := copies(rng, 100, 10, 1, 0)
		p.Relations[0].Weights[1] = other.Relations[0].Weights[1]
		if found, stated := shares(p, solve(t, p), truth); stated > found+0.1 {
			t.Errorf("%d known pairs: %.3f are found, but %.3f are expected", known, found, stated)
		}
		if check, err := Hide(t.Context(), p, rng); err != nil || check.Hidden != known/2 || check.Found > 2 {
			t.Errorf("%d known pairs: the check is %+v, %v", known, check, err)
		}
	}
}

func TestTheWorkersChangeNothing(t *testing.T) {
	p, _ := copies(rand.New(rand.NewPCG(1, 2)), 60, 8, 0.7, 3)
	p.Workers = 1
	one := solve(t, p)
	p.Workers = 3
	if three := solve(t, p); !slices.Equal(one.Matches, three.Matches) || !slices.Equal(one.Scores.Values, three.Scores.Values) {
		t.Error("the results differ")
	}
}

func TestFAQNearsTheOptimumOfBruteForce(t *testing.T) {
	const n, draws = 7, 40
	rng := rand.New(rand.NewPCG(1, 2))
	var ours, best, mean float64
	for range draws {
		p, _ := copies(rng, n, 5, 0.8, 1)
		graphs := p.Relations[0].Weights
		common := func(matches []int) (count float64) {
			graphs[0].Each(func(u, v int32, _ float32) {
				if neighbours, _ := graphs[1].Row(matches[u]); slices.Contains(neighbours, int32(matches[v])) {
					count++
				}
			})
			return count
		}
		known, most := p.Known[0], 0.0
		allowed := slices.DeleteFunc(combin.Permutations(n, n), func(matches []int) bool { return matches[known.A] != known.B })
		for _, matches := range allowed {
			most, mean = max(most, common(matches)), mean+common(matches)/float64(len(allowed))
		}
		r, err := FAQ(t.Context(), p, false)
		if err != nil || r.Matches[known.A] != known.B {
			t.Fatalf("the known pair is lost: %v", err)
		}
		ours, best = ours+common(r.Matches), best+most
	}
	if ours-mean < 0.75*(best-mean) {
		t.Errorf("FAQ keeps %v edges, the optimum %v and chance %.0f", ours, best, mean)
	}
}
