package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// The points that a pair of columns gets for each sign that it holds the ends of the edges.
const (
	forSeeds   = 8   // it has the most of the seeds or labels
	forSharing = 4   // its columns have the same names
	forNames   = 2   // it has the most names; with few, as categories have, sharing counts for less too
	forUsual   = 3   // it is headed source and target, or the like
	forMatched = 2.5 // its headers differ in one word
	forMixed   = 1.5 // it is headed source and target_name, or the like
	forFirst   = 1.5 // it comes first; a third of that if any headers make a pair
	forCustom  = 2.5 // it is columns 1 and 2 of a table with no header

	againstUnique  = 4 // each column that never repeats, as the id of a row; half of that in a tree
	againstMeasure = 3 // each column of fractions, dates or flags
	againstHeader  = 2 // each column that is headed as an amount, a time, a kind, a remark or an index

	// leastLead is by how much the best pair must beat any that gives another graph.
	leastLead = 1
	// fewNames is how many values a column may have and look like categories.
	fewNames = 12
	// enoughRows is how many rows it takes before small numbers stop agreeing or differing by chance.
	enoughRows = 10
)

// maxCandidates bounds the columns that are compared on a longer sample.
const maxCandidates = 16

// pair is two columns that may hold the ends of the edges, and the facts about them.
type pair struct {
	from, to int
	headed   float64 // the points for the headers
	first    float64 // those for the position
	against  float64 // those for the types and the other headers
	text     bool    // both columns are text, whose values do not agree by chance

	present, distinct [2]int
	shared, known     int // names in both columns, and seeds in either
	score             float64
}

func (p pair) has(column int) bool { return column == p.from || column == p.to }

func (p pair) disjoint(q pair) bool { return !p.has(q.from) && !p.has(q.to) }

// fewer and more count the names in the column that has fewer, and in the other.
func (p pair) fewer() int { return max(1, slices.Min(p.distinct[:])) }
func (p pair) more() int  { return max(1, slices.Max(p.distinct[:])) }

// overlap is 1 if the columns have the same names, and 0 if they share none.
func (p pair) overlap() float64 {
	if p.text {
		return math.Sqrt(float64(p.shared) / float64(p.fewer()))
	}
	return float64(p.shared) / float64(p.more())
}

func (p pair) shares() bool { return p.overlap() > 0.25 }

// hardlyRepeats allows for a few rows that are there twice, or times that coincide.
func hardlyRepeats(distinct, rows int) bool { return 50*distinct >= 49*rows }

// uniqueness is 1 for each column that never repeats, and less in a tree or in few rows.
func (p pair) uniqueness() (sum float64) {
	for side, distinct := range p.distinct {
		if hardlyRepeats(distinct, p.present[side]) {
			sum += min(1, float64(distinct)/enoughRows)
		}
	}
	if p.shared > 1 && 10*(p.shared+1) >= 9*p.fewer() { // all parents but the root are children
		return sum / 2
	}
	return sum
}

// contradicts reports whether p shows that q, whatever its score, may be just categories:
// p has as many seeds, and far more names where q has few.
func (p pair) contradicts(q pair) bool {
	switch {
	case q.fewer() > fewNames, p.fewer() <= q.fewer(), p.known < q.known, p.against > 0, q.known > 0 && q.shares() && !p.shares():
		return false
	case p.shares() && q.headed == 0 && p.fewer() > 2*q.fewer():
		return true
	case q.more() > fewNames, p.more() <= 2*q.more():
		return false
	}
	rivalsHeader := q.headed < forUsual || p.headed > 0 || p.disjoint(q) && !q.shares()
	return p.shares() || p.uniqueness() < 1 && rivalsHeader
}

// challenges reports whether any fact favours p over q, the pair that headers or custom suggest.
func (p pair) challenges(q pair) bool {
	lacksSeeds := 2*p.known < q.known || p.known < q.known && p.fewer() <= fewNames
	mayBeChance := q.present[0] < enoughRows && !p.text && (q.shared > 0 || q.headed > 0)
	switch {
	case p.known > q.known, p.contradicts(q), p.headed > 0 && p.headed >= q.headed:
		return true
	case lacksSeeds, p.against > q.against:
		return false
	case p.against < q.against:
		return true
	case mayBeChance, p.disjoint(q) && q.headed == forUsual && (q.shares() || q.uniqueness() < 1):
		return false
	case p.uniqueness() < q.uniqueness(), p.shares() && p.overlap() > q.overlap():
		return true
	}
	// Beside a column of leaves, any amount or remark has more values than their hubs have.
	return p.uniqueness() == q.uniqueness() && p.fewer() > q.fewer() && (p.uniqueness() == 0 || p.shares())
}

// rank scores the pairs, and sorts them with the best first.
func rank(pairs []pair) {
	usual := slices.MaxFunc(pairs, func(p, q pair) int { return cmp.Or(cmp.Compare(p.headed, q.headed), cmp.Compare(p.first, q.first)) })
	mostKnown, mostNames := 1, 2
	for _, p := range pairs {
		mostKnown = max(mostKnown, p.known)
		mostNames = max(mostNames, p.fewer())
	}
	position := 1.0
	if usual.headed > 0 {
		position = 1.0 / 3
	}
	for i, p := range pairs {
		names := math.Log(float64(p.fewer())) / math.Log(float64(mostNames))
		seeds := float64(p.known) / float64(mostKnown)
		data := forSeeds*seeds + (forNames+forSharing*p.overlap())*names - againstUnique*p.uniqueness()
		pairs[i].score = data + p.headed + position*p.first - p.against
		if p != usual && usual.headed+usual.first > 0 && !p.challenges(usual) {
			pairs[i].score = math.Inf(-1)
		}
	}
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(q.score, p.score) })
}

// newPair gathers the facts about columns i < j of the sample, if they can be the ends.
func newPair(t *rowio.Table, i, j int, isFirst bool) (p pair, ok bool) {
	p = pair{from: i, to: j, headed: headedPoints(t.Header, i, j)}
	if reversed := headedPoints(t.Header, j, i); reversed > p.headed {
		p = pair{from: j, to: i, headed: reversed}
	}
	from, to := t.Column(p.from), t.Column(p.to)
	p.text = from.Kind == rowio.Text && to.Kind == rowio.Text
	p.shared = from.Shared(to)
	p.present = [2]int{from.Present, to.Present}
	p.distinct = [2]int{from.Distinct(), to.Distinct()}
	for _, column := range []int{i, j} {
		if t.Column(column).IsMeasure() {
			p.against += againstMeasure
		} else if p.headed == 0 {
			p.against += objections(t, column)
		}
	}
	if isFirst && t.Header.Line == 0 && j == 1 {
		p.first = forCustom
	} else if isFirst {
		p.first = forFirst
	}
	switch {
	case t.Width() == 2 && (p.headed == forUsual || from.Present < 3):
		return p, true
	case from.Present > 2 && t.Width() > 2 && t.Same(i, j):
		return p, false
	case from.IsMeasure() || to.IsMeasure():
		// Ids such as 2401.0123 look like fractions, but they recur.
		inPlace := p.headed > 0 || j == i+1 && i < 2
		return p, from.Kind == to.Kind && (p.shared > 0 || inPlace && p.uniqueness() < 2)
	case isFirst || p.headed == forUsual:
		return p, true
	case from.Present == 0 || to.Present == 0 || t.Same(i, j):
		return p, false
	case t.Header.Line > 0, j < 2, to.Kind == rowio.Text:
		return p, true
	}
	return p, from.Kind == to.Kind && mayBeLaterEnd(t, to)
}

// mayBeLaterEnd reports whether integers after the first two columns of a table with
// no header could be vertices. By custom they are weights or times, so one of the first
// two must be in doubt: it is of another type, never repeats, or has far fewer values.
func mayBeLaterEnd(t *rowio.Table, later *rowio.Column) bool {
	a, b := t.Column(0), t.Column(1)
	fewest := min(a.Distinct(), b.Distinct())
	if a.Kind != b.Kind || a.IsMeasure() || hardlyRepeats(max(a.Distinct(), b.Distinct()), a.Present) {
		return true
	}
	return later.Distinct() > 2*fewest
}

// objections returns the points against a column for its type or its header.
func objections(t *rowio.Table, i int) float64 {
	name := t.Header.Cell(i)
	c := t.Column(i)
	isAmount := heading.Weight.Has(name) || heading.IsMeasure(name) || heading.Place.Within(name)
	isIndex := t.Header.Line > 0 && name == "" && c.Unique()
	if heading.Index.Has(name) || heading.Fold(name) == "id" {
		isIndex = rowio.CountsRows(t.Sample, i)
	}
	switch {
	case c.IsMeasure():
		return againstMeasure
	case heading.Kind.Within(name), heading.Prose.Has(name), c.Numeric() && isAmount, isIndex && t.Width() > 2:
		return againstHeader
	}
	return 0
}
