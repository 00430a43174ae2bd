// Package heading knows what people call the columns of their tables.
package heading

import (
	"slices"
	"strings"
	"unicode"
)

// Vocabulary lists what people call one kind of column, in folded form.
type Vocabulary []string

// The words for each kind of column.
var (
	Source   = words("source src from head ego pre sender payer origin orig start citing parent follower presynaptic subject subj bait regulator tf upstream")
	Target   = words("target dst dest destination tgt trg to tail alter post receiver payee recipient end cited child followee postsynaptic object obj prey hit downstream")
	Weight   = words("weight weights w wt value count strength edgeweight")
	Relation = words("relation relationship rel predicate interaction interactiontype edgetype type pp pd pr rc cr gl pm mp")
	// Layer is for a column or an attribute whose values may be the layers of a network.
	Layer    = words("layer network channel type kind relation relationship rel predicate interaction interactiontype edgetype linktype relationtype reltype metaedge")
	upstream = words("pre presynaptic citing follower sender payer caller src origin orig regulator tf upstream")
	Sum      = words("total totals sum grandtotal all")
	idWords  = words("id ids name names node nodes vertex vertices seed seeds v gene genes symbol symbols protein proteins neuron neurons user users account accounts")
	Label    = words("label labels class classes classlabel target group block community cluster category type value membership partition")
	Index    = words("index idx row rowid d3mindex unnamed0 indexlevel0")
	// Symbol is for the name by which people know a vertex.
	Symbol = words("preferredname symbol genename displayname name names gene label title alias")
	// Databases have numbers for names, and Prose describes a vertex at length.
	Databases = words("entrez entrezgene ncbi hgnc omim mim pubchem number code")
	Prose     = words("annotation description comment comments note notes summary")
)

// The words for each kind of sheet or array.
var (
	Edges      = words("edge edges edgelist edgeindex link links interactions connections network graph adjacency adj matrix ties")
	Labels     = words("seed seeds label labels classes y")
	Attributes = words("attributes attr features feat x")
	Vertices   = words("node nodes vertices genes names seeds labels attributes")
)

func words(list string) Vocabulary { return strings.Fields(list) }

// Has reports whether the cell is one of the words, however it is spelt.
func (v Vocabulary) Has(cell string) bool { return slices.Contains(v, Fold(cell)) }

// HasEnd also allows what headers add to the word for an edge's end, as in
// FromNodeId or source_name.
func (v Vocabulary) HasEnd(cell string) bool {
	word := Fold(cell)
	for _, suffix := range []string{"id", "name", "node", "vertex"} {
		word = strings.TrimSuffix(word, suffix)
	}
	return slices.Contains(v, strings.TrimPrefix(word, "node"))
}

// ShowsDirection reports whether the header of the first end says that the edges have a direction. A bare
// source or from does not, as graph libraries write those for any graph, but sourceNodeId does.
func ShowsDirection(cell string) bool {
	return upstream.Within(cell) || len(Tokens(cell)) > 1 && words("source from").Within(cell)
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
		spaced = append(spaced, unicode.ToLower(r))
		last = r
	}
	return strings.Fields(string(spaced))
}

// Within reports whether the cell, or a word of it, is one of the words.
func (v Vocabulary) Within(cell string) bool {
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
	// Kind is for what sorts the edges into a few groups.
	Kind = words("type kind relation relationship predicate sign layer method status category edgeid")
	// Entity is for what people call a vertex.
	Entity = words("node vertex id name gene symbol protein interactor neuron cell body root user person author actor entity item word col column var v x")
)

// IsMeasure reports whether a header speaks of an amount or a score.
func IsMeasure(cell string) bool { return Count.Within(cell) || Score.Within(cell) }

// marks are the words that tell the two ends of an edge apart.
var marks = []string{"1 2", "0 1", "a b", "u v", "i j", "x y", "left right", "first second", "row column", "row col"}

// Pairs reports whether two headers name the two ends of an edge, in that order:
// they are the same but for one word, such as pre and post, A and B, or 1 and 2,
// or but for such a last letter. It returns what they share.
func Pairs(from, to string) (stem string, ok bool) {
	a, b := Tokens(from), Tokens(to)
	if len(a) != len(b) {
		return "", false
	}
	for i := range a {
		if a[i] == b[i] {
			continue
		}
		n := len(a[i]) - 1
		byWord := Source.Has(a[i]) && Target.Has(b[i]) || slices.Contains(marks, a[i]+" "+b[i])
		byLetter := len(a) == 1 && n > 2 && strings.HasPrefix(b[i], a[i][:n]) && slices.Contains(marks, a[i][n:]+" "+b[i][n:])
		if !byWord && byLetter {
			return a[i][:n], true
		}
		return strings.Join(slices.Concat(a[:i], a[i+1:]), " "), byWord && slices.Equal(a[i+1:], b[i+1:])
	}
	return "", false
}
