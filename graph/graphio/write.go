package graphio

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Formats returns the names of the formats that can be both read and written.
// [Options.Choices] has all that can be read.
func Formats() []string {
	return rowio.Filter(layout.Names(), func(name string) bool { return writers[name] != nil })
}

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
	writers[format](out, n)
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
	rows := [][]string{{"vertex", "label"}}
	for v, name := range names {
		rows = append(rows, []string{name, labels[v]})
	}
	return rowio.WriteCSV(w, rows)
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

// Portable reports whether other programs, such as igraph and NetworkX, read a
// name from a file in the given format as they do from the CSV of [WriteLabels].
// This package's readers always do, except that Matrix Market has no names.
func Portable(format, name string) bool {
	isGuarded := textio.Cell(name) != name
	switch format = strings.ToLower(format); format {
	case "mtx":
		return false
	case "gml":
		return !isGuarded && !strings.Contains(quoteGML(name), "&#")
	case "pajek":
		return !isGuarded && !pajekSpecial.MatchString(name)
	}
	f, known := layout.Named(format)
	return known && (f.IsTable || !isGuarded) // a table spells its names as the labels do
}

// entries yields what a file must list of the network: its arcs if it has them,
// and otherwise each edge once. The weight is "" if all are the same.
func (n *Network) entries(yield func(ends [2]int, weight string) bool) {
	if n.Arcs == nil {
		for u, v := range n.edges {
			if !yield([2]int{u, v}, "") {
				return
			}
		}
		return
	}
	for arc := range n.Arcs.All {
		if !yield([2]int{int(arc.From), int(arc.To)}, n.spellWeight(arc.Weight)) {
			return
		}
	}
}

func (n *Network) spellWeight(weight float32) string {
	if !n.isWeighted() {
		return ""
	}
	// A weight of 0 would be read back as no edge. GML needs the point before an exponent.
	text := strconv.FormatFloat(float64(cmp.Or(weight, math.SmallestNonzeroFloat32)), 'g', -1, 32)
	if !strings.Contains(text, ".") {
		text = strings.Replace(text, "e", ".0e", 1)
	}
	return text
}

func (n *Network) isDirected() bool { return n.Arcs != nil && n.Arcs.Directed() }
func (n *Network) isWeighted() bool { return n.Arcs != nil && n.Arcs.Weighted() }

// optional returns the text after a prefix, or nothing if it is empty.
func optional(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}
