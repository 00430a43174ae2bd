package graphio

import (
	"slices"
	"strings"
	"unicode"
)

// vocabulary lists what people call one kind of column, in folded form.
type vocabulary []string

var (
	sourceWords = words("source src from head ego pre sender origin start citing parent follower presynaptic")
	targetWords = words("target dst dest destination tgt trg to tail alter post receiver recipient end cited child followee postsynaptic")
	weightWords = words("weight weights w wt value count strength edgeweight")
	otherWords  = words("time timestamp t date year id edgeid index key type kind label layer class group")
	idWords     = words("id ids name names node nodes vertex vertices seed seeds v")
	labelWords  = words("label labels class classes classlabel target group block community cluster category type value membership partition")
	indexWords  = words("index idx row rowid d3mindex unnamed0")
)

func words(list string) vocabulary { return strings.Fields(list) }

func (v vocabulary) has(cell string) bool { return slices.Contains(v, fold(cell)) }

// hasEnd also allows what headers add to the word for an edge's end, as in
// FromNodeId or source_name.
func (v vocabulary) hasEnd(cell string) bool {
	word := fold(cell)
	for _, suffix := range []string{"id", "name", "node", "vertex"} {
		word = strings.TrimSuffix(word, suffix)
	}
	return slices.Contains(v, strings.TrimPrefix(word, "node"))
}

// isIDHeader reports whether cell is a name such as id, user_id or G1.nodeID.
func isIDHeader(cell string) bool {
	parts := strings.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(parts) == 0 {
		return false
	}
	last := parts[len(parts)-1]
	return idWords.has(last) || idWords.has(strings.TrimSuffix(fold(last), "id")) ||
		strings.HasSuffix(last, "Id") || strings.HasSuffix(last, "ID") && last != strings.ToUpper(last)
}

// fold keeps the letters and digits of a header, in lower case.
func fold(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}
