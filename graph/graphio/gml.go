package graphio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{
		name: "gml", title: "GML", rank: 30, hasWeightKeys: true,
		signature: regexp.MustCompile(`(?im)^[ \t]*((creator|version)\s.*\s)?graph\s*\[`),
		read:      (*builder).readGML, write: writeGML,
		portable: func(name string) bool { return !strings.Contains(quoteGML(name), "&#") },
	})
}

// gml reads the Graph Modelling Language: nested lists of keys and values.
type gml struct {
	*roster
	in    *bufio.Reader
	line  int
	token []byte
	depth int
}

type gmlKind int

const (
	gmlEnd gmlKind = iota
	gmlOpen
	gmlClose
	gmlWord
	gmlString
)

func (b *builder) readGML(text io.Reader) error {
	b.direction = undirected
	g := &gml{roster: newRoster(b), in: bufio.NewReaderSize(text, 64<<10), line: 1}
	found := false
	err := g.list(func(key string, isList bool) error {
		switch {
		case !isList || !strings.EqualFold(key, "graph"):
			return g.skip(key, isList)
		case found:
			return g.Errorf(g.line, "a second graph starts here; save each in a file of its own")
		}
		found = true
		return g.list(g.graphItem)
	})
	if err != nil {
		return err
	}
	if !found {
		return g.Errorf(0, `the file has no "graph [", so it is not GML`)
	}
	return g.close()
}

// list calls visit for each key up to the end of the current list, with a
// plain value in g.token. If the value is a list, visit must read it.
func (g *gml) list(visit func(key string, isList bool) error) error {
	if g.depth++; g.depth > rowio.MaxDepth {
		return g.Errorf(g.line, "lists are nested deeper than the limit of %d", rowio.MaxDepth)
	}
	defer func() { g.depth-- }()
	opened := g.line
	for {
		kind, err := g.next()
		switch top := g.depth == 1; {
		case err != nil:
			return err
		case kind == gmlEnd && top, kind == gmlClose && !top:
			return nil
		case kind == gmlEnd:
			return g.Errorf(g.line, "the file ends inside the list that opens on line %d; it is cut off", opened)
		case kind != gmlWord:
			return g.Errorf(g.line, "found %s where a key belongs", rowio.Show(g.token))
		}
		key := string(g.token)
		switch kind, err = g.next(); {
		case err != nil:
			return err
		case kind == gmlEnd:
			return g.Errorf(g.line, "the file ends after the key %s; it is cut off", rowio.Show(key))
		case kind == gmlClose:
			return g.Errorf(g.line, "the key %s has no value; put a value that holds spaces in quotes", rowio.Show(key))
		}
		if err := visit(key, kind == gmlOpen); err != nil {
			return err
		}
	}
}

func (g *gml) skip(_ string, isList bool) error {
	if isList {
		return g.list(g.skip)
	}
	return nil
}

func (g *gml) graphItem(key string, isList bool) error {
	switch word := strings.ToLower(key); {
	case isList && word == "node":
		return g.node()
	case isList && word == "edge":
		return g.edge()
	case word == "directed":
		g.direction = stated(string(g.token) == "1")
	}
	return g.skip(key, isList)
}

func (g *gml) node() error {
	line, id, v := g.line, "", len(g.names)
	err := g.list(func(key string, isList bool) error {
		switch {
		case isList:
			return g.skip(key, isList)
		case key == "id" || id == "" && strings.EqualFold(key, "id"):
			id = unescape(string(g.token))
		default:
			g.attributes.Named(key).Set(v, unescape(string(g.token)))
		}
		return nil
	})
	if err == nil {
		_, err = g.declare(line, id)
	}
	return err
}

func (g *gml) edge() error {
	var from, to string
	var weight []byte
	line := g.line
	err := g.list(func(key string, isList bool) error {
		switch word := strings.ToLower(key); {
		case isList:
			return g.skip(key, isList)
		case word == "source":
			from = unescape(string(g.token))
		case word == "target":
			to = unescape(string(g.token))
		case g.isWeightKey(key, "weight"), g.isWeightKey(key, "value") && weight == nil && rowio.IsNumber(string(g.token)):
			weight = bytes.Clone(g.token)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return g.join(line, from, to, weight)
}

// next reads a token into g.token.
func (g *gml) next() (gmlKind, error) {
	g.token = g.token[:0]
	kind, comment, start := gmlEnd, false, g.line
	for len(g.token) <= rowio.MaxLine {
		c, err := g.in.ReadByte()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				return 0, g.Errorf(g.line, "%w", err)
			}
			if kind == gmlString {
				return 0, g.Errorf(start, "a quote opens here and is never closed; the file may be cut off")
			}
			return kind, nil
		}
		if kind == gmlWord && (c <= ' ' || c == '[' || c == ']' || c == '"') {
			return kind, g.in.UnreadByte()
		}
		if c == '\n' {
			g.line++
			comment = false
		}
		switch {
		case kind == gmlString && c == '"':
			return kind, nil
		case kind != gmlEnd:
			g.token = append(g.token, c)
		case comment || c <= ' ':
		case c == '#':
			comment = true
		case c == '"':
			kind, start = gmlString, g.line
		case c == '[':
			g.token = append(g.token, c)
			return gmlOpen, nil
		case c == ']':
			g.token = append(g.token, c)
			return gmlClose, nil
		default:
			g.token, kind, start = append(g.token, c), gmlWord, g.line
		}
	}
	return 0, g.Errorf(start, "a value is longer than the limit of %d MiB", rowio.MaxLine>>20)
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

func writeGML(o *output, n *Network) {
	ids := positions(len(n.Names))
	o.line("graph [\n  directed ", map[bool]string{true: "1", false: "0"}[n.isDirected()])
	for v, name := range n.Names {
		o.line("  node [ id ", ids[v], " label ", quoteGML(name), " ]")
	}
	for ends, weight := range n.entries {
		o.line("  edge [ source ", ids[ends[0]], " target ", ids[ends[1]], optional(" weight ", weight, ""), " ]")
	}
	o.line("]")
}
