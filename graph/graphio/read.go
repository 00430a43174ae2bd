// Package graphio reads and writes graphs, seeds and labels in the files that
// people have: edge lists, adjacency matrices, Matrix Market, GML, GraphML and
// Pajek, gzipped or not, in UTF-8, UTF-16 or Windows-1252.
//
// Every file is reduced to a simple undirected graph. An entry is dropped if
// its weight is zero or below [Options.Threshold], or if it is a loop. Two
// vertices are adjacent if any entry is left between them, in either direction.
// No vertex is ever dropped, and ids are names, not positions.
//
// Errors name the file and the line. Where a file is ambiguous they name the
// runexp flag that settles it; each flag is a field of [Options] or [LabelOptions].
package graphio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Limits on input. Nothing is allocated from a size that a file declares.
const (
	maxOrder   = min(50_000_000, graph.MaxOrder)
	maxEntries = 2_000_000_000
	maxLine    = 16 << 20 // bytes in a line, a quoted string or an XML token
	maxColumns = 1 << 20
	maxDepth   = 100 // nested GML lists or XML elements
)

// Options says how to read a graph. The zero value detects everything.
type Options struct {
	// Format is one of [Formats], or "" to detect it from the content.
	Format string
	// Header says whether an edge list or a matrix starts with a row of
	// column names: "yes", "no", or "" to detect it.
	Header string
	// Threshold, unless it is 0, drops the entries of smaller weight.
	Threshold float64
	// NameAttribute is the vertex attribute that names the vertices in GML,
	// GraphML and Pajek, or "id". The default is the first of "name", "label"
	// and "id" in which all vertices differ.
	NameAttribute string
}

// Formats returns the names of the formats that can be read and written.
func Formats() []string {
	return []string{"edgelist", "matrix", "mtx", "gml", "graphml", "pajek"}
}

func checkFormat(format string) error {
	if !slices.Contains(Formats(), format) {
		return fmt.Errorf("unknown graph format %q; %s", format, suggest.Hint(format, Formats()))
	}
	return nil
}

func (o Options) validate() error {
	switch {
	case o.Header != "" && o.Header != "yes" && o.Header != "no":
		return fmt.Errorf("header is %q; give yes or no, or leave it out", o.Header)
	case math.IsNaN(o.Threshold) || math.IsInf(o.Threshold, 0):
		return fmt.Errorf("threshold is %v; give a finite number", o.Threshold)
	case o.Format != "":
		return checkFormat(o.Format)
	}
	return nil
}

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
	b := &builder{source: source{name: name}, opt: opt, orderLimit: orderLimit}
	if err := b.parse(text); err != nil {
		return nil, err
	}
	b.noteEncoding(text)
	return b.finish()
}

func (b *builder) parse(text io.Reader) error {
	head, err := io.ReadAll(io.LimitReader(text, 64<<10))
	if err != nil {
		return b.errorf(0, "%w", err)
	}
	text = io.MultiReader(bytes.NewReader(head), text)
	format := b.opt.Format
	if format == "" {
		if format, err = detect(head); err != nil {
			return b.errorf(0, "%w", err)
		}
	}
	switch format {
	case "gml":
		return b.readGML(text)
	case "graphml":
		return b.readGraphML(text)
	case "pajek":
		return b.readPajek(newLines(text, &b.source))
	case "mtx":
		return b.readMatrixMarket(newLines(text, &b.source))
	}
	t, err := newTable(newLines(text, &b.source))
	if err != nil {
		return err
	}
	if len(t.sample) == 0 {
		return b.errorf(0, "the file is empty, or holds only comments")
	}
	if format == "" {
		if format, err = b.matrixOrEdges(t); err != nil {
			return err
		}
	}
	if format == "matrix" {
		return b.readMatrix(t)
	}
	return b.readEdgeList(t)
}

const leadingComments = `(?i)\A(\s*[#%].*\n)*\s*`

var signatures = []struct {
	format  string
	pattern *regexp.Regexp
}{
	{"mtx", regexp.MustCompile(leadingComments + `%+ *MatrixMarket\s+(matrix|vector)`)},
	{"graphml", regexp.MustCompile(`(?i)\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b|gexf\b|html\b)`)},
	{"pajek", regexp.MustCompile(`(?im)^[ \t]*\*(network|vertices)(\s|$)`)},
	{"gml", regexp.MustCompile(`(?im)^[ \t]*((creator|version)\s.*\s)?graph\s*\[`)},
	{"JSON", regexp.MustCompile(`\A\s*(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])`)},
	{"Graphviz DOT", regexp.MustCompile(leadingComments + `(strict\s+)?(di)?graph(\s+("[^"\n]*"|\w+))?\s*\{\s`)},
	{"UCINET DL", regexp.MustCompile(`(?i)\A\s*dl[\s,]+n[rc]?\s*=`)},
}

// detect returns the format whose signature head has, or "" for a table.
func detect(head []byte) (string, error) {
	for _, s := range signatures {
		if !s.pattern.Match(head) {
			continue
		}
		if checkFormat(s.format) != nil {
			return "", errors.New("the file is " + s.format + ", which is not supported; save it as an edge list, GML or GraphML")
		}
		return s.format, nil
	}
	return "", nil
}
