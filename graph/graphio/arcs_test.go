package graphio

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/graph"
)

func TestArcsSurviveWritingAndReading(t *testing.T) {
	want := []graph.Arc{{From: 0, To: 1, Weight: 2.5}, {From: 1, To: 0, Weight: 1}, {From: 1, To: 2, Weight: -3}, {From: 3, To: 2, Weight: 7}}
	arcs, err := graph.NewArcs(4, want, true)
	g, other := graph.FromEdges(4, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}})
	if err := errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	for _, format := range Formats() {
		var text bytes.Buffer
		path := filepath.Join(t.TempDir(), "graph")
		err := WriteArcs(&text, format, &Network{Graph: g, Arcs: arcs, Names: []string{"1", "2", "3", "4"}})
		if err := errors.Join(err, os.WriteFile(path, text.Bytes(), 0o666)); err != nil {
			t.Fatal(err)
		}
		n, err := ReadFile(path, Options{Format: format})
		if err != nil || n.Arcs == nil {
			t.Fatalf("%s: no arcs: %v", format, err)
		}
		if got := slices.Collect(n.Arcs.All); !n.Arcs.Directed() || !slices.Equal(got, want) {
			t.Errorf("%s: got %v", format, got)
		}
	}
}

func TestAnUnstatedDirectionFollowsTheDocumentedRule(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	seen := map[bool]int{}
	for trial := range 200 {
		// The shares of pairs that are listed back, and of those whose weights differ.
		back, skewed := []float64{0, 0.01, 0.5, 1}[trial%4], []float64{0, 0.01}[trial/4%2]
		var rows []string
		pairs, mutual, symmetric := 0, 0, 0
		for u := range 25 {
			for v := range u {
				pairs++
				weight := 1 + rng.IntN(3)
				rows = append(rows, fmt.Sprintf("v%d,v%d,%d", u, v, weight))
				if rng.Float64() >= back {
					continue
				}
				mutual++
				if rng.Float64() < skewed {
					weight++
				} else {
					symmetric++
				}
				rows = append(rows, fmt.Sprintf("v%d,v%d,%d", v, u, weight))
			}
		}
		rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		n, err := Read(strings.NewReader("a,b,weight\n"+strings.Join(rows, "\n")), "g", Options{})
		if err != nil {
			t.Fatal(err)
		}
		want := 100*mutual >= pairs && symmetric < pairs
		seen[want]++
		if n.isDirected() != want {
			t.Errorf("of %d pairs, %d are mutual and %d symmetric: directed is %t", pairs, mutual, symmetric, !want)
		}
	}
	if min(seen[true], seen[false]) < 50 {
		t.Errorf("the trials are one-sided: %v", seen)
	}
}

func TestALastRowOfTotalsIsNoVertex(t *testing.T) {
	for rows, refused := range map[string]bool{"bob,3\nZoë,5\nTotal,8\n": true, "bob,3\nTotal,8\nZoë,5\n": false} {
		n, err := Read(strings.NewReader(people), "g", Options{})
		if err != nil {
			t.Fatal(err)
		}
		err = n.ReadAttributes(save(t, "name,age\n"+rows), nil)
		if (err != nil) != refused || refused && !strings.Contains(err.Error(), `line 4: "Total" looks like the sums`) {
			t.Errorf("%q gives the error %v", rows, err)
		}
	}
}
