// Package layout guesses how a file is laid out: its format, its delimiter, the rows above its data,
// and the role of each column. It looks only at a sample of the file and at what other files say of the
// vertices, and it keeps whatever the user has stated. Readers take the result, and guess nothing.
//
// The contents of a column count for more than its header or its position. Where two layouts are about
// equally likely, the file is refused, and the error names the setting for each.
package layout

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// None stands for a column that a table lacks.
const None = -1

// Layout is all that a reader needs to know of a file. Columns are numbered from 0.
type Layout struct {
	Format Format
	// IsStated says that the user has named the format of a graph, or the column of labels.
	IsStated bool
	// Delimiter is 0 unless the file is a table in text.
	Delimiter byte
	// Skip is the number of lines above the header or the data. The header's line is 0 if there is none.
	Skip   int
	Header rowio.Row
	// Repeats says that a copy of the header further down is no data.
	Repeats bool
	// Width is that of a row. If Ragged, a row may go on beyond it.
	Width  int
	Ragged bool

	Edges
	Vertices
}

// Edges is the part of a layout that only a graph has.
type Edges struct {
	// From and To are the same if one cell has both ends.
	From, To   int
	StatesEnds bool // the user has named them
	// Directed says that the header shows a direction.
	Directed bool
	// Weight is the one column of weights, unless each of Weights is a layer. NoWeights rules out even those of the format.
	Weight    Weight
	Weights   []Weight
	NoWeights bool
	// Layer has the layers. Relation looks as if it had, though the user has not said so.
	Layer, Relation Column
	// Size is the number of edges that a skipped line declares, or 0.
	Size int
	// Unsure says that the first row is taken as an edge only for want of a sign against that.
	Unsure bool
}

// Vertices is the part of a layout that tables of vertices have. A matrix uses Vertex too.
type Vertices struct {
	// Vertex has the names. Without it, the rows go by position.
	Vertex int
	// Label has the labels. With SeveralLabels, so have the columns after it.
	// With Scores, it has numbers, and the rows with the least are no seeds.
	Label                 int
	SeveralLabels, Scores bool
	// Target says which target a checked vertex is about.
	Target int
	// Others are the attributes, or the other names with the one to show first.
	Others []int
}

// Column is one of a table, or else an attribute of the edges, which has only a name.
type Column struct {
	Index int
	Name  string
}

// Weight is a column of weights.
type Weight struct {
	Column
	Guessed bool // the file does not say that these are weights, so a 0 is an edge too
	Scores  bool // they do not add up
	Grouped bool // their commas group thousands
}

func newLayout() Layout {
	none := Column{Index: None}
	return Layout{
		Edges:    Edges{From: None, To: None, Weight: Weight{Column: none}, Layer: none, Relation: none},
		Vertices: Vertices{Vertex: None, Label: None, Target: None},
	}
}

// Body returns the rows of a table that hold data.
func (l Layout) Body(t *rowio.Table) *rowio.Table {
	body := t.From(l.Skip, l.Header)
	if l.Repeats {
		body.SkipRepeats()
	}
	return body
}

// String gives the format, the delimiter and the rows above the data.
func (l Layout) String() string {
	parts := []string{l.Format.Title}
	if l.Delimiter != 0 {
		parts = append(parts, "delimiter "+strconv.Quote(delimiterName(l.Delimiter)))
	}
	if l.Skip > 0 {
		parts = append(parts, words.Count(l.Skip, "line")+" skipped")
	}
	if l.Header.Line > 0 {
		parts = append(parts, fmt.Sprint("header on line ", l.Header.Line))
	} else if l.Width > 0 {
		parts = append(parts, "no header")
	}
	return strings.Join(parts, "; ")
}

// record tells the reading of a file its layout, for those who inspect it.
func (l Layout) record(file *rowio.File) {
	file.Reading.File = file.Name
	file.Reading.Layout = l.String()
	use := func(role string, columns ...int) {
		for _, i := range columns {
			if i != None {
				file.Use(i, role)
			}
		}
	}
	use("to", l.To)
	use("from", l.From)
	if l.From == l.To {
		use("both ends", l.From)
	}
	for _, w := range append(slices.Clip(l.Weights), l.Weight) {
		use("weight", w.Index)
	}
	use("relation", l.Relation.Index)
	use("layer", l.Layer.Index)
	use("vertex", l.Vertex)
	use("label", l.Label)
	use("target", l.Target)
}

// guess is a layout in the making.
type guess struct {
	*rowio.File
	Stated
	table *rowio.Table // with its titles and its header
	l     Layout
}

// ColumnName calls column i by its header, or else its number.
func ColumnName(t *rowio.Table, i int) string {
	name := t.Names(i)[0]
	if name == t.Header.Cell(i) {
		return rowio.Show(name)
	}
	return name
}
