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
	Source   = words("source src from head ego pre sender origin start citing parent follower presynaptic subject subj bait regulator tf upstream")
	Target   = words("target dst dest destination tgt trg to tail alter post receiver recipient end cited child followee postsynaptic object obj prey hit downstream")
	Weight   = words("weight weights w wt value count strength edgeweight")
	Relation = words("relation relationship rel predicate interaction interactiontype edgetype type pp pd pr rc cr gl pm mp")
	// Upstream words say that the edges have a direction, which source does not.
	Upstream = words("pre presynaptic citing follower sender regulator tf upstream")
	Sum      = words("total totals sum grandtotal all")
	Edges    = words("edge edges edgelist link links interactions connections network graph adjacency matrix ties")
	Vertices = words("seed seeds label labels node nodes vertices genes classes attributes")
	Other    = words("time timestamp t date year id edgeid index key type kind label layer class group")
	idWords  = words("id ids name names node nodes vertex vertices seed seeds v gene genes symbol symbols protein proteins neuron neurons user users")
	Label    = words("label labels class classes classlabel target group block community cluster category type value membership partition")
	Index    = words("index idx row rowid d3mindex unnamed0 indexlevel0")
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

// Tokens cuts a header into its words, in lower case: bodyId_pre into body, id
// and pre, and node1 into node and 1.
func Tokens(cell string) []string {
	var spaced []rune
	last := ' '
	for _, r := range cell {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		if unicode.IsLower(last) && unicode.IsUpper(r) || unicode.IsDigit(last) != unicode.IsDigit(r) {
			spaced = append(spaced, ' ')
		}
		spaced, last = append(spaced, unicode.ToLower(r)), r
	}
	return strings.Fields(string(spaced))
}

// Within reports whether the cell, or a word of it, is one of the words.
func (v vocabulary) Within(cell string) bool {
	return v.Has(cell) || slices.ContainsFunc(Tokens(cell), func(token string) bool { return slices.Contains(v, token) })
}

// The words that say what a column of numbers measures.
var (
	// Count is for amounts that add up.
	Count = words("weight weights count counts syn synapse synapses nsyn num n freq frequency strength amount total duration contacts")
	// Score is for degrees of belief or likeness, which do not.
	Score = words("score scores confidence conf probability prob similarity sim correlation corr cor coefficient reliability combinedscore")
	// Combined marks the one of several scores that sums up the others.
	Combined = words("combined total overall final integrated combinedscore")
	// Place is for times and coordinates.
	Place = words("time timestamp ts t date datetime year month day week hour start end x y z lat lon lng latitude longitude position pos coord coordinate")
	// NoWeight is for all else that is no strength of a tie: ids, kinds, flags,
	// signs, distances, p-values, and STRING's single channels of evidence.
	NoWeight = words("id suid index idx key type kind label layer class group cluster category taxon taxid organism pmid pubmed " +
		"is has flag selected directed sign signed direction polarity effect mode distance dist length cost p pvalue pval padj fdr q qvalue rank " +
		"neighborhood fusion cooccurence cooccurrence homology coexpression experimental experiments experimentally database textmining transferred")
	// Entity is for what people call a vertex.
	Entity = words("node vertex id name gene symbol protein interactor neuron cell body root user person author actor entity item word col column var v x")
)

// Pairs reports whether two headers name the two ends of an edge, in that order:
// they are the same but for one word, such as pre and post, A and B, or 1 and 2.
// It returns the words that they share.
func Pairs(from, to string) (stem string, ok bool) {
	a, b := Tokens(from), Tokens(to)
	at := -1
	for i := range a {
		if len(a) != len(b) || a[i] != b[i] && at >= 0 {
			return "", false
		} else if a[i] != b[i] {
			at = i
		}
	}
	if at < 0 {
		return "", false
	}
	marks := []string{"1 2", "0 1", "a b", "u v", "i j", "left right", "first second"}
	ok = slices.Contains(Source, a[at]) && slices.Contains(Target, b[at]) || len(a) > 1 && slices.Contains(marks, a[at]+" "+b[at])
	return strings.Join(slices.Delete(a, at, at+1), " "), ok
}
