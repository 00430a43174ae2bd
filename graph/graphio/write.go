package graphio

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Write writes the simple graph of n in one of [Formats]. Edge lists and matrices are CSV with a
// header. An edge list leaves out isolated vertices, which [WriteLabels] keeps,
// and Matrix Market has no names: it numbers the vertices from 1, in order.
//
// It fails, before writing, on a name that would not be read back: one that is
// empty, repeated or padded, or holds a control character.
func Write(w io.Writer, format string, n *Network) error {
	return WriteArcs(w, format, &Network{Graph: n.Graph, Names: n.Names})
}

// WriteArcs is like [Write], but keeps any directions and weights.
func WriteArcs(w io.Writer, format string, n *Network) error {
	format = strings.ToLower(format)
	if !slices.Contains(Formats(), format) {
		return fmt.Errorf("cannot write the graph format %q; %s", format, suggest.Hint(format, Formats()))
	}
	if len(n.Names) != n.Graph.Order() || n.Arcs != nil && n.Arcs.Order() != len(n.Names) {
		return fmt.Errorf("%d names for %d vertices", len(n.Names), n.Graph.Order())
	}
	if err := checkNames(n.Names); err != nil {
		return err
	}
	out := &output{w: bufio.NewWriterSize(w, 64<<10)}
	formats[format].write(out, n)
	return out.w.Flush()
}

// WriteLabels writes CSV rows of vertex,label under that header.
func WriteLabels(w io.Writer, names, labels []string) error {
	if len(names) != len(labels) {
		return fmt.Errorf("%d labels for %d vertices", len(labels), len(names))
	}
	if err := checkNames(names); err != nil {
		return err
	}
	out := &output{w: bufio.NewWriter(w)}
	out.line("vertex,label")
	for v, name := range names {
		out.line(csvCell(name), ",", csvCell(labels[v]))
	}
	return out.w.Flush()
}

func checkNames(names []string) error {
	unfit := func(r rune) bool {
		return unicode.IsControl(r) || r == '\u200b' || r == '\uFEFF' || r == 0xFFFE || r == 0xFFFF
	}
	for _, name := range names {
		if name == "" || name != strings.TrimSpace(name) || !utf8.ValidString(name) || strings.ContainsFunc(name, unfit) {
			return fmt.Errorf("the vertex name %s is empty or padded, or holds a control character", rowio.Show(name))
		}
	}
	if rowio.CountDistinct(names) < len(names) {
		return errors.New("two vertices have the same name")
	}
	return nil
}

// output leaves its errors to Flush, since a bufio.Writer keeps the first.
type output struct{ w *bufio.Writer }

func (o *output) text(parts ...string) {
	for _, part := range parts {
		_, _ = o.w.WriteString(part)
	}
}

func (o *output) line(parts ...string) {
	o.text(parts...)
	o.text("\n")
}

// csvCell quotes whatever might pass for a delimiter, a comment, a keyword,
// a missing value or another spelling of a number.
func csvCell(s string) string {
	isPlain := (s == "" || !rowio.IsMark(s)) && rowio.ID(s) == s
	if s = textio.Cell(s); !isPlain || strings.ContainsAny(s, "\",;| \t\r\n#%/*[`") {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

// Portable reports whether other programs, such as igraph and NetworkX, read a
// name from a file in the given format as they do from the CSV of [WriteLabels].
// This package's readers always do, except that Matrix Market has no names.
func Portable(format, name string) bool {
	f := formats[strings.ToLower(format)]
	if f == nil || f.readTable != nil {
		return f != nil // a table spells its names as the labels do
	}
	return textio.Cell(name) == name && (f.portable == nil || f.portable(name))
}
