package graphio_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
)

func ExampleRead() {
	const file = `From;To;Weight
ann;bob;1,5
bob;ann;2
bob;"Lee, C";0,5
ann;dee;0
`
	network, err := graphio.Read(strings.NewReader(file), "friends.csv", graphio.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(network.Summary())
	if err := graphio.Write(os.Stdout, "edgelist", network); err != nil {
		log.Fatal(err)
	}
	// Output:
	// friends.csv: 4 vertices (1 isolated), 2 edges (edge list with 4 entries; 1 repeated or reversed edge merged; 1 zero weight dropped; directed; weighted)
	// source,target
	// ann,bob
	// bob,"Lee, C"
}

func ExampleOptions_layerColumn() {
	const text = "source,target,kind\nann,bob,calls\nbob,cy,calls\nann,cy,mail\n"
	network, err := graphio.Read(strings.NewReader(text), "contacts.csv", graphio.Options{LayerColumn: "kind"})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, layer := range network.Layers {
		fmt.Println(layer.Name, layer.Graph.Size())
	}
	fmt.Println("union", network.Graph.Size())
	// Output:
	// calls 2
	// mail 1
	// union 3
}
