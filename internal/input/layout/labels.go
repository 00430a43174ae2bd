package layout

import (
	"cmp"
	"maps"
	"regexp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// findLabel returns the column of labels, or None for a plain list of seeds.
func (g *vertexGuess) findLabel(t *rowio.Table) (int, error) {
	switch {
	case isNone(g.Label) && g.use == Seeds:
		return None, nil
	case g.Label != "":
		return g.statedLabel(t)
	case t.Headless && t.Width() > 1 && 2*t.Column(0).Distinct() <= t.Column(0).Present:
		return 0, g.Errorf(0, "the array has %d columns, and the first lists no vertices; save one label for each vertex, as argmax gives from one-hot rows", t.Width())
	case g.l.Vertex == None:
		g.l.Scores = g.use == Seeds && t.Column(0).Kind == rowio.Number
		return 0, nil
	case g.l.Vertex == 0 && g.hasSeveralLabels(t):
		g.l.SeveralLabels, g.l.Ragged = true, true
		g.Notef(0, "each row is a vertex and all its labels")
		return 1, nil
	}
	columns := t.Where(func(i int) bool { return i != g.l.Vertex })
	if t.Header.Line > 0 && (len(columns) > 1 || g.use == Seeds && g.l.Vertex > 0) {
		columns = rowio.Filter(columns, func(i int) bool { return !t.Same(i, g.l.Vertex) && !heading.IsIndex(t.Header.Cell(i)) })
	}
	return g.chooseLabel(t, columns)
}

func (g *vertexGuess) statedLabel(t *rowio.Table) (int, error) {
	i, err := find(t, "label_column", g.Label)
	if err == nil && i == g.l.Vertex {
		err = g.Errorf(t.Header.Line, "the column %s holds the vertex names, not labels", ColumnName(t, i))
	}
	return i, err
}

// hasSeveralLabels reports whether some rows go on after their second cell with values like those in it.
func (g *vertexGuess) hasSeveralLabels(t *rowio.Table) bool {
	var later []string
	for _, r := range t.Sample {
		later = append(later, r.Cells[min(2, r.Width()):r.Width()]...)
	}
	first := t.Column(1)
	further := rowio.NewColumn(later)
	counts := widths(t.Sample)
	delete(counts, 1)
	isAlike := further.Kind == first.Kind && (first.Kind == rowio.Integer || first.Shared(further) > 0 || further.Counts[g.target] > 0)
	return g.use == Seeds && t.Header.Width() <= 2 && len(counts) > 1 && isAlike && !first.IsMeasure()
}

// chooseLabel narrows some columns by their contents, and then by their headers.
func (g *vertexGuess) chooseLabel(t *rowio.Table, all []int) (int, error) {
	isCalled := func(i int) bool { return heading.Label.Has(t.Header.Cell(i)) }
	columns := rowio.Prefer(all, func(i int) bool { // a number may be the target by chance
		return g.target != "" && g.hasTarget(t, i) && (!rowio.IsNumber(g.target) || isCalled(i) || !slices.ContainsFunc(all, func(j int) bool { return isCalled(j) && !isCaption(t, j) }))
	})
	columns = rowio.Prefer(columns, func(i int) bool { return !isCaption(t, i) })
	if called := rowio.Filter(columns, isCalled); len(called) == 1 {
		columns = called
	}
	if g.use == Seeds {
		if i := slices.IndexFunc(columns, func(i int) bool { return g.isStartScore(t, i) }); i >= 0 && len(all) == 1 {
			g.l.Scores = true
			return columns[i], nil
		}
		columns = rowio.Filter(columns, func(i int) bool { return !g.describesVertices(t, i) })
		columns = rowio.Prefer(columns, func(i int) bool { return g.hasTarget(t, i) })
	}
	switch {
	case len(columns) > 1:
		return 0, g.Errorf(t.Header.Line, "several columns could be the labels, unless a cell that holds the delimiter lacks its quotes; with `label_column`, %s", suggest.Hint("", t.Names(columns...)))
	case len(columns) == 0 && g.use == Labels:
		return 0, g.Errorf(0, "the table has vertex names but no column of labels")
	case len(columns) == 0 && len(all) > 0:
		g.Notef(t.Header.Line, "column %s holds scores or other names and no labels, so every vertex listed is a seed of the target", words.List(t.Names(all...), 10))
	case len(all) > 1:
		g.Notef(t.Header.Line, "labels are from the column %q", t.Names(columns...)[0])
	}
	return append(columns, None)[0], nil
}

// isCaption reports whether a column has words of its own for each vertex, as Gephi's Label has.
func isCaption(t *rowio.Table, i int) bool {
	c := t.Column(i)
	return c.Kind == rowio.Text && c.Unique() && c.Present > 4
}

// isStartScore reports whether a column has a number for nearly every vertex, and the same least one for most.
// That is how a propagation is started: only the vertices above it are seeds.
func (g *vertexGuess) isStartScore(t *rowio.Table, i int) bool {
	c := t.Column(i)
	if !c.Numeric() || 10*len(c.Numbers) < 9*g.graph.Order() || c.Distinct() < 2 || c.Kind == rowio.Integer && !g.describesVertices(t, i) && (c.Distinct() > 2 || g.target != "" || label.AllTruths(slices.Collect(maps.Keys(c.Counts)))) {
		return false
	}
	least := slices.Min(c.Numbers)
	return 2*len(rowio.Filter(c.Numbers, func(x float64) bool { return x == least })) > len(c.Numbers)
}

// hasTarget reports whether a column has the target's label, in any spelling.
func (g *vertexGuess) hasTarget(t *rowio.Table, column int) bool {
	_, isTruth := label.Truth(cmp.Or(g.target, "true"))
	return isTruth && label.AllTruths(slices.Collect(maps.Keys(t.Column(column).Counts))) || g.target != "" && slices.ContainsFunc(t.Sample, func(r rowio.Row) bool {
		return r.Cell(column) == g.target || rowio.PlainSpelling(r.Cell(column)) == g.target
	})
}

// describesVertices reports whether a column of a seeds file holds scores or other
// names of the vertices, and so no labels.
func (g *vertexGuess) describesVertices(t *rowio.Table, column int) bool {
	name := t.Header.Cell(column)
	c := t.Column(column)
	switch {
	case g.hasTarget(t, column), heading.Label.Has(name) && !heading.Weight.Has(name):
		return false
	case c.Kinds[rowio.Text] > 0:
		_, misspelt := suggest.Nearest(g.target, slices.Sorted(maps.Keys(c.Counts)))
		areNames := c.Unique() && !misspelt && (c.Present > 4 || c.All(symbol.MatchString))
		return heading.IsID(name) || heading.Prose.Has(name) || areNames
	case c.Kinds[rowio.Number]+c.Kinds[rowio.Date] > 0, heading.IsMeasure(name), heading.NoWeight.Within(name) && !heading.Label.Within(name):
		return true
	}
	mayBeClasses := c.Present > 0 && c.Present <= 3 && c.All(func(value string) bool { return len(value) == 1 })
	return c.Unique() && !rowio.IsNumber(g.target) && !mayBeClasses
}

// symbol matches what looks more like a name of one thing than a class.
var symbol = regexp.MustCompile(`^[^a-z]{3,}$|\d.*[a-zA-Z]|[a-zA-Z]{2}.*\d|\w \w+ \w`)

var (
	// listHeaders head the columns of a printed list, none of which is a label.
	listHeaders = heading.Vocabulary{"target", "rank", "vertex", "name", "score", "probability", "reason"}
	// checkHeaders head a column that a user adds to it.
	checkHeaders = slices.Concat(heading.Label, heading.Vocabulary{"checked", "check", "correct", "right", "result", "verdict", "confirmed"})
)

// findChecks finds the outcomes of the checks, and the targets that they are about.
func (g *vertexGuess) findChecks(t *rowio.Table) (err error) {
	g.l.Width = max(t.Header.Width(), 2)
	switch {
	case g.Label != "":
		g.l.Width = max(g.l.Width, t.Width())
		g.l.Label, err = g.statedLabel(t)
	case t.Header.Line > 0:
		g.l.Label, err = g.findOutcomes(t)
	case rowio.All(t.Sample, func(r rowio.Row) bool { return len(r.Cells) < 2 }) || rowio.UsualWidth(t.Sample) > 2:
		err = g.Errorf(0, "give rows of vertex,label with a label such as yes or no, or head those two columns vertex and label")
	default:
		g.l.Vertex, g.l.Label = 0, 1
	}
	if i := t.Header.Index("target"); i != g.l.Label && i != g.l.Vertex {
		g.l.Target = i
	}
	return err
}

func (g *vertexGuess) findOutcomes(t *rowio.Table) (int, error) {
	columns := t.Where(func(i int) bool {
		name := t.Header.Cell(i)
		return i != g.l.Vertex && (t.Width() == 2 || !heading.IsIndex(name)) && (!listHeaders.Has(name) || t.Width() == 2 && heading.Label.Has(name))
	})
	columns = rowio.Prefer(columns, func(i int) bool { return heading.Fold(t.Header.Cell(i)) == "label" })
	columns = rowio.Prefer(columns, func(i int) bool { return checkHeaders.Has(t.Header.Cell(i)) })
	columns = rowio.Prefer(columns, func(i int) bool { return !heading.Prose.Has(t.Header.Cell(i)) })
	switch len(columns) {
	case 0:
		return 0, g.Errorf(t.Header.Line, "no column says what the checks found; add one headed label, with yes or no for each vertex that was checked")
	case 1:
		return columns[0], nil
	}
	return 0, g.Errorf(t.Header.Line, "the labels could be in any of the columns %s; head the right one label", words.List(t.Names(columns...), 10))
}
