package graphio

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{
		name: "graphml", title: "GraphML", rank: 40,
		signature: regexp.MustCompile(`(?i)\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b|gexf\b|html\b)`),
		read:      (*builder).readGraphML, write: writeGraphML,
	})
}

// graphML reads GraphML by the local names of its elements, so any namespace
// or none will do. Nested graphs are flattened.
type graphML struct {
	*roster
	decoder *xml.Decoder
	budget  tokenBudget
	depth   int
	graphs  int

	keys          map[string]string // id to attribute name
	weightKeys    map[string]bool
	defaultWeight []byte
}

// tokenBudget stops the XML decoder from gathering an endless token.
type tokenBudget struct {
	r    io.Reader
	left int
}

func (t *tokenBudget) Read(p []byte) (int, error) {
	if t.left < 0 {
		return 0, fmt.Errorf("a tag or a text is longer than the limit of %d MiB", rowio.MaxLine>>20)
	}
	n, err := t.r.Read(p)
	t.left -= n
	return n, err
}

func (b *builder) readGraphML(text io.Reader) error {
	g := &graphML{roster: newRoster(b), budget: tokenBudget{r: text}, keys: make(map[string]string), weightKeys: make(map[string]bool)}
	g.decoder = xml.NewDecoder(&g.budget)
	g.decoder.Entity = xml.HTMLEntity
	g.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	_, err := g.children(func(e xml.StartElement) error {
		if !strings.EqualFold(e.Name.Local, "graphml") {
			return g.Errorf(g.line(), "the root element is <%s>, so the file is not GraphML", e.Name.Local)
		}
		_, err := g.children(g.topItem)
		return err
	})
	if err != nil {
		return err
	}
	return g.close()
}

func (g *graphML) line() int {
	line, _ := g.decoder.InputPos()
	return line
}

// children calls visit for each child of the current element, which visit must
// read to its end, and returns the element's own text.
func (g *graphML) children(visit func(xml.StartElement) error) ([]byte, error) {
	if g.depth++; g.depth > maxDepth {
		return nil, g.Errorf(g.line(), "elements are nested deeper than the limit of %d", maxDepth)
	}
	defer func() { g.depth-- }()
	text := []byte{}
	for {
		g.budget.left = rowio.MaxLine
		token, err := g.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil, nil
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			if strings.HasPrefix(syntax.Msg, "unexpected EOF") {
				return nil, g.Errorf(syntax.Line, "the file ends inside an element; it is cut off")
			}
			return nil, g.Errorf(syntax.Line, "the XML is malformed: %.200s", syntax.Msg)
		} else if err != nil {
			return nil, g.Errorf(g.line(), "%w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := visit(token); err != nil {
				return nil, err
			}
			text = bytes.TrimSpace(text) // indentation must not pile up
		case xml.CharData:
			if text = append(text, token...); len(text) > rowio.MaxLine {
				return nil, g.Errorf(g.line(), "a text is longer than the limit of %d MiB", rowio.MaxLine>>20)
			}
		case xml.EndElement:
			return bytes.TrimSpace(text), nil
		}
	}
}

func (g *graphML) skip(xml.StartElement) error {
	_, err := g.children(g.skip)
	return err
}

func xmlAttribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (g *graphML) topItem(e xml.StartElement) error {
	switch e.Name.Local {
	case "key":
		return g.key(e)
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return g.Errorf(g.line(), "a second graph starts here; save each in a file of its own")
		}
		return g.graph(e)
	}
	return g.skip(e)
}

func (g *graphML) key(e xml.StartElement) error {
	var fallback []byte
	_, err := g.children(func(child xml.StartElement) error {
		text, err := g.children(g.skip)
		if child.Name.Local == "default" {
			fallback = text
		}
		return err
	})
	id, domain := xmlAttribute(e, "id"), cmp.Or(xmlAttribute(e, "for"), "all")
	name := cmp.Or(xmlAttribute(e, "attr.name"), id)
	if (domain == "edge" || domain == "all") && strings.EqualFold(name, "weight") {
		g.weightKeys[id], g.defaultWeight = true, fallback
	}
	if domain == "node" || domain == "all" {
		if g.keys[id] = name; len(fallback) > 0 {
			g.attributes.Named(name).Fallback = string(fallback)
		}
	}
	return err
}

func (g *graphML) graph(e xml.StartElement) error {
	directed := xmlAttribute(e, "edgedefault") == "directed"
	_, err := g.children(func(e xml.StartElement) error {
		switch e.Name.Local {
		case "node":
			return g.node(e)
		case "edge":
			g.directed = g.directed || directed || xmlAttribute(e, "directed") == "true"
			return g.edge(e)
		case "hyperedge":
			return g.Errorf(g.line(), "hyperedges are not supported; replace each by plain edges")
		}
		return g.skip(e)
	})
	return err
}

func (g *graphML) node(e xml.StartElement) error {
	v, err := g.declare(g.line(), xmlAttribute(e, "id"))
	if err != nil {
		return err
	}
	// yEd keeps a node's label deep in its drawing.
	var drawing func(xml.StartElement) error
	drawing = func(e xml.StartElement) error {
		text, err := g.children(drawing)
		if e.Name.Local == "NodeLabel" && len(text) > 0 {
			g.attributes.Named("label").Set(v, string(text))
		}
		return err
	}
	_, err = g.children(func(e xml.StartElement) error {
		if e.Name.Local == "graph" {
			return g.graph(e)
		}
		text, err := g.children(drawing)
		if key := xmlAttribute(e, "key"); e.Name.Local == "data" && len(text) > 0 {
			g.attributes.Named(cmp.Or(g.keys[key], key)).Set(v, string(text))
		}
		return err
	})
	return err
}

func (g *graphML) edge(e xml.StartElement) error {
	line, weight := g.line(), g.defaultWeight
	_, err := g.children(func(e xml.StartElement) error {
		if e.Name.Local == "graph" {
			return g.graph(e)
		}
		text, err := g.children(g.skip)
		if key := xmlAttribute(e, "key"); g.weightKeys[key] || key == "weight" && len(g.weightKeys) == 0 {
			weight = text
		}
		return err
	})
	if err != nil {
		return err
	}
	return g.join(line, xmlAttribute(e, "source"), xmlAttribute(e, "target"), weight)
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
