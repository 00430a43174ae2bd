package study

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/schemes"
)

// Query says where a graph and its seeds are, and which class is sought.
type Query struct {
	Graph
	Seeds string `toml:"seeds" path:"true" help:"the seeds FILE"`
	graphio.SeedOptions
	Evidence
	Model string `toml:"model" help:"a TOML FILE with the known blocks, sizes and lambda"`
}

// Read returns the graph and the problem that q describes. It tells log what
// was read and guessed.
func (q Query) Read(log io.Writer) (*graphio.Network, schemes.Problem, error) {
	var err error
	if q.Known, err = graphio.ReadList(q.Seeds); err != nil {
		return nil, schemes.Problem{}, err
	}
	network, err := graphio.ReadFile(q.Path, q.Options)
	if err != nil {
		return nil, schemes.Problem{}, err
	}
	var seeds []graphio.Seed
	var target string
	// The attributes come first, as the seeds may name a vertex that only they have.
	if err = q.Evidence.read(network); err == nil {
		seeds, target, err = network.Seeds(q.Known, q.SeedOptions)
	}
	fmt.Fprintln(log, network.Summary())
	printNotes(log, network)
	if err := cmp.Or(err, q.refuseLabels(network, q.Seeds)); err != nil {
		return nil, schemes.Problem{}, err
	}
	problem, err := q.problem(network, seeds, target)
	return network, problem, err
}

// problem numbers the classes, the target first, and adds the model if any.
func (q Query) problem(network *graphio.Network, seeds []graphio.Seed, target string) (schemes.Problem, error) {
	p := schemes.Problem{Graph: network.Graph, Arcs: network.Arcs, Attributes: network.Attributes}
	classes := []string{target}
	if q.Model != "" {
		m, err := readModel(q.Model, classes[0], network.Graph.Order())
		if err != nil {
			return p, err
		}
		classes, p.Sizes, p.Lambda = m.Blocks, m.Sizes, m.Lambda
	}
	// Neither the order of the rows nor of the labels' first use may matter.
	slices.SortFunc(seeds, func(a, b graphio.Seed) int { return cmp.Or(cmp.Compare(a.Label, b.Label), a.Vertex-b.Vertex) })
	for _, s := range seeds {
		block := slices.Index(classes, s.Label)
		switch {
		case s.NotTarget:
			block = schemes.NotTarget
		case block < 0 && q.Model != "":
			return p, fmt.Errorf("%s: seed %q has the label %q, which is not among the blocks of %s: %s",
				q.Seeds, network.Names[s.Vertex], s.Label, q.Model, suggest.Hint(s.Label, classes))
		case block < 0:
			block, classes = len(classes), append(classes, s.Label)
		}
		p.Seeds = append(p.Seeds, schemes.Seed{Vertex: s.Vertex, Block: block})
	}
	return p, nil
}
