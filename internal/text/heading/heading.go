// Package heading knows what people call the columns of their tables.
package heading

import (
	"slices"
	"strings"
	"unicode"
)

// vocabulary lists what people call one kind of column, in folded form.
type vocabulary []string

// The words for each kind of column.
var (
	Source  = words("source src from head ego pre sender origin start citing parent follower presynaptic")
	Target  = words("target dst dest destination tgt trg to tail alter post receiver recipient end cited child followee postsynaptic")
	Weight  = words("weight weights w wt value count strength edgeweight")
	Other   = words("time timestamp t date year id edgeid index key type kind label layer class group")
	idWords = words("id ids name names node nodes vertex vertices seed seeds v")
	Label   = words("label labels class classes classlabel target group block community cluster category type value membership partition")
	Index   = words("index idx row rowid d3mindex unnamed0")
)

func words(list string) vocabulary { return strings.Fields(list) }

// Has reports whether the cell is one of the words, however it is spelt.
func (v vocabulary) Has(cell string) bool { return slices.Contains(v, Fold(cell)) }

// HasEnd also allows what headers add to the word for an edge's end, as in
// FromNodeId or source_name.
func (v vocabulary) HasEnd(cell string) bool {
	word := Fold(cell)
	for _, suffix := range []string{"id", "name", "node", "vertex"} {
		word = strings.TrimSuffix(word, suffix)
	}
	return slices.Contains(v, strings.TrimPrefix(word, "node"))
}

// IsID reports whether cell is a name such as id, user_id or G1.nodeID.
func IsID(cell string) bool {
	parts := strings.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(parts) == 0 {
		return false
	}
	last := parts[len(parts)-1]
	return idWords.Has(last) || idWords.Has(strings.TrimSuffix(Fold(last), "id")) ||
		strings.HasSuffix(last, "Id") || strings.HasSuffix(last, "ID") && last != strings.ToUpper(last)
}

// Fold keeps the letters and digits of a header, in lower case.
func Fold(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// IsIndex reports whether cell heads the row numbers that R and pandas add.
func IsIndex(cell string) bool { return cell == "" || Index.Has(cell) }
