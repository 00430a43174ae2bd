package graphio

import (
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// format is a way to store a graph. Each has a file of its own, which registers it.
type format struct {
	name  string // as Options.Format has it
	title string // as the summary has it
	// rank orders the formats in Formats and in detection, where the first to
	// claim a file reads it.
	rank int

	// A reader may return a fault, or leave it with the file by [rowio.File.Fail].
	//
	// A format with a syntax of its own is known by the start of its text.
	signature *regexp.Regexp
	confirm   func(head []byte) bool // if set, it must agree
	read      func(*builder, io.Reader) error
	// Any other is a layout of a table, and is known by the table's sample.
	fits      func(*builder, *rowio.Table) (bool, error)
	readTable func(*builder, *rowio.Table) error
	// hasColumns says that Options.EdgeColumns applies, and hasWeightKeys that
	// Options.WeightColumn can name an attribute of its edges.
	hasColumns, hasWeightKeys bool
	// hasRelations says that Options.LayerColumn applies, as it does with either of those.
	hasRelations bool

	write func(*output, *Network) // nil if it is only read
	// portable, if set, tells the names that other programs read back as written.
	portable func(name string) bool
}

var formats = map[string]*format{}

func register(f format) { formats[f.name] = &f }

func rankedFormats() []*format {
	return slices.SortedFunc(maps.Values(formats), func(a, b *format) int { return a.rank - b.rank })
}

// Formats returns the names of the formats that can be both read and written.
// [Options.Choices] has all that can be read.
func Formats() []string { return formatNames(true) }

func formatNames(written bool) (names []string) {
	for _, f := range rankedFormats() {
		if !written || f.write != nil {
			names = append(names, f.name)
		}
	}
	return names
}

const leadingComments = `(?i)\A(\s*[#%].*\n)*\s*`

// unsupported lists the texts that must not pass for tables.
var unsupported = map[string]*regexp.Regexp{
	"a JSON list of names": regexp.MustCompile(`\A\s*\[\s*"[^"\n]*"\s*,`),
	"Cytoscape CX":         regexp.MustCompile(`\A\s*\[\s*\{\s*"(CXVersion"|(numberVerification|metaData|ndexStatus|provenanceHistory|networkAttributes|nodes|edges|@context)"\s*:\s*\[)`),
	"Graphviz DOT":         regexp.MustCompile(leadingComments + `(strict\s+)?(di)?graph(\s+("[^"\n]*"|\w+))?\s*\{\s`),
	"UCINET DL":            regexp.MustCompile(`(?i)\A\s*dl[\s,]+n[rc]?\s*=`),
}

// detect returns the format whose signature head has, or nil for a table.
func detect(head []byte) (*format, error) {
	// Of several signatures, one at the very start counts for more than one inside.
	var found *format
	first := len(head) + 1
	for _, f := range rankedFormats() {
		if f.signature == nil {
			continue
		}
		if at := f.signature.FindIndex(head); at != nil && at[0] < first && (f.confirm == nil || f.confirm(head)) {
			found, first = f, at[0]
		}
	}
	for name, signature := range unsupported {
		if (found == nil || found.name == "json") && signature.Match(head) {
			return nil, fmt.Errorf("the file is %s, which is not supported; save it as an edge list, GML or GraphML", name)
		}
	}
	return found, nil
}

// detectTable returns the first layout that a table fits, or else the edge list.
func (b *builder) detectTable(t *rowio.Table) (*format, error) {
	for _, f := range rankedFormats() {
		// To name columns says that a file is an edge list, unless they may be meant for another file.
		ruledOut := b.opt.EdgeColumns[0] != "" && !f.hasColumns
		if f.fits == nil || ruledOut && !b.oneOfSeveral {
			continue
		}
		if ok, err := f.fits(b, t); ok || err != nil && !ruledOut {
			return f, err
		}
	}
	return formats["edgelist"], nil
}
