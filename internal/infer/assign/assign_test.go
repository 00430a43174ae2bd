package assign

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// draw returns lists for classes of the given sizes with ten known members each. A member's
// score is higher by the signal, and each list has a scale and an origin of its own.
func draw(sizes []int, signal float64) (lists []List, truth []int) {
	rng := rand.New(rand.NewPCG(1, 1))
	lists = make([]List, len(sizes))
	var ranked []int
	for class, size := range sizes {
		for i := range size {
			if i < 10 {
				lists[class].Members = append(lists[class].Members, len(truth))
			} else {
				ranked = append(ranked, len(truth))
			}
			truth = append(truth, class)
		}
	}
	for class := range lists {
		lists[class].Ranked = ranked
		for _, own := range truth {
			score := rng.NormFloat64()
			if own == class {
				score += signal
			}
			lists[class].Scores = append(lists[class].Scores, 100*float64(class)+(1+0.2*float64(class))*score)
		}
	}
	return lists, truth
}

func accuracy(a *Assignment, truth []int) (share float64) {
	for i, v := range a.Vertices {
		if a.Classes[i] == truth[v] {
			share += 1 / float64(len(a.Vertices))
		}
	}
	return share
}

func TestUnequalClassesAreFoundFromEqualSeeds(t *testing.T) {
	sizes := []int{2000, 600, 200}
	lists, truth := draw(sizes, 3)
	a := New(lists, true)
	if got := accuracy(a, truth); got < 0.95 {
		t.Errorf("the accuracy is %.3f", got)
	}
	p := a.Probabilities(0.96)
	for i, class := range a.Classes {
		if math.Abs(floats.Sum(p.Row(i))-1) > 1e-12 || floats.MaxIdx(p.Row(i)) != class {
			t.Fatalf("a vertex of class %d has the probabilities %v", class, p.Row(i))
		}
	}
	for class, size := range columnSums(p) {
		if want := float64(sizes[class] - 10); math.Abs(size-want) > 0.3*want {
			t.Errorf("class %d is estimated to have %.0f more vertices, and has %.0f", class, size, want)
		}
	}
}

func TestHeldOutVerticesShowThatScoresAreNoise(t *testing.T) {
	lists, truth := draw(slices.Repeat([]int{200}, 8), 0)
	a := New(lists, true)
	if got := accuracy(a, truth); math.Abs(a.Facts.HeldOut-got) > 0.1 || a.Facts.Tested < 40 {
		t.Errorf("the accuracy is %.2f, and the facts are %+v", got, a.Facts)
	}
}

func TestAVertexNeverGetsAClassThatWasRuledOut(t *testing.T) {
	lists, _ := draw([]int{50, 50}, 9)
	lists[0].Ranked = lists[0].Ranked[1:]
	if a := New(lists, true); a.Classes[0] != 1 || a.Classes[1] != 0 || a.Probabilities(0.6).Row(0)[0] != 0 {
		t.Errorf("the first classes are %v", a.Classes[:2])
	}
}
