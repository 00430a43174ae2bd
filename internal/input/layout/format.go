package layout

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Format is a way to store a graph, or a table of vertices.
type Format struct {
	Name  string // as the setting format has it
	Title string // as messages have it
	// IsTable says that the file is rows of cells, and not of a syntax of its own.
	IsTable bool
	has     ability
	// A format is known by the start of its text. If confirm is set, it must agree.
	signature *regexp.Regexp
	confirm   func(head []byte) bool
}

// ability says which settings a format can obey.
type ability int

const (
	chosenEnds ability = 1 << iota
	chosenWeights
	chosenLayers

	keys    = chosenWeights | chosenLayers
	columns = chosenEnds | keys
)

const (
	leadingComments = `(?i)\A(\s*[#%].*\n)*\s*`
	xmlProlog       = `(?is)\A\s*(<\?.*?\?>\s*|<!.*?>\s*)*`
)

// KONECTBanner starts a KONECT file, and gives the kind of graph and the kind of weights.
var KONECTBanner = regexp.MustCompile(`\A\s*[%#]\s*(sym|asym|bip)[ \t]+(\S+)[ \t]*\n`)

// graphFormats are in the order of the help. Of two signatures that match at the same place, the first counts.
var graphFormats = []Format{
	{Name: "edgelist", Title: "edge list", IsTable: true, has: columns},
	{Name: "konect", Title: "KONECT edge list", IsTable: true, has: columns, signature: KONECTBanner},
	{Name: "edgeindex", Title: "2 × E edge index", IsTable: true},
	{Name: "neo4j", Title: "Neo4j export", IsTable: true, has: keys},
	{Name: "sif", Title: "SIF", IsTable: true, has: chosenLayers},
	{Name: "adjlist", Title: "adjacency list", IsTable: true},
	{Name: "matrix", Title: "adjacency matrix", IsTable: true},
	{Name: "mtx", Title: "Matrix Market", signature: regexp.MustCompile(leadingComments + `%+ *MatrixMarket\s+(matrix|vector)`)},
	{Name: "gml", Title: "GML", has: keys, signature: regexp.MustCompile(`(?im)^[ \t]*((creator|version)\s.*\s)?graph\s*\[`)},
	{Name: "gexf", Title: "GEXF", has: keys, signature: regexp.MustCompile(xmlProlog + `<(\w+:)?gexf\b`)},
	{Name: "graphml", Title: "GraphML", has: keys, signature: regexp.MustCompile(`(?i)\A\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b|html\b)`)},
	{Name: "pajek", Title: "Pajek", has: chosenLayers, signature: regexp.MustCompile(`(?im)^[ \t]*\*(network|vertices)(\s|$)`)},
	{Name: "lgl", Title: "LGL", signature: regexp.MustCompile(`\A\s*# ?\S+[ \t]*\n`), confirm: isLGL},
	{Name: "mitab", Title: "PSI-MITAB", has: chosenLayers, signature: regexp.MustCompile(
		`(?i)\A(\s*#.*\n)*\s*(#?ID(\(s\))? interactor A\t|[^\t\n:]+:[^\t\n]+\t([^\t\n:]+:[^\t\n]+|-)(\t[^\t\n]*){4}\t(psi-mi:"?)?MI:\d)`)},
	{Name: "arrays", Title: "graph object", has: columns, signature: regexp.MustCompile(`\A\s*\{\s*"vertexnom_arrays"\s*:`)},
	{Name: "json", Title: "JSON", has: keys, signature: regexp.MustCompile(`\A\s*(\{\s*"[^"\n]*"\s*:|\[\s*[\[{])`)},
}

// Names returns those of the formats of graphs.
func Names() []string { return rowio.Map(graphFormats, func(f Format) string { return f.Name }) }

// Named returns the format of graphs that has a name.
func Named(name string) (Format, bool) {
	if i := slices.Index(Names(), name); i >= 0 {
		return graphFormats[i], true
	}
	return Format{}, false
}

// IsMatrixMarket reports whether a text starts as that format does.
func IsMatrixMarket(head []byte) bool {
	f, _ := Named("mtx")
	return f.signature.Match(head)
}

// unsupported lists the texts that must not pass for tables.
var unsupported = map[string]*regexp.Regexp{
	"a JSON list of names": regexp.MustCompile(`\A\s*\[\s*"[^"\n]*"\s*,`),
	"Cytoscape CX":         regexp.MustCompile(`\A\s*\[\s*\{\s*"(CXVersion"|(numberVerification|metaData|ndexStatus|provenanceHistory|networkAttributes|nodes|edges|@context)"\s*:\s*\[)`),
	"Graphviz DOT":         regexp.MustCompile(leadingComments + `(strict\s+)?(di)?graph(\s+("[^"\n]*"|\w+))?\s*\{\s`),
	"UCINET DL":            regexp.MustCompile(`(?i)\A\s*dl[\s,]+n[rc]?\s*=`),
}

// detect returns the name of the format whose signature head has, or "" for a table.
func detect(head []byte) (name string, err error) {
	first := len(head) + 1 // a signature at the very start counts for more than one inside
	for _, f := range graphFormats {
		if f.signature == nil {
			continue
		}
		if at := f.signature.FindIndex(head); at != nil && at[0] < first && (f.confirm == nil || f.confirm(head)) {
			name, first = f.Name, at[0]
		}
	}
	for other, signature := range unsupported {
		if (name == "" || name == "json") && signature.Match(head) {
			return "", fmt.Errorf("the file is %s, which is not supported; save it as an edge list, GML or GraphML", other)
		}
	}
	return name, nil
}

// elements matches a JSON list that has nodes too, or whose links hold their fields or their ends as objects.
var elements = regexp.MustCompile(`\A\s*\[\s*\{(?:[^{}]*"(?:data|attributes|source|from)"\s*:\s*\{|\s*"id"\s*:[^{}]*\}\s*\])`)

var linkKey = regexp.MustCompile(`"(source|from)"\s*:`)

// isElements reports whether a JSON list is more than records of edges.
func isElements(head []byte) bool {
	link := linkKey.FindIndex(head)
	return elements.Match(head) || link != nil && link[0] > bytes.IndexByte(head, '}') && bytes.Contains(head[:link[0]], []byte(`"id"`))
}

// isLGL tells LGL from an edge list under comments of one word. Its other lines
// have one name, or else a name and a weight, and some name also follows a #.
func isLGL(head []byte) bool {
	heads := map[string]bool{}
	neighbours := map[string]bool{}
	alone := 0
	for line := range bytes.Lines(head[:bytes.LastIndexByte(head, '\n')+1]) {
		name, marked := bytes.CutPrefix(bytes.TrimSpace(line), []byte("#"))
		switch words := strings.Fields(string(name)); {
		case len(words) == 0:
		case marked && len(words) == 1:
			heads[words[0]] = true
		case marked, len(words) > 2, len(words) == 2 && !rowio.IsNumber(words[1]), len(words) == 1 && strings.ContainsAny(words[0], ",;|"):
			return false
		default:
			neighbours[words[0]], alone = true, alone+2-len(words)
		}
	}
	for name := range heads {
		if neighbours[name] && len(heads) > 1 {
			return true
		}
	}
	return alone > 0 && alone >= len(neighbours)
}
