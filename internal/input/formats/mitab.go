package formats

import (
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// The columns of MITAB 2.5, which later versions only add to. Those of the second
// interactor follow those of the first.
const (
	mitabIDs, mitabOtherIDs, mitabAliases = 0, 2, 4
	mitabConfidence                       = 14
	mitabNegative                         = 35 // since 2.7
)

var (
	mitabGene  = regexp.MustCompile(`(?:^|\|)[^:|]+:"?([^|"]+?)"?\((?:gene name|display_short)\)|(?:^|\|)entrez gene/locuslink:([^|(\d][^|(]*)(?:\||$)`)
	mitabScore = regexp.MustCompile(`(?:^|\|)(?:intact-mi)?score:([-\d.eE]+)(?:\||$)`)
)

// readMITAB reads the tabular format of the Proteomics Standards Initiative. A
// vertex is called by its first identifier, such as uniprotkb:P04637, and has the
// attributes "accession" and "gene", by which seeds may name it instead.
func (b *reader) readMITAB(text io.Reader) error {
	in := rowio.NewLines(text, b.File)
	r := newRoster(b)
	b.vertices.Ordered, b.Direction = false, reduce.Undirected
	var negative rowio.Tally
	for in.Scan() {
		cells := strings.Split(string(in.Text), "\t")
		if first := strings.ToLower(strings.TrimSpace(cells[0])); first == "" || first[0] == '#' || strings.HasSuffix(first, "interactor a") {
			continue
		} else if len(cells) <= mitabConfidence {
			in.Rejectf("the row has %s, and MITAB at least 15", words.Count(len(cells), "column"))
			break
		}
		var ends []string
		for side := range 2 {
			id, _, _ := strings.Cut(strings.TrimSpace(cells[mitabIDs+side]), "|")
			if rowio.IsMissing(id) { // a molecule that acts on itself
				continue
			}
			ends = append(ends, id)
			r.declareInteractor(in.Number, id, cells[mitabOtherIDs+side]+"|"+cells[mitabAliases+side])
		}
		weight := []byte{} // missing
		if m := mitabScore.FindStringSubmatch(cells[mitabConfidence]); m != nil {
			weight = []byte(m[1])
		}
		if len(cells) > mitabNegative && strings.EqualFold(strings.TrimSpace(cells[mitabNegative]), "true") {
			negative.Add(in.Number)
		} else if len(ends) == 2 {
			if l := b.layout.Layer; l.Index != layout.None {
				b.Attribute(l.Name, rowio.Row{Cells: cells}.Cell(l.Index))
			}
			r.join(in.Number, ends[0], ends[1], weight)
		}
	}
	b.NoteTally(negative, "column 36 says that the pair does not interact, so it is no edge")
	b.Notef(0, "the vertices are the first identifiers in columns 1 and 2; any weights are the scores in column 15")
	return r.close()
}

func (r *roster) declareInteractor(line int, id, otherNames string) {
	if _, known := r.byID[id]; known {
		return
	}
	v := r.declare(line, id)
	_, accession, _ := strings.Cut(id, ":")
	r.vertices.Attributes.Named("accession").Set(v, strings.Trim(accession, `"`))
	matches := mitabGene.FindAllStringSubmatch(otherNames, -1)
	if len(matches) > 0 {
		best := max(0, slices.IndexFunc(matches, func(m []string) bool { return strings.HasSuffix(m[0], "(gene name)") }))
		r.vertices.Attributes.Named("gene").Set(v, matches[best][1]+matches[best][2])
	}
}
