package graphio

import (
	"bufio"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Write writes n in one of [Formats]. Edge lists and matrices are CSV with a
// header. An edge list leaves out isolated vertices, which [WriteLabels] keeps,
// and Matrix Market has no names: it numbers the vertices from 1, in order.
//
// It fails, before writing, on a name that would not be read back: one that is
// empty, repeated or padded, or holds a control character.
func Write(w io.Writer, format string, n *Network) error {
	format = strings.ToLower(format)
	if err := checkFormat(format); err != nil {
		return err
	}
	if len(n.Names) != n.Graph.Order() {
		return fmt.Errorf("%d names for %d vertices", len(n.Names), n.Graph.Order())
	}
	if err := checkNames(n.Names); err != nil {
		return err
	}
	out := &output{w: bufio.NewWriterSize(w, 64<<10)}
	map[string]func(*output, *Network){
		"edgelist": writeEdgeList, "matrix": writeMatrix, "mtx": writeMatrixMarket,
		"gml": writeGML, "graphml": writeGraphML, "pajek": writePajek,
	}[format](out, n)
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
			return fmt.Errorf("the vertex name %s is empty or padded, or holds a control character", show(name))
		}
	}
	if countDistinct(names) < len(names) {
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

// csvCell quotes whatever might pass for a delimiter, a comment or a keyword.
func csvCell(s string) string {
	s = textio.Cell(s)
	if strings.ContainsAny(s, "\",;| \t\r\n#%/*[`") {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

// quoteGML quotes s for GML, which is ASCII with entities. igraph decodes only
// the named ones, so numbers stand for nothing that has another spelling.
func quoteGML(s string) string {
	var b strings.Builder
	for _, r := range strings.NewReplacer("&", "&amp;", `"`, "&quot;").Replace(s) {
		if r > '~' {
			fmt.Fprintf(&b, "&#%d;", r)
		} else {
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}

// pajekSpecial matches what a reader of Pajek might take for the end of a name,
// an escape or an entity. Other programs decode no entities, so the rest stays.
var pajekSpecial = regexp.MustCompile(`"|\\\\+|\\$|\\"|&#?\w+;|^'[' ]*[-=+@]`)

func quotePajek(s string) string {
	escape := strings.NewReplacer(`"`, "&#34;", `\`, "&#92;", "&", "&#38;", "'", "&#39;")
	return `"` + pajekSpecial.ReplaceAllStringFunc(s, escape.Replace) + `"`
}

// Portable reports whether other programs, such as igraph and NetworkX, read a
// name from a file in the given format as they do from the CSV of [WriteLabels].
// This package's readers always do, except that Matrix Market has no names.
func Portable(format, name string) bool {
	switch strings.ToLower(format) {
	case "edgelist", "matrix":
		return true
	case "mtx":
		return false
	case "gml":
		return textio.Cell(name) == name && !strings.Contains(quoteGML(name), "&#")
	case "pajek":
		return textio.Cell(name) == name && !pajekSpecial.MatchString(name)
	}
	return textio.Cell(name) == name
}

func spell(names []string, spelling func(string) string) []string {
	spelt := make([]string, len(names))
	for v, name := range names {
		spelt[v] = spelling(name)
	}
	return spelt
}

func writeEdgeList(o *output, n *Network) {
	names := spell(n.Names, csvCell)
	o.line("source,target")
	for u, v := range n.edges {
		if names[v] == "target" { // or the row might repeat the header
			u, v = v, u
		}
		o.line(names[u], ",", names[v])
	}
}

func writeMatrix(o *output, n *Network) {
	names := spell(n.Names, csvCell)
	o.line(",", strings.Join(names, ","))
	buf := make([]int32, 0, len(names))
	zeros := strings.Repeat(",0", len(names))
	for u, name := range names {
		o.text(name)
		next := 0
		for _, v := range n.Graph.Neighbors(buf, u) {
			o.text(zeros[2*next:2*int(v)], ",1")
			next = int(v) + 1
		}
		o.line(zeros[2*next:])
	}
}

func writeMatrixMarket(o *output, n *Network) {
	ids := positions(len(n.Names))
	o.line("%%MatrixMarket matrix coordinate pattern symmetric")
	fmt.Fprintln(o.w, len(ids), len(ids), n.Graph.Size())
	for u, v := range n.edges {
		o.line(ids[v], " ", ids[u])
	}
}

func writeGML(o *output, n *Network) {
	ids := positions(len(n.Names))
	o.line("graph [\n  directed 0")
	for v, name := range n.Names {
		o.line("  node [ id ", ids[v], " label ", quoteGML(name), " ]")
	}
	for u, v := range n.edges {
		o.line("  edge [ source ", ids[u], " target ", ids[v], " ]")
	}
	o.line("]")
}

func writeGraphML(o *output, n *Network) {
	ids := spell(n.Names, html.EscapeString)
	o.line(`<?xml version="1.0" encoding="UTF-8"?>`)
	o.line(`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`)
	// igraph misreads an ampersand in an id, but not in data.
	o.line(`  <key id="name" for="node" attr.name="name" attr.type="string"/>`)
	o.line(`  <graph edgedefault="undirected">`)
	for _, id := range ids {
		o.line(`    <node id="`, id, `"><data key="name">`, id, `</data></node>`)
	}
	for u, v := range n.edges {
		o.line(`    <edge source="`, ids[u], `" target="`, ids[v], `"/>`)
	}
	o.line("  </graph>\n</graphml>")
}

func writePajek(o *output, n *Network) {
	ids := positions(len(n.Names))
	fmt.Fprintln(o.w, "*Vertices", len(ids))
	for v, name := range n.Names {
		o.line(ids[v], " ", quotePajek(name))
	}
	o.line("*Edges")
	for u, v := range n.edges {
		o.line(ids[u], " ", ids[v])
	}
}
