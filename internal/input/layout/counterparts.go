package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// GuessPairs returns the layout of a table of pairs. Its Vertex has those of the first graph, and its Label those of the second.
func (r Rows) GuessPairs(first, second Directory) (Layout, error) {
	stated, err := Stated{}.with(r.File, r.stated)
	if err != nil {
		return Layout{}, err
	}
	g := &guess{r.File, stated, r.Table, newLayout()}
	g.l.Format, g.l.Delimiter, g.l.Skip = table, r.Delimiter, g.skip()
	isVertex := func(row rowio.Row) bool {
		return slices.ContainsFunc(row.Cells, isNameIn(first)) || slices.ContainsFunc(row.Cells, isNameIn(second))
	}
	// A row of names with digits is more likely a misspelt pair.
	words := func(row rowio.Row, _ []rowio.Row) belief {
		switch {
		case slices.ContainsFunc(row.Cells, heading.IsID), row.Index("match") >= 0:
			return likely
		case !strings.ContainsAny(strings.Join(row.Cells, ""), "0123456789"):
			return guessed
		}
		return unlikely
	}
	t := g.takeHeader(clues{words: words, isVertex: isVertex, remedy: "; if it is none, put #header=no after the file's name"})
	if len(t.Sample) > 0 && t.Width() < 2 {
		return g.l, g.Errorf(firstLine(t), "a pair needs two columns; give rows of vertex,match")
	}
	columns := t.Where(func(i int) bool { return t.Width() == 2 || !isIndex(t, i) && t.Header.Cell(i) != "rank" })
	g.l.Vertex = t.Header.Index("vertex")
	g.l.Label = t.Header.Index("match")
	if min(g.l.Vertex, g.l.Label) < 0 {
		g.l.Vertex, g.l.Label = bestColumns(columns, Matches(first, t.Sample), Matches(second, t.Sample))
	}
	var other error
	if g.Vertex != "" {
		g.l.Vertex, err = find(t, "vertex", g.Vertex)
	}
	if g.Label != "" {
		g.l.Label, other = find(t, "label", g.Label)
	}
	return g.l, cmp.Or(err, other)
}

// bestColumns returns the two that name the most vertices of each graph, or of equals the first.
func bestColumns(columns, first, second []int) (a, b int) {
	count := func(counts []int, i int) int { return append(counts, make([]int, i+1)...)[i] }
	a, b = 0, 1
	most := -1
	for _, i := range columns {
		for _, j := range columns {
			if sum := count(first, i) + count(second, j); i != j && sum > most {
				a, b, most = i, j, sum
			}
		}
	}
	return a, b
}
