package layout

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Use is what a table of vertices is for, as messages call it.
type Use string

// The uses of a table of vertices.
const (
	Seeds      Use = "seeds"
	Labels     Use = "labels"
	Checked    Use = "checked vertices"
	Candidates Use = "candidates"
	Aliases    Use = "names"
	Attributes Use = "attributes"
	Pairs      Use = "pairs"
)

// Want says what to look for in a table of vertices.
type Want struct {
	Use
	// Target, unless it is "", is a label that is sought.
	Target string
	// Vertex and Label are as in [Stated], and Columns are the attributes that the user has named.
	Vertex, Label string
	Columns       []string
}

// vertexGuess is the layout of a table of vertices in the making.
type vertexGuess struct {
	guess
	rows    Rows
	graph   Directory
	has     func(name string) bool
	use     Use
	target  string
	columns []string
}

// Guess returns the layout of a table of vertices.
func (r Rows) Guess(d Directory, w Want) (Layout, error) {
	stated, err := Stated{Vertex: w.Vertex, Label: w.Label}.with(r.File, r.stated)
	if err != nil {
		return Layout{}, err
	}
	g := &vertexGuess{guess{r.File, stated, r.Table, newLayout()}, r, d, isNameIn(d), w.Use, w.Target, w.Columns}
	g.l.Format, g.l.Delimiter, g.l.Skip = table, r.Delimiter, g.skip()
	g.l.IsStated = g.Label != ""
	var t *rowio.Table
	if counts := Matches(d, r.Sample); g.goesByPosition(slices.Max(counts)) {
		t, err = g.byPosition()
	} else {
		t, err = g.byName(counts)
	}
	if err == nil {
		err = g.findOthers(t)
	}
	g.l.record(r.File)
	return g.l, err
}

// byName finds the header and the column of vertices, and returns the rows below the header.
func (g *vertexGuess) byName(counts []int) (t *rowio.Table, err error) {
	best := slices.Max(counts)
	if g.Vertex == "" && (g.use == Labels && !g.rows.Fits(best, g.graph.Order()) || g.use == Aliases && best == 0) {
		return nil, g.noVertices()
	}
	if (g.use == Seeds || g.use == Candidates) && g.Vertex == "" && (g.Label == "" || isNone(g.Label)) {
		g.findPlainList(best)
	}
	g.table = g.rows.shaped(g.l)
	counts = Matches(g.graph, g.table.Sample)
	t = g.takeHeader(g.vertexClues(slices.Index(counts, slices.Max(counts))))
	g.l.Vertex, err = g.findVertex(t)
	return t, err
}

func (g *vertexGuess) noVertices() error {
	last := g.table.Sample[len(g.table.Sample)-1]
	return g.Errorf(last.Line, "no column holds the graph's vertex names, as this row is %v; check that the files belong together, or give `id_column` or `name_attribute`", last)
}

// findPlainList looks for a list whose names hold delimiters, or stand side by side on one line.
func (g *vertexGuess) findPlainList(best int) {
	first := g.rows.Sample[0]
	names := first.Cells[:first.Width()]
	mayHaveLabel := slices.Contains(names[1:], g.target) || len(names) <= 2 && g.target != ""
	if whole := Matches(g.graph, g.rows.Lines)[0]; whole > 0 && whole >= best {
		g.l.Delimiter = rowio.ByLine
	} else if len(g.rows.Sample) == 1 && len(names) > 1 && !mayHaveLabel && rowio.All(names, g.has) && g.Label == "" {
		g.l.Format = oneLine
	}
}

// vertexClues place the header above the first row that names a vertex in column id. In a table that should
// list every vertex, any row there that has words of its own is one. Otherwise it may be a misspelt seed.
func (g *vertexGuess) vertexClues(id int) clues {
	width := g.table.Width()
	words := func(r rowio.Row, below []rowio.Row) belief {
		hasID := slices.ContainsFunc(r.Cells, heading.IsID)
		hasLabel := slices.ContainsFunc(r.Cells, heading.Label.Has)
		isFraction := func(cell string) bool { return rowio.KindOf(cell) == rowio.Number }
		switch {
		case g.l.Delimiter == rowio.ByBlanks && r.Width() > width:
		case hasID && hasLabel:
			return certain
		case hasLabel && (g.target == "" || !slices.Contains(r.Cells, g.target)), (hasID || r.Cell(0) == "") && r.Width() >= min(width, 2):
			return likely
		case (g.use == Labels || g.use == Attributes) && len(below) > 1 && !rowio.IsNumber(r.Cell(id)) && !slices.ContainsFunc(r.Cells, isFraction):
			return guessed
		}
		return unlikely
	}
	isVertex := func(r rowio.Row) bool {
		mayBeHeader := heading.Label.Has(g.target) || slices.ContainsFunc(r.Cells, heading.IsID) || r.Cell(0) == ""
		return g.has(r.Cell(id)) || g.target != "" && r.Width() > 1 && slices.Contains(r.Cells, g.target) && !mayBeHeader
	}
	given := slices.DeleteFunc(append([]string{g.Vertex, g.Label}, g.columns...), isNone)
	return clues{given: given, words: words, isVertex: isVertex, remedy: "; if it is none, put #header=no after the file's name"}
}

// findVertex returns the column that names the vertices. Where several hold vertex
// names, as a column of row numbers may, their repeats and headers must tell them apart.
func (g *vertexGuess) findVertex(t *rowio.Table) (int, error) {
	counts := append(Matches(g.graph, t.Sample), make([]int, max(2, t.Width()))...)
	best := slices.Max(counts)
	rivals := t.Where(func(i int) bool { return 2*counts[i] > best })
	isList := g.use == Seeds || g.use == Candidates || g.use == Checked
	switch {
	case g.Vertex != "":
		i, err := find(t, "id_column", g.Vertex)
		if err == nil && counts[i] == 0 && !isList {
			err = g.Errorf(0, "the column %s names no vertex of the graph", ColumnName(t, i))
		}
		return i, err
	case g.use == Checked && t.Header.Index("vertex") >= 0: // the ranks of a printed list can look like vertices
		return t.Header.Index("vertex"), nil
	case isList && t.Header.Line == 0 && counts[0] > 0 && (t.Width() == 2 || g.use == Checked || g.hasSeveralLabels(t)): // even where labels are also names
		return 0, nil
	case isList && t.Width() == 2 && isIndex(t, 0) && !heading.Label.Has(t.Header.Cell(1)) && 2*counts[1] > len(t.Sample) && t.Column(1).All(g.has):
		return 1, nil // a list that R or pandas saved with row numbers
	case len(rivals) == 0:
		return max(0, slices.IndexFunc(t.Header.Cells, heading.IsID)), nil
	}
	return g.chooseVertex(t, rivals, counts)
}

func (g *vertexGuess) chooseVertex(t *rowio.Table, rivals, counts []int) (int, error) {
	agree := func() bool { return rowio.All(rivals, func(i int) bool { return t.Same(i, rivals[0]) }) }
	if agree() {
		return rivals[0], nil
	}
	all := t.Names(rivals...)
	best := slices.Max(counts)
	for _, fits := range []func(i int) bool{
		// That some of the vertices are exactly the first few would be a coincidence.
		func(i int) bool {
			return t.Width() == 2 || !isIndex(t, i) || !t.Complete || len(t.Sample) >= g.graph.Order() || g.use == Attributes
		},
		func(i int) bool { return 10*t.Column(i).Distinct() >= 9*len(t.Sample) },
		func(i int) bool { return heading.IsID(t.Header.Cell(i)) },
		func(i int) bool { return !heading.Label.Has(t.Header.Cell(i)) },
		func(i int) bool { return t.Width() == 2 || !isIndex(t, i) },
		func(i int) bool { return 10*counts[i] >= 9*best },
		func(i int) bool { return i == 0 && t.Width() == 2 },
		func(i int) bool { return t.Column(i).Distinct() == len(t.Sample) },
	} {
		rivals = rowio.Prefer(rivals, fits)
	}
	if !agree() {
		remedy := "put #vertex=COLUMN after the file's name"
		if g.use == Seeds || g.use == Labels {
			remedy = "with `id_column`"
		}
		return 0, g.Errorf(t.Header.Line, "several columns hold vertex names; %s, %s", remedy, suggest.Hint("", t.Names(rivals...)))
	} else if t.Width() > 2 || rivals[0] > 0 {
		g.Notef(t.Header.Line, "the columns %s hold vertex names; took column %s as the vertex", words.List(all, 10), t.Names(rivals[0])[0])
	}
	return rivals[0], nil
}

// isIndex reports whether column i only numbers the rows. An empty header is
// not enough, since pandas also writes vertex names under one.
func isIndex(t *rowio.Table, i int) bool {
	return heading.Index.Has(t.Header.Cell(i)) || t.Header.Line > 0 && t.Header.Cell(i) == "" && rowio.CountsRows(t.Sample, i)
}

// findOthers finds the columns that the table is read for.
func (g *vertexGuess) findOthers(t *rowio.Table) (err error) {
	switch g.use {
	case Seeds, Labels:
		g.l.Label, err = g.findLabel(t)
	case Checked:
		err = g.findChecks(t)
	case Aliases:
		g.l.Others = g.aliasColumns(t)
		if len(g.l.Others) == 0 {
			err = g.Errorf(t.Header.Line, "the table has the graph's vertices but no column of other names")
		}
	case Attributes:
		err = g.findAttributes(t)
	}
	return err
}

// aliasColumns returns the columns that tell the vertices apart and measure nothing.
// The first is that of the names to show.
func (g *vertexGuess) aliasColumns(t *rowio.Table) []int {
	columns := t.Where(func(i int) bool {
		c := t.Column(i)
		name := t.Header.Cell(i)
		mayBeCode := t.Width() <= 2 || t.Header.Line == 0 || heading.IsID(name) || heading.Databases.Within(name)
		isName := (c.Kind == rowio.Text || c.Kind == rowio.Integer && mayBeCode) && !heading.Prose.Within(name) && !isIndex(t, i)
		return i != g.l.Vertex && isName && (t.Width() <= 2 || heading.Symbol.Has(name) || 4*c.Distinct() > c.Present)
	})
	best := rowio.Prefer(columns, func(i int) bool { return t.Column(i).Kind == rowio.Text })
	for _, word := range heading.Symbol {
		best = rowio.Prefer(best, func(i int) bool { return strings.HasSuffix(heading.Fold(t.Header.Cell(i)), word) })
	}
	best = best[:min(1, len(best))]
	return slices.Concat(best, rowio.Filter(columns, func(i int) bool { return i != best[0] }))
}

func (g *vertexGuess) findAttributes(t *rowio.Table) error {
	if g.columns == nil {
		g.l.Others = t.Where(func(i int) bool { return i != g.l.Vertex })
	}
	for _, name := range g.columns {
		i, err := t.Find("attribute_columns", name)
		if err != nil {
			return err
		} else if i == g.l.Vertex || slices.Contains(g.l.Others, i) {
			return g.Errorf(t.Header.Line, "`attribute_columns`: %q names the vertices, or is there twice; leave it out", name)
		}
		g.l.Others = append(g.l.Others, i)
	}
	return nil
}
