package graphio

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/vertexnom/vertexnom/graph/graphio/internal/join"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// doubtFirstRow notes a first row that was read as an edge but may be a header.
func (b *builder) doubtFirstRow(first rowio.Row) {
	if first.Width() < 2 || len(b.edges) < 2 {
		return
	}
	if rowio.IsCounting(first.Cells) && first.Cell(0) == "0" && !b.recurs(0) {
		b.Notef(first.Line, "read %v as an edge; if it numbers the columns, as pandas does, give `header = yes`", first)
	} else if !rowio.IsNumber(first.Cell(0)) && !b.recurs(0) && !b.recurs(1) {
		b.Notef(first.Line, "read %v as an edge, though neither name occurs again; if it is a header, give `header = yes`", first)
	}
}

func (b *builder) recurs(v int32) bool {
	for _, e := range b.edges[1:] {
		if e.U == v || e.V == v {
			return true
		}
	}
	return false
}

var savetxtFloat = regexp.MustCompile(`^\d\.\d{18}e\+0\d$`)

// shortenFloats turns 1.200000000000000000e+01, as numpy.savetxt writes ids,
// back into 12, if all names are whole numbers in that form.
func shortenFloats(names []string) {
	var short []string
	for _, name := range names {
		x, err := strconv.ParseFloat(name, 64)
		whole := int64(x)
		if err != nil || !savetxtFloat.MatchString(name) || strconv.FormatFloat(float64(whole), 'e', 18, 64) != name {
			return
		}
		short = append(short, strconv.FormatInt(whole, 10))
	}
	copy(names, short)
}

// warnOfTwins warns of names that differ only in letter case.
func (b *builder) warnOfTwins(names []string) {
	has := func(is func(rune) bool) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.ContainsFunc(name, is) })
	}
	if !has(unicode.IsUpper) || !has(unicode.IsLower) {
		return
	}
	if first, second, count := join.Twins(names, strings.ToLower); count > 0 {
		b.Warnf(0, "%s and %s differ only in case, and are read as two vertices (%s in all); if they are one, spell them alike",
			rowio.Show(first), rowio.Show(second), words.Count(count, "such pair"))
	}
}

// doubtNames notes the names of an edge list that look like accidents: a few
// words among numbers, or two spellings of one name. It refuses rounded ids.
func (b *builder) doubtNames() error {
	var words []string
	respelt := make(map[string]string)
	for _, name := range b.names {
		if _, ok := rowio.ParseCount(name); ok {
			continue
		}
		if rowio.IsRounded(name) {
			return b.Errorf(0, rowio.RoundedID, rowio.Show(name))
		}
		if len(words) <= 3 && !rowio.IsNumber(name) {
			words = append(words, name)
		}
		if plain := join.PlainSpelling(name); plain != name {
			respelt[plain] = name
		}
	}
	if len(words) > 0 && len(words) <= 3 && len(b.names) > 3*len(words) {
		b.Notef(0, "%s is read as a vertex, though nearly all the others are numbers", rowio.Show(words[0]))
	}
	for _, name := range b.names {
		if other, ok := respelt[name]; ok {
			b.Notef(0, "%+.60q and %+.60q are read as two vertices; if they are one, spell them alike", name, other)
			break
		}
	}
	return nil
}
