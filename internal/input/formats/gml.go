package formats

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// gml reads the Graph Modelling Language: nested lists of keys and values.
type gml struct {
	*roster
	in     *bufio.Reader
	line   int
	token  []byte
	depth  int
	unread bool // the latest value is a list that has not been read
}

type gmlKind int

const (
	gmlEnd gmlKind = iota
	gmlOpen
	gmlClose
	gmlWord
	gmlString
)

func (b *reader) readGML(text io.Reader) error {
	b.Direction = reduce.Undirected
	g := &gml{roster: newRoster(b), in: bufio.NewReaderSize(text, 64<<10), line: 1}
	graphs := 0
	for key, isList := range g.list {
		if !isList || !strings.EqualFold(key, "graph") {
			continue
		} else if graphs++; graphs > 1 {
			return g.Errorf(g.line, "a second graph starts here; save each in a file of its own")
		}
		g.graph()
	}
	if graphs == 0 {
		return g.Errorf(0, `the file has no "graph [", so it is not GML`)
	}
	return g.close()
}

// list yields each key up to the end of the current list, with a plain value in
// g.token. A value that is a list is skipped, unless the loop reads it.
func (g *gml) list(yield func(key string, isList bool) bool) {
	g.depth++
	if g.depth > rowio.MaxDepth {
		g.Failf(g.line, "lists are nested deeper than the limit of %d", rowio.MaxDepth)
	}
	defer func() { g.depth-- }()
	g.unread = false
	for opened := g.line; g.Err() == nil; {
		switch kind, top := g.next(), g.depth == 1; {
		case kind == gmlEnd && top, kind == gmlClose && !top:
			return
		case kind == gmlEnd:
			g.Failf(g.line, "the file ends inside the list that opens on line %d; it is cut off", opened)
		case kind != gmlWord:
			g.Failf(g.line, "found %s where a key belongs", rowio.Show(g.token))
		}
		key := string(g.token)
		kind := g.next()
		switch g.unread = kind == gmlOpen; {
		case kind == gmlEnd:
			g.Failf(g.line, "the file ends after the key %s; it is cut off", rowio.Show(key))
		case kind == gmlClose:
			g.Failf(g.line, "the key %s has no value; put a value that holds spaces in quotes", rowio.Show(key))
		case !yield(key, g.unread):
			return
		case g.unread:
			g.list(func(string, bool) bool { return true })
		}
	}
}

func (g *gml) graph() {
	for key, isList := range g.list {
		switch word := strings.ToLower(key); {
		case isList && word == "node":
			g.node()
		case isList && word == "edge":
			g.edge()
		case word == "directed":
			g.Direction = reduce.Stated(string(g.token) == "1")
		}
	}
}

func (g *gml) node() {
	line, id, v := g.line, "", len(g.Names)
	for key, isList := range g.list {
		switch {
		case isList:
		case key == "id" || id == "" && strings.EqualFold(key, "id"):
			id = unescape(string(g.token))
		default:
			g.vertices.Attributes.Named(key).Set(v, unescape(string(g.token)))
		}
	}
	g.declare(line, id)
}

func (g *gml) edge() {
	var from, to string
	var weight []byte
	line := g.line
	for key, isList := range g.list {
		switch word := strings.ToLower(key); {
		case isList:
		case word == "source":
			from = unescape(string(g.token))
		case word == "target":
			to = unescape(string(g.token))
		case isWeightKey(key, "weight"), isWeightKey(key, "value") && weight == nil && rowio.IsNumber(string(g.token)):
			weight = bytes.Clone(g.token)
			fallthrough
		default:
			g.Attribute(key, unescape(string(g.token)))
		}
	}
	g.join(line, from, to, weight)
}

// next reads a token into g.token.
func (g *gml) next() gmlKind {
	g.token = g.token[:0]
	kind, comment, start := gmlEnd, false, g.line
	for len(g.token) <= rowio.MaxLine {
		c, err := g.in.ReadByte()
		if err != nil {
			if !errors.Is(err, io.EOF) {
				g.Fail(g.line, err)
			} else if kind == gmlString {
				g.Failf(start, "a quote opens here and is never closed; the file may be cut off")
			}
			return kind
		}
		if kind == gmlWord && (c <= ' ' || c == '[' || c == ']' || c == '"') {
			g.Fail(g.line, g.in.UnreadByte())
			return kind
		}
		if c == '\n' {
			g.line++
			comment = false
		}
		switch {
		case kind == gmlString && c == '"':
			return kind
		case kind != gmlEnd:
			g.token = append(g.token, c)
		case comment || c <= ' ':
		case c == '#':
			comment = true
		case c == '"':
			kind, start = gmlString, g.line
		case c == '[':
			g.token = append(g.token, c)
			return gmlOpen
		case c == ']':
			g.token = append(g.token, c)
			return gmlClose
		default:
			g.token, kind, start = append(g.token, c), gmlWord, g.line
		}
	}
	g.Failf(start, "a value is longer than the limit of %d MiB", rowio.MaxLine>>20)
	return gmlEnd
}
