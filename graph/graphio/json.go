package graphio

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{name: "json", title: "JSON", rank: 80, hasWeightKeys: true, signature: regexp.MustCompile(`\A\s*(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])`), read: (*builder).readJSON})
}

// jsonGraph reads lists of nodes and links, as NetworkX, D3 and Cytoscape write
// them. It holds one node or link at a time.
type jsonGraph struct {
	*roster
	in      *jsonScanner
	decoder *json.Decoder
	listed  int // nodes, for those that have no id
}

func (b *builder) readJSON(text io.Reader) error {
	j := &jsonGraph{roster: newRoster(b), in: &jsonScanner{r: bufio.NewReader(text)}}
	j.decoder = json.NewDecoder(j.in)
	j.decoder.UseNumber() // long ids stay exact
	if j.value("elements"); j.more() {
		return b.Errorf(j.line(), "a second JSON value starts here; give one object with nodes and links")
	}
	if len(j.nodes) == 0 {
		return b.Errorf(0, `the JSON has no list of "nodes", "links", "edges" or "elements"`)
	}
	j.resolveLoosely()
	return j.close()
}

func (j *jsonGraph) line() int { return j.in.lineAt(j.decoder.InputOffset()) }

// check words an error of the decoder.
func (j *jsonGraph) check(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		j.Failf(j.line(), "the JSON ends early; the file is cut off")
	} else if err != nil {
		j.Failf(j.line(), "the JSON cannot be read: %w", err)
	}
}

func (j *jsonGraph) more() bool { return j.Err() == nil && j.decoder.More() }

func (j *jsonGraph) token() json.Token {
	j.line() // lets the scanner forget what has been read
	token, err := j.decoder.Token()
	j.check(err)
	return token
}

// value reads the value of a key, and looks inside the objects that may hold a graph.
func (j *jsonGraph) value(key string) {
	token := j.token()
	open, nested := token.(json.Delim)
	if !nested {
		if isDirected, ok := token.(bool); ok && key == "directed" {
			j.direction = stated(isDirected)
		}
		return
	} else if key == "adjacency" {
		j.Failf(j.line(), "NetworkX's adjacency data is not supported; save it with node_link_data")
	}
	for j.more() {
		switch {
		case open == '[' && slices.Contains([]string{"nodes", "links", "edges", "elements"}, key):
			j.element(key)
		case open == '{' && (key == "elements" || key == "graph"):
			j.value(strings.ToLower(fmt.Sprint(j.token())))
		default: // a key is passed over as a string is
			j.value("")
		}
	}
	j.token()
}

// element reads one node or link of the named list.
func (j *jsonGraph) element(list string) {
	var item any
	j.check(j.decoder.Decode(&item))
	fields, _ := item.(map[string]any)
	if pair, ok := item.([]any); ok && list != "nodes" {
		if len(pair) < 2 || len(pair) > 3 {
			j.Failf(j.line(), "a list of %d values is no link; give [source, target] or an object", len(pair))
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
	from, to := jsonText(fields, "source", "from"), jsonText(fields, "target", "to")
	if list == "nodes" || list == "elements" && (from == "" || to == "") {
		j.node(fields)
		return
	}
	var weight []byte
	for _, key := range slices.Sorted(maps.Keys(fields)) { // weight comes after value
		text := jsonText(fields, key)
		if j.isWeightKey(key, "weight", "value") && (key != "value" || rowio.IsNumber(text)) {
			weight = append([]byte{}, text...)
		}
		j.edgeAttribute(key, text)
	}
	j.join(j.line(), from, to, weight)
}

func (j *jsonGraph) node(fields map[string]any) {
	v := j.declare(j.line(), cmp.Or(jsonText(fields, "id", "key"), strconv.Itoa(j.listed)))
	j.listed++
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		if _, nested := fields[key].(map[string]any); key != "id" && !nested && fields[key] != nil {
			j.attributes.Named(key).Set(v, jsonText(fields, key))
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
	byName, listed := map[string]int{}, len(j.names)
	if a := j.attributes.Find("name"); a != nil {
		for v, name := range a.Column(listed, listed) {
			byName[name] = v
		}
	}
	positional := !slices.ContainsFunc(j.names, rowio.IsNumber)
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
			j.nodes[i].vertex, j.names, j.ordered = int32(len(j.names)), append(j.names, node.id), false
		}
	}
}

// jsonScanner counts the lines of JSON as it passes, and holds it to the limits.
type jsonScanner struct {
	r              *bufio.Reader
	read, consumed int64
	lineEnds       []int64 // read but not consumed
	lines, depth   int
	quoted, escape bool
	pending        string // replaces the next bytes
}

func (s *jsonScanner) Read(p []byte) (int, error) {
	if s.read-s.consumed > rowio.MaxLine {
		return 0, fmt.Errorf("a node, a link or a text is longer than the limit of %d MiB", rowio.MaxLine>>20)
	}
	n, err := s.r.Read(p)
	for i, c := range p[:n] {
		if !s.quoted && (c == 'N' || c == 'I' || c == '-') && len(s.pending) == 0 {
			s.pending = s.nonFinite(p[i:n])
		}
		if len(s.pending) > 0 {
			p[i], s.pending = s.pending[0], s.pending[1:]
			continue
		}
		switch {
		case c == '\n':
			s.lineEnds = append(s.lineEnds, s.read+int64(i))
		case s.escape:
			s.escape = false
		case s.quoted:
			s.quoted, s.escape = c != '"', c == '\\'
		case c == '"':
			s.quoted = true
		case c == '[', c == '{':
			s.depth++
		case c == ']', c == '}':
			s.depth--
		}
		if s.depth > rowio.MaxDepth {
			return 0, fmt.Errorf("it is nested deeper than the limit of %d", rowio.MaxDepth)
		}
	}
	s.read += int64(n)
	return n, err
}

// nonFinite returns an empty string, padded to its length, for a word that Python
// writes though JSON has none. The word may run on into the next read.
func (s *jsonScanner) nonFinite(rest []byte) string {
	const longest = len("-Infinity")
	if len(rest) < longest {
		ahead, _ := s.r.Peek(longest) // a source that failed fails again when it is read
		rest = slices.Concat(rest, ahead)
	}
	for _, word := range []string{"NaN", "Infinity", "-Infinity"} {
		if bytes.HasPrefix(rest, []byte(word)) {
			return fmt.Sprintf("%-*s", len(word), `""`)
		}
	}
	return ""
}

// lineAt returns the line of an offset, which must not be before the last one asked for.
func (s *jsonScanner) lineAt(offset int64) int {
	passed, _ := slices.BinarySearch(s.lineEnds, offset)
	s.lines, s.lineEnds, s.consumed = s.lines+passed, s.lineEnds[passed:], offset
	return s.lines + 1
}
