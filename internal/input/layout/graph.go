package layout

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Graph returns the layout of a graph file, and its rows if it is a table.
// Known, unless nil, is the seeds or labels, which show where the vertices are.
func Graph(in *rowio.Input, stated Stated, known *List) (Layout, *rowio.Table, error) {
	stated, err := stated.with(in.File, in.Stated)
	if err != nil {
		return Layout{}, nil, err
	}
	g := &guess{File: in.File, Stated: stated, l: newLayout()}
	g.l.Skip, g.l.IsStated = g.skip(), g.Format != ""
	err = g.findFormat(in)
	if err == nil {
		err = g.dropMisfits()
	}
	if err == nil {
		err = g.findRoles(known)
	}
	g.l.record(in.File)
	return g.l, g.table, in.Wrap(0, err)
}

// findFormat also starts on the rows of a table.
func (g *guess) findFormat(in *rowio.Input) (err error) {
	name := g.Format
	switch {
	case name != "":
	case in.Array != nil:
		name, err = g.arrayFormat(in.Array)
	case g.Skip == nil && g.Delimiter == "" || g.Misfits != nil:
		name, err = detect(in.Head)
	}
	if err == nil && in.HoldsRecords() && (name == "edgelist" || name == "json" && !isElements(in.Head)) {
		in.UseRecords()
		name = "edgelist"
	}
	f, _ := Named(name)
	switch {
	case err != nil:
		return err
	case in.Array != nil && !slices.Contains([]string{"edgelist", "edgeindex", "matrix"}, name):
		return g.Errorf(0, "an array of %d by %d is no %s; leave out `format`", in.Array.Rows, in.Array.Columns, f.Title)
	case name != "" && !f.IsTable && in.Text == nil:
		return g.Errorf(0, "the file holds a table, and %s is no layout of a table; leave out `format`", f.Title)
	case name == "konect":
		g.Delimiter, g.Header, g.Ends = "space", "no", cmp.Or(g.Ends, [2]string{"1", "2"})
	case in.Array != nil && name == "edgelist":
		g.Ends = cmp.Or(g.Ends, [2]string{"1", "2"})
	case in.Array != nil, name != "" && !f.IsTable:
		g.setFormat(name)
		return nil
	}
	if g.table, err = g.open(in, nil); err == nil && name == "" {
		name, err = g.tableFormat()
	}
	if err == nil {
		g.l.Delimiter = g.table.Delimiter
		g.setFormat(name)
	}
	return err
}

func (g *guess) setFormat(name string) {
	g.l.Format, _ = Named(name)
	g.Pin("format", name)
}

// arrayFormat tells a matrix, an edge index and an edge list apart by their shapes.
func (g *guess) arrayFormat(a *rowio.Array) (string, error) {
	switch isList := a.Columns == 2 || a.Columns == 3 || g.Ends[0] != ""; {
	case a.Sparse, a.Rows == a.Columns && !isList:
		return "matrix", nil
	case a.Rows == a.Columns && a.Rows < 4, a.Rows == 2 && a.Columns == 3:
		return "", g.Errorf(0, "an array of %d by %d could be read in several ways; give `format = edgelist`, `format = edgeindex` or `format = matrix`", a.Rows, a.Columns)
	case isList:
		return "edgelist", nil
	case a.Rows == 2:
		return "edgeindex", nil
	}
	return "", g.Errorf(0, "the array is %d by %d, but a graph is a square matrix, 2 rows of vertices, or a row for each edge; for that, give `edge_columns`", a.Rows, a.Columns)
}

// tableFormat returns the first format that the table fits, or else the edge list.
func (g *guess) tableFormat() (string, error) {
	// To name the ends says that a file is an edge list, unless they may be meant for another file.
	hasEnds := g.Ends[0] != ""
	for _, f := range []struct {
		name string
		fits func() (bool, error)
	}{{"edgeindex", g.isEdgeIndex}, {"neo4j", g.isNeo4j}, {"sif", g.isSIF}, {"adjlist", g.isAdjacencyList}, {"matrix", g.isMatrix}} {
		if hasEnds && g.Misfits == nil {
			break
		} else if ok, err := f.fits(); ok || err != nil && !hasEnds {
			return f.name, err
		}
	}
	return "edgelist", nil
}

// dropMisfits refuses the settings that mean nothing in the format, or else leaves them out.
func (g *guess) dropMisfits() (err error) {
	f := g.l.Format
	refuse := func(key, column, lack string) {
		err = cmp.Or(err, g.Excuse(key, column, g.Errorf(0, "the file is read as %s, which has no %s; leave out `%s`", f.Title, lack, key)))
	}
	if g.Ends[0] != "" && f.has&chosenEnds == 0 {
		refuse("edge_columns", "", "columns to choose")
	}
	g.l.NoWeights = isNone(g.Weight)
	if f.has&chosenWeights == 0 {
		if g.Weight != "" && !g.l.NoWeights {
			refuse("weight_column", "", "weights to choose among")
		}
		for _, name := range g.Weights {
			refuse("weight_columns", name, "weights to choose among")
		}
		g.Weight, g.Weights = "", nil
	}
	if g.Layer != "" && f.has&chosenLayers == 0 {
		refuse("layer_column", "", "column of layers")
		g.Layer = ""
	}
	if g.Vertex != "" && f.Name != "matrix" {
		refuse("row_names", "", "names of rows")
	}
	return err
}

func (g *guess) findRoles(known *List) error {
	switch name := g.l.Format.Name; {
	case g.table == nil:
		return g.nameAttributes()
	case name == "edgelist", name == "konect":
		return g.edgeList(known)
	case name == "matrix":
		return g.matrix()
	case name == "edgeindex":
		return g.edgeIndex()
	case name == "neo4j":
		return cmp.Or(g.neo4j(), g.nameAttributes())
	}
	return g.lists()
}

// nameAttributes is for a format in which the edges have attributes, and no columns.
func (g *guess) nameAttributes() error {
	g.l.StatesEnds = g.Ends[0] != ""
	g.l.Layer.Name = g.Layer
	if !g.l.NoWeights {
		g.l.Weight.Name = g.Weight
	}
	for _, name := range g.Weights {
		g.l.Weights = append(g.l.Weights, Weight{Column: Column{None, name}})
	}
	if g.l.Format.Name != "mitab" {
		return nil
	}
	g.l.Weight.Guessed, g.l.Weight.Scores = true, true
	number, isNumber := rowio.ParseCount(g.Layer)
	if g.Layer == "" || isNumber && number > 0 {
		g.l.Layer.Index = number - 1
		return nil
	}
	g.l.Layer.Name = ""
	return g.Excuse("layer_column", "", g.Errorf(0, "the columns of MITAB go by number; give `layer_column = 12` for the type of interaction, 7 for the method or 13 for the database"))
}
