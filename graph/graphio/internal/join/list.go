package join

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// List is a file of seeds or labels, held whole so that it can be matched to a
// graph in several ways, and before that help in reading the graph.
type List struct {
	// Classes are labels that count as such even if they look like a missing value.
	Classes []string

	file      rowio.File
	text      []byte       // of a text file
	container *rowio.Table // of any other
	isGMT     bool         // by its name
	index     func() map[string]uint32
}

// ReadList reads the file at path, or standard input if path is "-".
func ReadList(path string) (*List, error) {
	in, err := rowio.Open(path, rowio.Sheet{Usual: []heading.Vocabulary{heading.Labels, heading.Vertices}})
	if err != nil {
		return nil, err
	}
	l := &List{isGMT: strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".gmt")}
	if in.Text != nil {
		l.text, err = io.ReadAll(in.Text)
	} else if l.container, err = in.Table(); err == nil {
		err = l.container.SampleAll()
	}
	in.Close()
	l.file, l.index = *in.File, sync.OnceValue(l.newIndex)
	return l, in.Wrap(0, err)
}

// table returns all rows as split by a delimiter, or by the one that is found if that is 0.
func (l *List) table(delimiter byte, isName func(string) bool) (*rowio.Table, error) {
	if l.container != nil {
		return l.container, nil
	}
	file := &rowio.File{Name: l.file.Name, Notes: slices.Clone(l.file.Notes)}
	t, err := rowio.ReadText(rowio.NewLines(bytes.NewReader(l.text), file), delimiter, isName)
	if err == nil {
		err = t.SampleAll()
	}
	return t, err
}

// ColumnsWith returns a bit for each column of the list that has a name, in any letter case.
func (l *List) ColumnsWith(name string) uint32 { return l.index()[strings.ToLower(rowio.ID(name))] }

func (l *List) newIndex() map[string]uint32 {
	index := map[string]uint32{}
	add := func(bit int, names []string) {
		for _, name := range names {
			index[strings.ToLower(rowio.ID(name))] |= 1 << bit
		}
	}
	if l.isGMT {
		t, _ := l.table('\t', nil) // joining reports any fault
		for _, r := range t.Sample {
			add(0, members(r, func(string) bool { return false }))
		}
		return index
	}
	lines, _ := l.table(rowio.ByLine, nil)
	t, _ := l.table(0, nil)
	if t.Delimiter != 0 {
		add(31, rowio.CellsOf(lines.Sample, 0))
	}
	for i := range min(t.Width(), 31) {
		// Row numbers and numbered classes would turn up in any column of integers.
		isIndex := heading.IsIndex(t.Sample[0].Cell(i)) && t.Width() > 1 && rowio.CountsRows(t.Sample[1:], i)
		if c := t.Column(i); !isIndex && (c.Kind == rowio.Text || 2*c.Distinct() > c.Present) {
			add(i, rowio.CellsOf(t.Sample, i))
		}
	}
	return index
}

// parsed is a list as it has been split for one graph, so that many targets cost no more parsing than one.
type parsed struct {
	table *rowio.Table
	lines []rowio.Row // of a text, each as one cell
	sets  *sets       // nil unless it is GMT
	// labelled is the sheet in which [Vertices.Targets] has found the labels, or nil.
	labelled *sheet
}

func (n *Vertices) parse(l *List) (p *parsed, err error) {
	if p = n.parsed[l]; p != nil {
		return p, nil
	}
	vertices := n.directory()
	p = &parsed{sets: readSets(l, vertices)}
	if p.sets != nil {
		p.table = p.sets.table
	} else if p.table, err = l.table(0, vertices.has); err != nil {
		return nil, err
	} else if lines, err := l.table(rowio.ByLine, vertices.has); err == nil && l.container == nil {
		p.lines = lines.Sample
	}
	if n.parsed == nil {
		n.parsed = map[*List]*parsed{}
	}
	n.parsed[l] = p
	return p, nil
}
