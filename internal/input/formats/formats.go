// Package formats reads the entries of a graph file, strictly as its layout says, and in one pass.
package formats

import (
	"io"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// reader holds what has been read of one file. A format's function may return a fault, or leave it with the file.
type reader struct {
	*reduce.Entries
	layout   layout.Layout
	rules    reduce.Rules
	vertices vertices.Set
}

var (
	textReaders = map[string]func(*reader, io.Reader) error{
		"mtx": (*reader).readMatrixMarket, "gml": (*reader).readGML, "gexf": (*reader).readGEXF, "graphml": (*reader).readGraphML,
		"pajek": (*reader).readPajek, "lgl": (*reader).readLGL, "mitab": (*reader).readMITAB, "arrays": (*reader).readArrays, "json": (*reader).readJSON,
	}
	tableReaders = map[string]func(*reader, *rowio.Table) error{
		"edgelist": (*reader).readEdgeList, "konect": (*reader).readKONECT, "edgeindex": (*reader).readEdgeIndex, "neo4j": (*reader).readNeo4j,
		"sif": (*reader).readSIF, "adjlist": (*reader).readAdjacencyList, "matrix": (*reader).readMatrix,
	}
	arrayReaders = map[string]func(*reader, *rowio.Array) error{"edgeindex": (*reader).readArrayIndex, "matrix": (*reader).readArrayMatrix}
)

// Read returns the entries of a file and what it says of its vertices. The table is the one that came with the layout.
func Read(in *rowio.Input, t *rowio.Table, l layout.Layout, rules reduce.Rules) (*reduce.Entries, vertices.Set, error) {
	r := &reader{Entries: reduce.New(in.File, l, rules), layout: l, rules: rules}
	switch name := l.Format.Name; {
	case t != nil:
		in.Fail(0, tableReaders[name](r, l.Body(t)))
	case in.Array != nil:
		in.Fail(0, arrayReaders[name](r, in.Array))
	default:
		in.Fail(0, textReaders[name](r, in.Text))
	}
	r.vertices.File, r.vertices.Names = in.File, r.Names
	return r.Entries, r.vertices, in.Err()
}

// number names n vertices by their positions from 1.
func (b *reader) number(n int) {
	b.Names = vertices.Numbers(1, n)
	b.vertices.Ordered = true
	b.vertices.Numbered = true
}

// isWeightKey reports whether an attribute of the edges has the name that a format gives its weights.
func isWeightKey(name string, usual ...string) bool {
	return slices.ContainsFunc(usual, func(key string) bool { return strings.EqualFold(key, name) })
}

func cellAt(cells [][]byte, i int) []byte { return (&rowio.Record{Cells: cells}).Cell(i) }
