package rowio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/heading"
)

// Belief is the strength of the evidence that a row is a header.
type Belief int

// A guess is noted, and needs a row that has nothing in common with those below.
// A likely header may have a little, and a certain one anything.
const (
	Unlikely Belief = iota
	Guessed
	Likely
	Certain
)

// Clues is what the reader of a table knows about its header.
type Clues struct {
	Header   string                               // the user's "yes" or "no", or ""
	Given    []string                             // the columns that the user named
	Words    func(header Row, below []Row) Belief // judges a row by the words that such tables use
	IsVertex func(Row) bool                       // if set, tells a row that names a known vertex
	Remedy   string                               // ends the note about a guess
}

func (c Clues) isVertex(r Row) bool { return c.IsVertex != nil && c.IsVertex(r) }

// widest is how many columns are examined where the work would be too much for all.
const widest = 50

// FindHeader returns the row that names the columns, which may be a comment.
func (t *Table) FindHeader(c Clues) (header Row, belief Belief) {
	if c.Header == "no" || t.Headless || len(t.Sample) == 0 {
		return Row{}, Unlikely
	} else if t.Headed {
		return t.Sample[0], Certain
	}
	width := UsualWidth(t.Sample)
	stored := len(t.Sample[len(t.Sample)-1].Cells) // with the empty cells that end a row
	passed := 0                                    // rows that look like data
	for i, r := range t.Sample[:min(len(t.Sample), MaxTitle+1)] {
		b := c.judge(r, t.Sample[i+1:])
		if c.isVertex(r) && (i > 0 || b < Certain) || passed > 3 {
			break
		}
		fits := r.Width() >= min(width-1, 2) && r.Width() <= max(width+1, stored)
		switch {
		case b < Certain && (!fits || isProse(r, width) && r.Width() == 1 && width > 1):
		case b == Unlikely, b == Guessed && passed > 0:
			passed++
		case b > belief, b == belief && (b == Guessed || width == 1): // the row above was a title
			header, belief = r, b
		}
	}
	for _, r := range slices.Backward(t.Comments) {
		fits := r.Width() == width || r.Width() > width && len(r.Cells) == stored
		if belief == Unlikely && width > 1 && fits && c.judge(r, t.Sample) >= Likely {
			return r, Likely
		}
	}
	if belief == Unlikely && c.Header == "yes" {
		rows := t.Sample[t.CountTitle(c):]
		return rows[max(0, slices.IndexFunc(rows, func(r Row) bool { return r.Width() > 1 }))], Certain
	}
	return header, belief
}

// judge weighs a row's words against what it has in common with the rows below.
func (c Clues) judge(r Row, below []Row) Belief {
	given := func(name string) bool { return name != "" && !IsNumber(name) && r.Index(name) >= 0 }
	hasCorner := r.Cell(0) == "" || heading.IsID(r.Cell(0))
	numbered := hasCorner && r.Cell(1) == "0" && IsCounting(r.Cells[1:r.Width()]) // as pandas numbers its columns
	belief := c.Words(r, below)
	if belief == Certain || slices.ContainsFunc(c.Given, given) || numbered {
		return Certain
	}
	cells := r.Cells[:min(r.Width(), widest)]
	recurring, numbers := 0, 0
	for _, cell := range cells {
		if cell != "" && recurs(cell, r, below) {
			recurring++
		} else if IsNumber(cell) || IsDate(cell) {
			numbers++
		}
	}
	switch {
	case belief == Likely && 2*recurring < len(cells):
		return Likely
	case recurring > 0:
		return Unlikely
	case numbers == 0 && len(cells) > 1 && len(below) > 0:
		for i := range min(len(r.Cells), widest) {
			if standsOut(r, i, CellsOf(below[:min(len(below), SampleLines)], i)) {
				return Guessed
			}
		}
	}
	return min(belief, Guessed)
}

// recurs reports whether a cell of r is also in a row below that is no copy of r.
// A value under a header such as type does not count, as in user,friend,type.
func recurs(cell string, r Row, below []Row) bool {
	return slices.ContainsFunc(below, func(other Row) bool {
		i := slices.Index(other.Cells[:min(len(other.Cells), widest)], cell)
		return i >= 0 && !slices.Equal(other.Cells, r.Cells) && (r.Cell(i) == cell || !heading.Kind.Has(r.Cell(i)))
	})
}

// standsOut reports whether cell i of a row is unlike the rest of its column: a word
// above numbers, dates or ids with digits, or a new word above a few categories.
func standsOut(r Row, i int, rest []string) bool {
	cell := r.Cell(i)
	hasDigit := func(value string) bool { return strings.ContainsAny(value, "0123456789") }
	switch c := NewColumn(rest); {
	case cell == "":
		return i == 0 && c.Unique() || IsCounting(rest) // the names or numbers of the rows
	case IsMissing(cell) || c.Present == 0:
		return false
	case c.Kinds[Text] == 0, r.Width() > 2 && c.Present > 3*c.Distinct():
		return true
	case c.Present <= 3 || !c.All(hasDigit) || cell == strings.ToUpper(cell):
		return false
	default:
		return !hasDigit(cell) || c.All(func(value string) bool { return len(value) > 2*len(cell) })
	}
}

// isProse reports whether a row is one cell with spaces, or has more words than there are columns.
func isProse(r Row, width int) bool {
	if r.Width() == 1 {
		return strings.Contains(r.Cell(0), " ")
	}
	return r.Width() > max(2, width) && KindOf(r.Cell(0)) == Text && KindOf(r.Cell(2)) == Text
}

// CountTitle returns how many of the first rows are prose.
func (t *Table) CountTitle(c Clues) int {
	width := UsualWidth(t.Sample)
	for i, r := range t.Sample {
		isData := c.IsVertex != nil && (width == 1 || c.IsVertex(r))
		if isData || !isProse(r, width) || i == MaxTitle || i == len(t.Sample)-1 {
			return i
		}
	}
	return 0
}

// TakeHeader takes the title and the header, if any, off the sample.
func (t *Table) TakeHeader(c Clues) {
	header, belief := t.FindHeader(c)
	if t.Headless {
		return
	} else if belief == Unlikely {
		t.DropTitle(t.CountTitle(c))
		return
	}
	title, isRow := slices.BinarySearchFunc(t.Sample, header.Line, func(r Row, line int) int { return cmp.Compare(r.Line, line) })
	t.DropTitle(title)
	if isRow {
		t.SetSample(t.Sample[1:])
	}
	if belief == Guessed && c.Header == "" {
		t.Notef(header.Line, "took %v as a header%s", header, c.Remedy)
	}
	t.Header = header
	// Files that were joined end to end repeat their header.
	if !slices.ContainsFunc(header.Cells, IsNumber) && !c.isVertex(header) {
		t.repeat = header.Cells
		t.SetSample(slices.DeleteFunc(slices.Clone(t.Sample), func(r Row) bool { return skipRepeat(t, r.Line, r.Cells) }))
	}
	if t.hasRowNames() {
		t.Header = header.After("")
	}
	t.SetSample(t.Sample)
}

// hasRowNames reports whether the first column has no header cell, as in R's write.table.
func (t *Table) hasRowNames() bool {
	if UsualWidth(t.Sample) != len(t.Header.Cells)+1 || !t.Column(0).Unique() {
		return false
	}
	first := t.Header.Cell(0)
	ownHeader := len(t.Header.Cells) > 1 && (heading.IsID(first) || heading.Source.HasEnd(first))
	return !ownHeader || t.Sample[0].IsQuoted(0) || CountsRows(t.Sample, 0) || t.Same(0, 1)
}

func skipRepeat[T string | []byte](t *Table, line int, cells []T) bool {
	repeats := slices.EqualFunc(cells, t.repeat, func(cell T, name string) bool { return string(cell) == name })
	if repeats {
		t.Notef(line, "skipped a repeat of the header")
	}
	return repeats
}
