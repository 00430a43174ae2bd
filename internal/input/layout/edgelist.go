package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// edgeList finds the roles in a table with a row for each edge.
func (g *guess) edgeList(known *List) error {
	t := g.takeHeader(g.edgeClues())
	if len(t.Sample) == 0 {
		return g.Errorf(0, "the %s has no vertices", g.l.Format.Title)
	}
	g.l.Unsure = t.Header.Line == 0 && g.Header == "" && !t.Headless
	if err := g.findStatedColumns(t); err != nil {
		return err
	}
	ends, err := g.ends(t, known)
	if err != nil {
		return err
	}
	g.l.From = ends.from
	g.l.To = ends.to
	g.l.Directed = heading.ShowsDirection(t.Header.Cell(ends.from))
	if g.splitsBy(ends.from) || g.splitsBy(ends.to) {
		return g.Errorf(firstLine(t), "the %s cannot hold both vertices and layers; check `edge_columns`", ends.describe(t))
	} else if err := g.skipSize(); err != nil {
		return err
	}
	t = t.From(g.l.Skip, t.Header)
	if err := g.findWeight(t, ends); err != nil {
		return err
	}
	g.l.Width = max(2, t.Width(), ends.from+1, ends.to+1)
	// Further cells shift nothing if they follow all the columns that are used.
	hasTail := isRagged(t.Sample) && g.lastUsed() < g.l.Width-1
	g.l.Ragged = g.Ends[0] != "" || hasTail || g.l.Weight.Index != None && (t.Delimiter == rowio.ByBlanks || t.Header.Line == 0)
	g.findRelation(t)
	g.describe(t, ends)
	return nil
}

// findStatedColumns finds the weights and the layers that the user has named.
func (g *guess) findStatedColumns(t *rowio.Table) (err error) {
	column := func(key, which, name string) Column {
		if name == "" || isNone(name) && key == "weight_column" {
			return Column{Index: None}
		}
		i, absent := t.Find(key, name)
		err = cmp.Or(err, g.Excuse(key, which, absent))
		if absent != nil {
			return Column{Index: None}
		}
		return Column{i, t.Names(i)[0]}
	}
	g.l.Weight.Column = column("weight_column", "", g.Weight)
	g.l.Layer = column("layer_column", "", g.Layer)
	for _, name := range g.Weights {
		c := column("weight_columns", name, name)
		if g.splitsBy(c.Index) {
			return g.Errorf(t.Header.Line, "`weight_columns` names the column %s, which makes layers already; give each column once", ColumnName(t, c.Index))
		} else if c.Index != None {
			g.l.Weights = append(g.l.Weights, newWeight(t, c.Index))
		}
	}
	return err
}

// splitsBy reports whether column i divides the rows among layers.
func (g *guess) splitsBy(i int) bool {
	return i != None && (i == g.l.Layer.Index || slices.ContainsFunc(g.l.Weights, func(w Weight) bool { return w.Index == i }))
}

func (g *guess) lastUsed() int {
	last := max(g.l.From, g.l.To, g.l.Weight.Index, g.l.Layer.Index)
	for _, w := range g.l.Weights {
		last = max(last, w.Index)
	}
	return last
}

// ends returns the columns that the user has named, or else the likeliest.
func (g *guess) ends(t *rowio.Table, known *List) (pair, error) {
	if g.Ends[0] != "" {
		from, err := t.Find("edge_columns", g.Ends[0])
		to, other := t.Find("edge_columns", g.Ends[1])
		switch err = cmp.Or(err, other); {
		case err == nil && from == to && from != bothEndsColumn(t.Sample):
			return pair{}, g.Errorf(firstLine(t), "`edge_columns` names the column %s twice; give two columns", ColumnName(t, from))
		case err == nil || g.Excuse("edge_columns", "", err) != nil:
			return pair{from: from, to: to}, err
		}
		g.Ends = [2]string{}
	}
	switch {
	case t.Width() < 2 && bothEndsColumn(t.Sample) == None && rowio.All(t.Sample, func(r rowio.Row) bool { return r.Width() < 2 }):
		return pair{}, g.Errorf(firstLine(t), "no row has two vertices separated by spaces, tabs, commas or semicolons, so this is not an edge list; give `delimiter` if it has another")
	case t.Header.Line == 0 && g.Format == "" && len(widths(t.Sample)) > 3:
		return pair{}, g.Errorf(firstLine(t), "the rows have many lengths; give `format = adjlist` if this is an adjacency list, or `format = edgelist` if each row is one edge. A triangular matrix is not supported")
	}
	return g.findEnds(t, func(i int) bool { return i == g.l.Weight.Index || g.splitsBy(i) }, known)
}

// widths counts the rows of each width.
func widths(rows []rowio.Row) map[int]int {
	counts := map[int]int{}
	for _, r := range rows {
		counts[r.Width()]++
	}
	return counts
}

// isRagged reports whether too many rows differ from the usual width for that to be a slip.
func isRagged(rows []rowio.Row) bool {
	counts := widths(rows)
	return len(counts) > 2 && len(rows)-counts[rowio.UsualWidth(rows)] >= max(2, len(rows)/5)
}

// findRelation looks for a column that could hold layers.
func (g *guess) findRelation(t *rowio.Table) {
	i := slices.IndexFunc(rowio.Columns(t.Width()), func(i int) bool {
		header := t.Header.Cell(i)
		isNamed := heading.Layer.Has(header) && (t.Column(i).Kind == rowio.Text || heading.Fold(header) == "layer")
		isFree := i != g.l.From && i != g.l.To && i != g.l.Weight.Index
		return isFree && (isNamed || i == 1 && (t.Header.Line == 0 || t.Width() == 3) && isRelation(t))
	})
	if i != None && g.l.Layer.Index == None {
		g.l.Relation = Column{i, t.Names(i)[0]}
	}
}

// describe says which columns are used, and how to choose others if there are any.
func (g *guess) describe(t *rowio.Table, ends pair) {
	l := g.l
	if !t.Headless {
		l.pinRows(g.File)
	}
	g.Pin("edge_columns", rowio.Map(t.Names(ends.from, ends.to), func(name string) any { return name }))
	used, weights := 2, "no weights"
	switch {
	case l.Weights != nil:
		names := rowio.Map(l.Weights, func(w Weight) string { return ColumnName(t, w.Index) })
		used = 2 + len(names)
		weights = "a layer for the weights in each of the columns " + strings.Join(names, ", ")
	case l.Weight.Index != None:
		used = 3
		weights = "weights from column " + ColumnName(t, l.Weight.Index)
	case l.Width > 2:
		g.Pin("weight_column", "none")
	}
	if l.Layer.Index != None {
		used++
		weights = weights + "; layers from column " + ColumnName(t, l.Layer.Index)
	}
	if l.Width > used || l.Weight.Guessed && l.Weight.Index != None {
		weights += " (`edge_columns` and `weight_column` choose others)"
	}
	g.Notef(0, "vertices from the %s; %s", ends.describe(t), weights)
}
