// Package graphml writes GraphML.
package graphml

import (
	"encoding/xml"
	"fmt"
	"io"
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

// Begin writes all that comes before the nodes. The description may be empty.
func Begin(w io.Writer, description string, keys []Key, directed bool) Writer {
	fmt.Fprint(w, xml.Header, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	if description != "" {
		fmt.Fprintf(w, "  <desc>%s</desc>\n", escape(description))
	}
	for _, k := range keys {
		fmt.Fprintf(w, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", k.Name, k.For, k.Type)
	}
	kind := "undirected"
	if directed {
		kind = "directed"
	}
	fmt.Fprintf(w, "  <graph edgedefault=%q>\n", kind)
	return Writer{w, keys}
}

// Node writes one.
func (w Writer) Node(id string, data Data) {
	fmt.Fprintf(w.w, `    <node id="%s">%s</node>`+"\n", escape(id), w.elements(data))
}

// Edge writes one.
func (w Writer) Edge(source, target string, data Data) {
	fmt.Fprintf(w.w, `    <edge source="%s" target="%s">%s</edge>`+"\n", escape(source), escape(target), w.elements(data))
}

// End closes the graph. Its error stands for those of all the writes, as that of a buffered file does.
func (w Writer) End() error {
	_, err := fmt.Fprint(w.w, "  </graph>\n</graphml>\n")
	return err
}

func (w Writer) elements(data Data) (text string) {
	for _, k := range w.keys {
		if value, ok := data[k.Name]; ok && fmt.Sprint(value) != "" {
			text += `<data key="` + k.Name + `">` + escape(fmt.Sprint(value)) + "</data>"
		}
	}
	return text
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}
