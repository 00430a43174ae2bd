package schemes_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/schemes"
)

// rankTable ranks a random graph of 300 vertices, of which the first 60 are the target and the first 15 the seeds.
// The edges show nothing, and amounts gives those of the rows of each. It returns the list's average precision.
func rankTable(t *testing.T, s schemes.Auto, amounts func(rng *rand.Rand, from, to bool) []float64) (float64, *schemes.Result) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 1))
	text := "sender,receiver,amount\n"
	for range 4000 {
		u, v := rng.IntN(300), rng.IntN(300)
		for _, amount := range amounts(rng, u < 60, v < 60) {
			text += fmt.Sprintf("%d,%d,%.2f\n", u, v, amount)
		}
	}
	n, err := graphio.Read(strings.NewReader(text), "table", graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	number := func(v int) int { i, _ := strconv.Atoi(n.Names[v]); return i }
	p := schemes.Problem{Graph: n.Graph, Arcs: n.Arcs, Explain: &schemes.Explain{TargetSize: 60}}
	for v := range n.Names {
		if number(v) < 15 {
			p.Seeds = append(p.Seeds, schemes.Seed{Vertex: v})
		}
	}
	r, err := schemes.Nominate(t.Context(), s, p, rng)
	if err != nil {
		t.Fatal(err)
	}
	var hits []bool
	for _, v := range r.Ranking {
		hits = append(hits, number(v) < 60)
	}
	return schemes.AveragePrecision(hits), r
}

func TestAutoUsesWhatTheRowsRecord(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes six lists")
	}
	for name, c := range map[string]struct {
		amounts func(rng *rand.Rand, from, to bool) []float64
		reason  string
	}{
		"counts": {func(rng *rand.Rand, from, to bool) []float64 {
			if from && to {
				return []float64{1, 1, 1, 1, 1, 1, 1, 1}
			}
			return []float64{1, 1}[rng.IntN(2):]
		}, "weight above"},
		"amounts": {func(rng *rand.Rand, from, _ bool) []float64 {
			if from {
				return []float64{40 + 20*rng.Float64()}
			}
			return []float64{1 + 98*rng.Float64()}
		}, "sent"},
		"signs": {func(_ *rand.Rand, from, to bool) []float64 {
			if from != to {
				return []float64{-1}
			}
			return []float64{1}
		}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			with, r := rankTable(t, schemes.Auto{}, c.amounts)
			without, _ := rankTable(t, schemes.Auto{IgnoreWeights: true}, c.amounts)
			if with < 0.85 || without > 0.4 {
				t.Errorf("the average precision is %.2f, and %.2f without the weights", with, without)
			}
			if reason := r.Reasons[r.Ranking[0]]; !strings.Contains(reason, c.reason) || strings.Contains(reason, "likely") || !strings.Contains(reason, "against") {
				t.Errorf("the first reason is %q", reason)
			}
		})
	}
}
