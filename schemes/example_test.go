package schemes_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/schemes"
)

// Two groups of four, joined by the edge from d to e.
const edges = "a b\na c\na d\nb c\nb d\nc d\nd e\ne f\ne g\ne h\nf g\nf h\ng h\n"

// This does what "runexp nominate" does. Use graphio.ReadFile for a file.
func Example() {
	network, err := graphio.Read(strings.NewReader(edges), "edges", graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	problem := schemes.Problem{Graph: network.Graph, Seeds: []schemes.Seed{
		{Vertex: slices.Index(network.Names, "a"), Block: 0},
		{Vertex: slices.Index(network.Names, "b"), Block: 0},
		{Vertex: slices.Index(network.Names, "h"), Block: schemes.NotTarget},
	}}
	result, err := schemes.Nominate(context.Background(), schemes.Auto{}, problem, rand.New(rand.NewPCG(1, 2)))
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range result.Ranking[:2] {
		fmt.Println(network.Names[v])
	}
	// Unordered output:
	// c
	// d
}

// With a known model, the canonical scheme gives exact probabilities.
func ExampleCanonical() {
	network, err := graphio.Read(strings.NewReader(edges), "edges", graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	problem := schemes.Problem{
		Graph:  network.Graph,
		Seeds:  []schemes.Seed{{Vertex: slices.Index(network.Names, "a"), Block: 0}},
		Sizes:  []int{4, 4},
		Lambda: [][]float64{{0.6, 0.4}, {0.4, 0.6}},
	}
	result, err := schemes.Nominate(context.Background(), schemes.Canonical{}, problem, rand.New(rand.NewPCG(1, 2)))
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range []string{"b", "d", "e", "h"} {
		fmt.Printf("%s %.2f\n", name, result.Scores[slices.Index(network.Names, name)])
	}
	// Output:
	// b 0.91
	// d 0.89
	// e 0.07
	// h 0.07
}
