// Package graphml writes GraphML.
package graphml

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Key declares an attribute. For is "node" or "edge", and Type is one such as "string" or "double".
type Key struct{ For, Name, Type string }

// Data has values by the names of their keys. One that is empty, or whose key is not declared, is left out.
type Data map[string]any

// Writer writes the nodes of one graph, and then its edges.
type Writer struct {
	w    io.Writer
	keys []Key
}

// Begin writes all that comes before the nodes. The comment may be empty, and must not hold "--".
// It is no <desc>, on which Cytoscape fails.
func Begin(w io.Writer, comment string, keys []Key, directed bool) Writer {
	fmt.Fprint(w, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	if comment != "" {
		fmt.Fprintf(w, "  <!--%s-->\n", comment)
	}
	writer := Writer{w, keys}
	for _, k := range keys {
		fmt.Fprintf(w, `  <key id="%s" for="%s" attr.name="%s" attr.type="%s"/>`+"\n", writer.id(k), k.For, k.Name, k.Type)
	}
	kind := "undirected"
	if directed {
		kind = "directed"
	}
	fmt.Fprintf(w, "  <graph edgedefault=%q>\n", kind)
	return writer
}

// id is a key's name, unless nodes and edges both have that.
func (w Writer) id(k Key) string {
	if k.For == "edge" && slices.ContainsFunc(w.keys, func(other Key) bool { return other.For == "node" && other.Name == k.Name }) {
		return "edge_" + k.Name
	}
	return k.Name
}

// Node writes one.
func (w Writer) Node(id string, data Data) {
	fmt.Fprintf(w.w, `    <node id="%s">%s</node>`+"\n", escape(id), w.elements("node", data))
}

// Edge writes one.
func (w Writer) Edge(source, target string, data Data) {
	fmt.Fprintf(w.w, `    <edge source="%s" target="%s">%s</edge>`+"\n", escape(source), escape(target), w.elements("edge", data))
}

// End closes the graph. Its error stands for those of all the writes, as that of a buffered file does.
func (w Writer) End() error {
	_, err := fmt.Fprint(w.w, "  </graph>\n</graphml>\n")
	return err
}

func (w Writer) elements(of string, data Data) (text string) {
	for _, k := range w.keys {
		if value, ok := data[k.Name]; ok && k.For == of && fmt.Sprint(value) != "" {
			text += `<data key="` + w.id(k) + `">` + escape(fmt.Sprint(value)) + "</data>"
		}
	}
	return text
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}
