// Package graphio reads and writes graphs, seeds and labels in the files that
// people have: edge lists and matrices in text, workbooks, Parquet or NumPy, and the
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
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Limits on input. Nothing is allocated from a size that a file declares.
const (
	maxOrder   = min(50_000_000, graph.MaxOrder)
	maxEntries = 2_000_000_000
)

// ParseError is a fault in a file, with the file's name and the line.
type ParseError = rowio.Error

// ReadFile reads the graph in the file at path, or on standard input if path is
// "-". The path of a workbook may end in #NAME to name a sheet.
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
	f, err := reader{opt: opt, orderLimit: orderLimit}.read(in)
	if err != nil {
		return nil, err
	}
	return assemble([]*source{f})
}

// reader is how to read one file.
type reader struct {
	opt           Options
	weightColumns []string
	oneOfSeveral  bool
	orderLimit    int
}

func (r reader) read(in *rowio.Input) (f *source, err error) {
	opt := r.opt
	for _, choice := range []*string{&opt.Format, &opt.Header, &opt.Repeats} {
		*choice = strings.ToLower(*choice)
	}
	b := &builder{File: in.File, opt: opt, orderLimit: r.orderLimit, oneOfSeveral: r.oneOfSeveral, splitter: newSplitter(opt.LayerColumn, r.weightColumns)}
	b.Reading.File = b.Name
	if err = opt.validate(); err == nil {
		b.Fail(0, b.parse(in))
	}
	in.Close()
	if err = cmp.Or(err, b.Err()); err == nil {
		f, err = b.finish()
	}
	if b.unfit != nil {
		return nil, *b.unfit
	}
	return f, err
}

// start refuses the options that mean nothing in a format.
func (b *builder) start(f *format) {
	b.format = f.title
	b.Pin("format", f.name)
	refuse := func(key, column, lack string) {
		b.Fail(0, b.misfit(key, column, b.Errorf(0, "the file is read as %s, which has no %s; leave out `%s`", f.title, lack, key)))
	}
	switch hasKeys := f.hasColumns || f.hasWeightKeys; {
	case b.opt.EdgeColumns[0] != "" && !f.hasColumns:
		refuse("edge_columns", "", "columns to choose")
	case b.opt.WeightColumn != "" && !b.ignoresWeights() && !hasKeys:
		refuse("weight_column", "", "weights to choose among")
	case b.channels() != nil && !hasKeys:
		refuse("weight_columns", b.channels()[0].key, "weights to choose among")
	case b.opt.LayerColumn != "" && !hasKeys && !f.hasRelations:
		refuse("layer_column", "", "column of layers")
	}
}

func (b *builder) parse(in *rowio.Input) (err error) {
	if in.Array != nil {
		return b.readArray(in)
	}
	f := formats[b.opt.Format]
	if f == nil {
		if f, err = detect(in.Head); err != nil {
			return err
		}
	}
	if f != nil && f.read != nil {
		if in.Text == nil {
			return b.Errorf(0, "the file holds a table, and %s is no layout of a table; leave out `format`", f.title)
		}
		b.start(f)
		return f.read(b, in.Text)
	}
	t, err := in.Table()
	if err == nil && f == nil {
		f, err = b.detectTable(t)
	}
	if err != nil {
		return err
	}
	b.start(f)
	return f.readTable(b, t)
}
