package layout

import (
	"bytes"
	"cmp"
	"io"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// List is a file of seeds, labels, candidates or checked vertices. It is held whole, so that
// it can help in reading a graph, and then be matched to that graph in several ways.
type List struct {
	file      rowio.File
	stated    map[string]string
	text      []byte       // of a text file
	container *rowio.Table // of any other
	isGMT     bool         // by its name
	// columns returns the names in each column that may list vertices, and index a bit for each column that has a name.
	columns func() [][]string
	index   func() map[string]uint32
}

// ReadList reads the file at path, or standard input if path is "-".
func ReadList(path string) (*List, error) {
	in, err := rowio.Open(path, rowio.Sheet{Usual: []heading.Vocabulary{heading.Labels, heading.Vertices}})
	if err != nil {
		return nil, err
	}
	l := &List{stated: in.Stated, isGMT: strings.HasSuffix(strings.TrimSuffix(strings.ToLower(in.Name), ".gz"), ".gmt")}
	err = l.hold(in)
	in.Close()
	l.file, l.columns = *in.File, sync.OnceValue(l.findColumns)
	l.index = sync.OnceValue(func() map[string]uint32 { return l.indexBy(strings.ToLower) })
	return l, in.Wrap(0, err)
}

func (l *List) hold(in *rowio.Input) error {
	stated, err := Stated{}.with(in.File, in.Stated)
	if err != nil {
		return err
	} else if in.HoldsRecords() {
		in.UseRecords()
	}
	if in.Text != nil {
		l.text, err = io.ReadAll(in.Text)
	} else if l.container, err = in.Table(stated.skip()); err == nil {
		err = l.container.SampleAll()
	}
	return err
}

// table returns all rows as split by a delimiter. If that is 0, it is the stated or the likeliest one.
func (l *List) table(delimiter byte, isName func(string) bool) (*rowio.Table, error) {
	if l.container != nil {
		return l.container, nil
	}
	file := &rowio.File{Name: l.file.Name, Notes: slices.Clone(l.file.Notes)}
	stated, _ := Stated{}.with(file, l.stated) // it has been checked
	t, err := stated.split(rowio.NewLines(bytes.NewReader(l.text), file), cmp.Or(delimiter, parseDelimiter(stated.Delimiter)), isName)
	if err == nil {
		err = t.SampleAll()
	}
	return t, err
}

// findColumns leaves any fault to be reported when the list is matched to the graph.
func (l *List) findColumns() (columns [][]string) {
	if l.isGMT {
		t, _ := l.table('\t', nil)
		return [][]string{slices.Concat(rowio.Map(t.Sample, func(r rowio.Row) []string { return Members(r, func(string) bool { return false }) })...)}
	}
	t, _ := l.table(0, nil)
	if lines, _ := l.table(rowio.ByLine, nil); t.Delimiter != 0 {
		columns = append(columns, rowio.CellsOf(lines.Sample, 0))
	}
	for i := range min(t.Width(), 31) {
		// Row numbers and numbered classes would turn up in any column of integers.
		isIndex := heading.IsIndex(t.Sample[0].Cell(i)) && t.Width() > 1 && rowio.CountsRows(t.Sample[1:], i)
		if c := t.Column(i); !isIndex && (c.Kind == rowio.Text || 2*c.Distinct() > c.Present) {
			columns = append(columns, rowio.CellsOf(t.Sample, i))
		}
	}
	return columns
}

func (l *List) indexBy(fold func(string) string) map[string]uint32 {
	index := map[string]uint32{}
	for i, names := range l.columns() {
		for _, name := range names {
			index[fold(rowio.ID(name))] |= 1 << i
		}
	}
	return index
}

// columnsWith returns a bit for each column of the list that has a name, in any letter case.
func (l *List) columnsWith(name string) uint32 { return l.index()[strings.ToLower(rowio.ID(name))] }

// sighting is a name that both the list and another table have. It holds the columns of each as bits.
type sighting struct{ listed, seen uint32 }

// among returns the names of another table that the list has too, once both are folded. The list may be nil.
func (l *List) among(names map[string]uint32, fold func(string) string) map[string]sighting {
	if l == nil {
		return nil
	}
	index := l.indexBy(fold)
	found := map[string]sighting{}
	for name, columns := range names {
		if key := fold(name); index[key] != 0 {
			found[key] = sighting{index[key], found[key].seen | columns}
		}
	}
	return found
}

// mostListed returns the most names that one column of the list has in some columns of the other table.
func mostListed(sightings map[string]sighting, columns uint32) int {
	var counts [32]int
	for _, s := range sightings {
		for rest := s.listed; rest != 0 && s.seen&columns != 0; rest &= rest - 1 {
			counts[bits.TrailingZeros32(rest)]++
		}
	}
	return slices.Max(counts[:])
}
