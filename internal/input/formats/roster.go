package formats

import (
	"html"
	"regexp"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// roster numbers the nodes of a format such as GML, where an edge may name a node
// before the file declares it.
type roster struct {
	*reader
	byID  map[string]int
	nodes []rosterNode // in order of first mention
}

type rosterNode struct {
	id     string
	line   int
	vertex int32 // -1 until it is declared
}

func newRoster(b *reader) *roster {
	b.vertices.Ordered = true
	return &roster{reader: b, byID: make(map[string]int)}
}

func (r *roster) mention(line int, id string) int {
	i, ok := r.byID[id]
	if !ok {
		i = len(r.nodes)
		r.byID[id], r.nodes = i, append(r.nodes, rosterNode{id, line, -1})
	}
	return i
}

// declare returns the position of a new vertex.
func (r *roster) declare(line int, id string) int {
	id = strings.TrimSpace(id)
	node := &r.nodes[r.mention(line, id)]
	if id == "" {
		r.Failf(line, "the node has no id")
	} else if node.vertex >= 0 {
		r.Failf(line, "the node id %s is already used on line %d", rowio.Show(id), node.line)
	}
	node.vertex, node.line = int32(len(r.Names)), line
	r.Names = append(r.Names, id)
	r.CheckOrder(line, len(r.Names))
	return len(r.Names) - 1
}

func (r *roster) join(line int, from, to string, weight []byte) {
	from, to = strings.TrimSpace(from), strings.TrimSpace(to)
	if from == "" || to == "" {
		r.Failf(line, "the edge lacks a source or a target")
	}
	r.Add(line, r.mention(line, from), r.mention(line, to), weight)
}

// close renumbers the edges' ends in the order of declaration.
func (r *roster) close() error {
	for _, node := range r.nodes {
		if node.vertex < 0 {
			return r.Errorf(node.line, "the edge names the node %s, which the file does not declare", rowio.Show(node.id))
		}
	}
	for i, e := range r.Edges {
		r.Edges[i].U, r.Edges[i].V = r.nodes[e.U].vertex, r.nodes[e.V].vertex
	}
	return nil
}

var entity = regexp.MustCompile(`&#?\w+;`)

// unescape decodes the entities of GML and Pajek. Unlike HTML it needs the
// semicolon, so that a name such as a.com?b&copy=1 stays whole.
func unescape(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	return entity.ReplaceAllStringFunc(s, html.UnescapeString)
}
