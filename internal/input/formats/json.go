package formats

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// jsonGraph reads lists of nodes and links, as NetworkX, D3 and Cytoscape write
// them. It holds one node or link at a time.
type jsonGraph struct {
	*roster
	in     *rowio.JSON
	listed int // nodes, for those that have no id
}

func (b *reader) readJSON(text io.Reader) error {
	j := &jsonGraph{roster: newRoster(b), in: rowio.NewJSON(text, b.File)}
	j.value("elements")
	j.in.RefuseMore()
	if len(j.nodes) == 0 {
		return b.Errorf(0, `the JSON has no list of "nodes", "links", "edges" or "elements"`)
	}
	j.resolveLoosely()
	return j.close()
}

// value reads the value of a key, and looks inside the objects that may hold a graph.
func (j *jsonGraph) value(key string) {
	token := j.in.Token()
	open, nested := token.(json.Delim)
	if !nested {
		if isDirected, ok := token.(bool); ok && key == "directed" {
			j.Direction = reduce.Stated(isDirected)
		}
		return
	} else if key == "adjacency" {
		j.Failf(j.in.Line(), "NetworkX's adjacency data is not supported; save it with node_link_data")
	}
	for j.in.More() {
		switch {
		case open == '[' && slices.Contains([]string{"nodes", "links", "edges", "elements"}, key):
			j.element(key)
		case open == '{' && (key == "elements" || key == "graph"):
			j.value(strings.ToLower(fmt.Sprint(j.in.Token())))
		default: // a key is passed over as a string is
			j.value("")
		}
	}
	j.in.Token()
}

// element reads one node or link of the named list.
func (j *jsonGraph) element(list string) {
	item := j.in.Value()
	fields, _ := item.(map[string]any)
	if pair, ok := item.([]any); ok && list != "nodes" {
		if len(pair) < 2 || len(pair) > 3 {
			j.Failf(j.in.Line(), "a list of %d values is no link; give [source, target] or an object", len(pair))
			return
		}
		fields = map[string]any{"source": pair[0], "target": pair[1]}
		if len(pair) == 3 {
			fields["weight"] = pair[2]
		}
	} else if fields == nil {
		fields = map[string]any{"id": item}
	}
	for _, wrapper := range []string{"data", "attributes"} {
		if inner, ok := fields[wrapper].(map[string]any); ok {
			fields = maps.Collect(func(yield func(string, any) bool) { maps.All(inner)(yield); maps.All(fields)(yield) })
		}
	}
	from := jsonText(fields, "source", "from", "src", "pre")
	to := jsonText(fields, "target", "to", "dst", "post")
	if list == "nodes" || list == "elements" && (from == "" || to == "") {
		j.node(fields)
		return
	}
	var weight []byte
	for _, key := range slices.Sorted(maps.Keys(fields)) { // weight comes after value
		text := jsonText(fields, key)
		if isWeightKey(key, "weight", "value") && (key != "value" || rowio.IsNumber(text)) {
			weight = append([]byte{}, text...)
		}
		j.Attribute(key, text)
	}
	j.join(j.in.Line(), from, to, weight)
}

func (j *jsonGraph) node(fields map[string]any) {
	v := j.declare(j.in.Line(), cmp.Or(jsonText(fields, "id", "key"), strconv.Itoa(j.listed)))
	j.listed++
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		if _, nested := fields[key].(map[string]any); key != "id" && !nested && fields[key] != nil {
			j.vertices.Attributes.Named(key).Set(v, jsonText(fields, key))
		}
	}
}

// jsonText returns the first of the fields that is there, as text. An object
// stands for its id, as in the links that D3 has resolved.
func jsonText(fields map[string]any, keys ...string) string {
	for _, key := range keys {
		switch value := fields[key].(type) {
		case nil:
		case map[string]any:
			return jsonText(value, "id", "index")
		default:
			return fmt.Sprint(value)
		}
	}
	return ""
}

// resolveLoosely finds the nodes that links name by no id: by their names, by
// their positions or, if the file lists no nodes, by taking the links' word.
func (j *jsonGraph) resolveLoosely() {
	byName := map[string]int{}
	listed := len(j.Names)
	if a := j.vertices.Attributes.Find("name"); a != nil {
		for v, name := range a.Column(listed, listed) {
			byName[name] = v
		}
	}
	positional := !slices.ContainsFunc(j.Names, rowio.IsNumber)
	for i, node := range j.nodes {
		v, named := byName[node.id]
		position, isCount := rowio.ParseCount(node.id)
		switch {
		case node.vertex >= 0:
		case named:
			j.nodes[i].vertex = int32(v)
		case positional && isCount && position < listed:
			j.nodes[i].vertex = int32(position)
		case listed == 0:
			j.nodes[i].vertex, j.Names, j.vertices.Ordered = int32(len(j.Names)), append(j.Names, node.id), false
		}
	}
}
