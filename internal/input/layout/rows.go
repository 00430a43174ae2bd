package layout

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// These are the formats of a table of vertices.
var (
	table   = Format{Name: "table", Title: "table", IsTable: true}
	oneLine = Format{Name: "line", Title: "names side by side", IsTable: true}
)

// OfSet returns the layout of the members of one set, a row for each. In a GMT
// file, each row is the name of a set, its description and its members, separated by tabs.
func OfSet() Layout {
	l := newLayout()
	l.Format = Format{Name: "sets", Title: "a set of a GMT file"}
	l.Vertex = 0
	l.Width = 1
	return l
}

// Directory is what a graph says of its vertices.
type Directory interface {
	Order() int
	// Find returns the vertex that has a name.
	Find(name string) (v int, ok bool)
	// Resembles reports whether one vertex has the name in some letter case.
	Resembles(name string) bool
}

func isNameIn(d Directory) func(string) bool {
	return func(name string) bool { _, ok := d.Find(name); return ok }
}

// Matches counts, for each column, the distinct vertices that it names.
func Matches(d Directory, rows []rowio.Row) []int {
	type hit struct{ column, vertex int32 }
	counts := []int{0}
	seen := make(map[hit]bool)
	for _, r := range rows {
		for i, cell := range r.Cells {
			if i == len(counts) {
				counts = append(counts, 0)
			}
			if v, ok := d.Find(cell); ok && !seen[hit{int32(i), int32(v)}] {
				seen[hit{int32(i), int32(v)}] = true
				counts[i]++
			}
		}
	}
	return counts
}

// Rows is a table of vertices that has been split into cells, but whose columns have no roles yet.
type Rows struct {
	*rowio.Table
	// Lines has each line of a list as one cell, unless the delimiter is stated.
	Lines  []rowio.Row
	IsSets bool
	stated map[string]string
}

// Open starts on the rows of a file that is too large to hold, such as one of attributes.
func Open(in *rowio.Input) (Rows, error) {
	stated, err := Stated{}.with(in.File, in.Stated)
	if err != nil {
		return Rows{}, err
	} else if in.HoldsRecords() {
		in.UseRecords()
	}
	t, err := stated.open(in, nil)
	return Rows{Table: t, stated: in.Stated}, err
}

// Split returns the rows of a list. The graph tells names such as #go from comments, and sets from labels.
func (l *List) Split(d Directory) (r Rows, err error) {
	isName := isNameIn(d)
	r.stated = l.stated
	if t, err := l.table('\t', isName); err == nil && l.stated["vertex"]+l.stated["label"] == "" && !t.Headed && !t.Headless && (l.isGMT || areSets(t.Sample, d)) {
		r.Table, r.IsSets = t, true
		return r, nil
	}
	if r.Table, err = l.table(0, isName); err != nil {
		return r, err
	}
	if lines, err := l.table(rowio.ByLine, isName); err == nil && l.container == nil && l.stated["delimiter"] == "" {
		r.Lines = lines.Sample
	}
	return r, nil
}

// areSets reports whether no row starts with a vertex or as another does, and some row lists several vertices.
func areSets(rows []rowio.Row, d Directory) bool {
	has := isNameIn(d)
	names := rowio.CellsOf(rows, 0)
	several := false
	for i, r := range rows {
		if r.Width() <= 2 || d.Resembles(names[i]) && !rowio.IsNumber(names[i]) {
			return false
		}
		several = several || rowio.CountDistinct(rowio.Filter(Members(r, has), d.Resembles)) > 1
	}
	listsVertices := len(names) > 1 && has(names[1]) && has(names[len(names)-1])
	return several && !listsVertices && rowio.CountDistinct(names) == len(names)
}

// Members returns those of a set, without the weights that may follow them after a comma.
func Members(set rowio.Row, isName func(string) bool) (names []string) {
	for _, member := range set.Cells[min(2, len(set.Cells)):] {
		if i := strings.LastIndexByte(member, ','); i > 0 && rowio.IsNumber(member[i+1:]) && !isName(member) {
			member = member[:i]
		}
		if member != "" {
			names = append(names, member)
		}
	}
	return names
}

// MostMatches returns how many vertices the best column, or the whole lines, name.
func (r Rows) MostMatches(d Directory) int {
	return max(slices.Max(Matches(d, r.Sample)), Matches(d, r.Lines)[0])
}

// Fits reports whether a column that names count of so many vertices is mostly names.
// It allows for a header and a title, and for more rows than the graph has vertices.
func (r Rows) Fits(count, order int) bool { return count > 0 && 2*count >= min(len(r.Sample)-2, order) }

// shaped returns the rows as the delimiter and the format of a layout have them.
func (r Rows) shaped(l Layout) *rowio.Table {
	t := r.From(0, rowio.Row{})
	t.Delimiter = l.Delimiter
	switch {
	case l.Delimiter == rowio.ByLine && r.Lines != nil:
		t.SetSample(r.Lines)
	case l.Format.Name == oneLine.Name:
		first := r.Sample[0]
		t.SetSample(rowio.Map(first.Cells[:first.Width()], func(name string) rowio.Row { return rowio.Row{Line: first.Line, Cells: []string{name}} }))
	case l.Delimiter == rowio.ByBlanks && r.Lines != nil:
		t.SetSample(rowio.Map(r.Sample, joinNegation))
	}
	return t
}

// joinNegation makes one cell of a label such as "not a" that the blanks have split.
func joinNegation(r rowio.Row) rowio.Row {
	if len(r.Cells) == 3 && strings.EqualFold(r.Cells[1], "not") {
		r.Cells = []string{r.Cells[0], "not " + r.Cells[2]}
	}
	return r
}

// Body returns the rows that hold data.
func (r Rows) Body(l Layout) *rowio.Table {
	l.record(r.File)
	return l.Body(r.shaped(l))
}
