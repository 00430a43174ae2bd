package layout

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// headedPoints returns the points for how a header calls columns i and j, in that order.
func headedPoints(header rowio.Row, i, j int) float64 {
	from, to := header.Cell(i), header.Cell(j)
	stem, matched := heading.Pairs(from, to)
	if from == to && from != "" && i < j {
		stem, matched = from, true
	}
	isPeriod := heading.Fold(from) == "start" && i > 1 || heading.Fold(to) == "end" && !heading.Place.Within(from)
	switch {
	case heading.Source.HasEnd(from) && heading.Target.HasEnd(to) && !isPeriod:
		if len(heading.Tokens(from)) != len(heading.Tokens(to)) {
			return forMixed
		}
		return forUsual
	case heading.Place.Within(stem) && len(stem) > 1 || heading.IsMeasure(stem):
	case matched && (stem != "" || len(from) > 2 || j == i+1 && i < 2):
		return forMatched
	}
	return 0
}

// edgeClues returns what is known of the header of an edge list.
func (g *guess) edgeClues() clues {
	given := slices.DeleteFunc(slices.Concat(g.Ends[:], g.Weights, []string{g.Weight, g.Layer}), isNone)
	return clues{given: given, words: edgeWords, remedy: "; if it is an edge, give `header = no`"}
}

// hasEdgeHeader reports whether the table is headed as an edge list is.
func (g *guess) hasEdgeHeader() bool {
	_, b := g.findHeader(g.edgeClues())
	return b >= likely
}

// edgeWords judges whether a row has the words that head an edge list.
func edgeWords(r rowio.Row, below []rowio.Row) (b belief) {
	const widest = 40
	if r.Index("source") >= 0 && r.Index("target") >= 0 && r.Width() <= widest {
		return certain
	}
	for i, cell := range r.Cells[:min(len(r.Cells), widest)] {
		for j := range r.Cells[:min(len(r.Cells), widest)] {
			if points := headedPoints(r, i, j); cell != r.Cell(j) && points > 0 && (points != forMatched || !namesLike(r, below, i, j)) {
				return likely
			}
		}
		isRelation := heading.Relation.Has(cell) && len(cell) > 2
		isVertex := heading.IsID(cell) && len(cell) > 1 || heading.Entity.Has(cell) && len(cell) > 3
		switch {
		case r.Width() < 2:
		case isRelation && (i == 1 && r.Width() > 2 || bothEndsColumn(below) >= 0):
			return likely
		case isVertex, i > 1 && heading.Weight.Has(cell):
			b = guessed
		}
	}
	return b
}

// namesLike reports whether the vertices below in columns i and j are named as r's
// cells are. So gene1 and gene2 are headers, and BRCA1 and BRCA2 above other symbols are not.
func namesLike(r rowio.Row, below []rowio.Row, i, j int) bool {
	stem, _ := heading.Pairs(r.Cell(i), r.Cell(j))
	inCapitals := func(cell string) bool { return cell == strings.ToUpper(cell) && !rowio.IsNumber(cell) }
	if len(below) == 0 || strings.ContainsAny(stem, "0123456789") || rowio.IsNumber(r.Cell(i)) {
		return true
	} else if stem != "" && !heading.Entity.Within(stem) && inCapitals(r.Cell(i)) && inCapitals(below[len(below)-1].Cell(i)) {
		return true
	}
	stem = heading.Fold(stem)
	return slices.ContainsFunc(slices.Concat(rowio.CellsOf(below, i), rowio.CellsOf(below, j)), func(name string) bool {
		name = heading.Fold(name)
		if stem == "" {
			return len(name) == 1 && !rowio.IsNumber(name)
		}
		return strings.HasPrefix(name, stem)
	})
}
