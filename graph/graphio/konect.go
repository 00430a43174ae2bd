package graphio

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{
		name: "konect", title: "KONECT edge list", rank: 1, hasColumns: true,
		fits:      func(_ *builder, t *rowio.Table) (bool, error) { return konectKinds(t) != nil, nil },
		readTable: (*builder).readKONECT,
	})
}

// konectKinds returns the two words of the comment that starts a KONECT file: the
// kind of graph and the kind of weights.
func konectKinds(t *rowio.Table) []string {
	if len(t.Comments) == 0 {
		return nil
	}
	words := strings.Fields(strings.Join(t.Comments[0].Cells, " "))
	if len(words) != 2 || !slices.Contains([]string{"sym", "asym", "bip"}, words[0]) {
		return nil
	}
	return words
}

// rightSide starts the names of the second side, which is numbered from 1 as the first is.
const rightSide = "right:"

func (b *builder) readKONECT(t *rowio.Table) error {
	kinds := konectKinds(t)
	if kinds == nil {
		return b.Errorf(1, `the file does not start with a comment such as "%% bip unweighted", so it is not from KONECT`)
	}
	b.direction = stated(kinds[0] == "asym")
	b.guessed = true // a rating or a sign of 0 is an edge too
	if kinds[0] == "bip" {
		b.secondPrefix = rightSide
		b.Notef(t.Comments[0].Line, "the graph is bipartite, so the vertices of the second column are called %s1, %[1]s2 and so on", rightSide)
	}
	b.opt.Header = "no"
	return b.readEdgeList(t)
}
