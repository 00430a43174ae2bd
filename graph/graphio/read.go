// Package graphio reads and writes graphs, seeds and labels in the files that
// people have: edge lists, adjacency matrices, Matrix Market, GML, GraphML and
// Pajek, gzipped or not, in UTF-8, UTF-16 or Windows-1252.
//
// Every file is reduced to a simple undirected graph. An entry is dropped if
// its weight is zero or below [Options.Threshold], or if it is a loop. Two
// vertices are adjacent if any entry is left between them, in either direction.
// No vertex is ever dropped, and ids are names, not positions.
//
// A fault in a file is a [*ParseError]. Where a file is ambiguous, the message
// names the option that settles it, by its key and in backquotes.
package graphio

import (
	"bytes"
	"io"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Limits on input. Nothing is allocated from a size that a file declares.
const (
	maxOrder   = min(50_000_000, graph.MaxOrder)
	maxEntries = 2_000_000_000
	maxDepth   = 100 // nested GML lists or XML elements
)

// ParseError is a fault in a file, with the file's name and the line.
type ParseError = rowio.Error

// ReadFile reads the graph in the file at path, or on standard input if path is "-".
func ReadFile(path string, opt Options) (*Network, error) {
	text, err := textio.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close() //nolint:errcheck // only read
	return read(text, textio.Name(path), opt, maxOrder)
}

// Read reads a graph from r. Messages call the input name.
func Read(r io.Reader, name string, opt Options) (*Network, error) {
	return read(textio.NewReader(r), name, opt, maxOrder)
}

func read(text *textio.Reader, name string, opt Options, orderLimit int) (*Network, error) {
	opt.Format, opt.Header = strings.ToLower(opt.Format), strings.ToLower(opt.Header)
	if err := opt.validate(); err != nil {
		return nil, err
	}
	b := &builder{File: rowio.File{Name: name}, opt: opt, orderLimit: orderLimit}
	if err := b.parse(text); err != nil {
		return nil, err
	}
	b.NoteEncoding(text)
	return b.finish()
}

func (b *builder) parse(text io.Reader) error {
	head, err := io.ReadAll(io.LimitReader(text, headSize))
	if err != nil {
		return b.Errorf(0, "%w", err)
	}
	text = io.MultiReader(bytes.NewReader(head), text)
	f := formats[b.opt.Format]
	if f == nil {
		if f, err = detect(head); err != nil {
			return b.Errorf(0, "%w", err)
		}
	}
	if f != nil && f.read != nil {
		b.format = f.title
		return f.read(b, text)
	}
	t, err := rowio.ReadText(rowio.NewLines(text, &b.File), 0, nil)
	if err != nil {
		return err
	}
	return b.parseTable(f, t)
}

// parseTable reads a table in the format f, or in the one that it fits if f is nil.
func (b *builder) parseTable(f *format, t *rowio.Table) (err error) {
	if len(t.Sample) == 0 {
		return b.Errorf(0, "the file is empty, or holds only comments")
	}
	if f == nil {
		if f, err = b.detectTable(t); err != nil {
			return err
		}
	}
	b.format = f.title
	return f.readTable(b, t)
}
