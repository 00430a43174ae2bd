// Package graphio reads and writes graphs, seeds and labels in the files that
// people have: edge lists and matrices in text, JSON, workbooks, Parquet or NumPy, and the
// formats of the usual graph programs. Text may be gzipped, and in UTF-8, UTF-16
// or Windows-1252. The page docs/formats.md gives the rules.
//
// Every file gives a simple undirected graph, and beside it any directions and
// weights. Two vertices are adjacent
// if any entry with a weight other than zero joins them, in either direction, and
// their combined weight reaches [Options.Threshold]. No vertex is ever dropped,
// and ids are names, not positions.
//
// A fault in a file is a [*ParseError]. Where a file is ambiguous, the message
// names the option that settles it, by its key and in backquotes.
package graphio

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/input/formats"
	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// maxOrder is the most vertices. Nothing is allocated from a size that a file declares.
const maxOrder = min(50_000_000, graph.MaxOrder)

// ParseError is a fault in a file, with the file's name and the line.
type ParseError = rowio.Error

// ReadFile reads the graph in the file at path, or on standard input if path is
// "-". The path may end in #NAME to name a sheet of a workbook, and in #KEY=VALUE to state a part of the layout.
func ReadFile(path string, opt Options) (*Network, error) { return ReadLayers([]string{path}, opt) }

// Read reads a graph from r. Messages call the input name.
func Read(r io.Reader, name string, opt Options) (*Network, error) {
	in, err := rowio.NewInput(r, name, opt.sheet())
	if err != nil {
		return nil, err
	}
	return read(in, opt, maxOrder)
}

func (o Options) sheet() rowio.Sheet {
	return rowio.Sheet{Name: o.Sheet, Usual: []heading.Vocabulary{heading.Edges}}
}

func read(in *rowio.Input, opt Options, orderLimit int) (*Network, error) {
	f, err := readSource(in, opt, opt.stated(nil), orderLimit)
	if err != nil {
		return nil, err
	}
	return assemble([]*source{f}, nil)
}

// source is a file that has been read, and whose entries are not yet graphs.
type source struct {
	vertices vertices.Set
	parts    []*reduce.Part
}

// readSource guesses the layout of a file, reads it, and closes it.
func readSource(in *rowio.Input, opt Options, stated layout.Stated, orderLimit int) (*source, error) {
	defer in.Close()
	if err := opt.validate(); err != nil {
		return nil, err
	}
	l, table, err := layout.Graph(in, stated, opt.Known.held())
	if err != nil {
		return nil, err
	}
	rules := reduce.Rules{Threshold: opt.Threshold, Repeats: strings.ToLower(opt.Repeats), Directed: opt.Directed, Undirected: opt.Undirected, MaxOrder: orderLimit, Excuse: stated.Excuse}
	entries, set, err := formats.Read(in, table, l, rules)
	if err != nil {
		return nil, err
	}
	f := &source{vertices: set}
	if f.parts, err = entries.Split(); err != nil {
		return nil, err
	}
	if err = f.vertices.ChooseNames(opt.NameAttribute); err != nil && set.Attributes.Find(opt.NameAttribute) == nil && stated.Excuse("name_attribute", "", err) == nil {
		err = f.vertices.ChooseNames("")
	}
	return f, cmp.Or(err, in.CheckIDs(0, f.vertices.Names))
}

// assemble joins the vertices of the files, lets match add others unless it is nil, and builds the graph.
func assemble(files []*source, match func(*Network) error) (*Network, error) {
	const named = 3
	sets := rowio.Map(files, func(f *source) vertices.Set { return f.vertices })
	n := &Network{vertices: sets[0], file: rowio.File{Name: words.List(rowio.Map(sets, func(s vertices.Set) string { return s.File.Name }), named)}}
	var numbers [][]int32
	if len(files) > 1 {
		n.vertices, numbers = vertices.Merge(&n.file, sets)
	}
	var parts []*reduce.Part
	for i, f := range files {
		for k := 0; numbers != nil && k < len(f.parts); k++ {
			f.parts[k].Renumber(numbers[i])
		}
		parts = append(parts, f.parts...)
	}
	n.Names, n.vertices.File = n.vertices.Names, &n.file
	n.vertices.WarnOfTwins()
	var fault error
	if match != nil {
		fault = match(n)
	}
	whole := &rowio.File{Name: n.file.Name}
	r, err := reduce.Build(whole, parts, len(n.Names))
	if err != nil {
		return nil, err
	}
	n.Graph = r.Graph
	n.Arcs = r.Arcs
	n.Layers = r.Layers
	n.reduction = r.Summary
	var notes []Message
	for _, s := range sets {
		s.File.Reading.Role = "graph"
		n.readings = append(n.readings, s.File.Reading)
		notes = append(notes, s.File.Notes...)
	}
	n.file.Notes = slices.Concat(notes, whole.Notes, n.file.Notes)
	return n, fault
}
