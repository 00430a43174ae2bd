package formats

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// pajek reads a .net file, or the network and the partitions of a .paj project.
type pajek struct {
	*reader
	in        *rowio.Lines
	section   string
	order     int // -1 before *Vertices
	firstMode int // vertices in the first mode of a two-mode network, or 0
	labels    map[int]string
	listed    int                 // lines or values read in this section
	values    *vertices.Attribute // the partition or vector being read
	hasEdges  bool
	kind      string // the relation of the edges in this section, if it has one
}

// Pajek has no escapes, but igraph and NetworkX write \" and \\ in a label.
var (
	escapedVertex = regexp.MustCompile(`^(\d+)\s+"((?:[^"\\]|\\.)*)"(?:\s|$)`)
	escape        = regexp.MustCompile(`\\(["\\])`)
)

// pajekRelation matches the number and the name of a relation, as in *Arcs :2 "likes".
var pajekRelation = regexp.MustCompile(`^\S+\s+:\s*(\d+)(?:\s+"([^"]*)")?`)

func (b *reader) readPajek(file io.Reader) error {
	in := rowio.NewLines(file, b.File)
	p := &pajek{reader: b, in: in, order: -1, labels: make(map[int]string)}
	var cells [][]byte
	for in.Scan() {
		text := bytes.TrimSpace(in.Text)
		if len(text) == 0 || text[0] == '%' || text[0] == '#' {
			continue
		}
		var unclosed bool
		switch cells, unclosed = rowio.Split(cells[:0], text, rowio.ByBlanks); {
		case p.section == "vertices" && bytes.IndexByte(text, '\\') >= 0 && escapedVertex.Match(text):
			m := escapedVertex.FindSubmatch(text)
			p.readLine([][]byte{m[1], bytes.TrimSpace(escape.ReplaceAll(m[2], []byte("$1")))})
		case unclosed && p.section == "vertices":
			in.Rejectf("a quote is never closed")
		case text[0] == '*':
			p.startSection(text, cells)
		default:
			p.readLine(cells)
		}
	}
	p.endSection()
	switch {
	case b.Err() != nil:
		return b.Err()
	case p.order < 0:
		return b.Errorf(in.Number, "the file has no *Vertices line")
	case !p.hasEdges && len(p.labels) > 0 && len(p.labels) < p.order:
		return b.Errorf(in.Number, "the file ends after %d of its %d vertices; it is cut off", len(p.labels), p.order)
	}
	b.number(p.order)
	if len(p.labels) > 0 {
		a := b.vertices.Attributes.Named("label")
		for v, number := range b.Names {
			a.Set(v, cmp.Or(p.labels[v], number))
		}
	}
	return nil
}

func (p *pajek) startSection(text []byte, cells [][]byte) {
	keyword := strings.ToLower(string(cells[0][1:]))
	if keyword == "vertices" && p.order >= 0 && p.listed == 0 && (p.section == "values" || p.section == "skipped") {
		if n, _ := rowio.ParseCount(cellAt(cells, 1)); n != p.order && p.section == "values" {
			p.Notef(p.in.Number, "skipped %s, which is not for %d vertices", rowio.Show(p.values.Name), p.order)
			p.section = "skipped"
		}
		return
	}
	p.endSection()
	p.section, p.listed = keyword, 0
	switch keyword {
	case "network", "vertices":
		if p.order >= 0 {
			p.in.Rejectf("a second network starts here; save each in a file of its own")
		} else if keyword == "vertices" {
			p.readOrder(cells)
		}
		return
	case "arcs", "arcslist", "edges", "edgeslist", "matrix":
		p.hasEdges, p.kind = true, ""
		if m := pajekRelation.FindSubmatch(text); m != nil {
			p.kind = cmp.Or(string(m[2]), string(m[1]))
		}
	case "partition", "vector":
		name := cmp.Or(strings.Trim(string(text[min(len(cells[0]), len(text)):]), " \t\""), keyword)
		for k, stem := len(p.vertices.Attributes.List)+1, name; p.vertices.Attributes.ByName[name] != nil || name == "label"; k++ {
			name = stem + strconv.Itoa(k)
		}
		p.section, p.values = "values", p.vertices.Attributes.Named(name)
	case "permutation", "cluster", "hierarchy", "description":
		p.section = "skipped"
		p.Notef(p.in.Number, "skipped the section %s", rowio.Show(cells[0]))
	default:
		p.in.Rejectf("unknown section %s", rowio.Show(cells[0]))
	}
	if p.order < 0 {
		p.in.Rejectf("%s comes before *Vertices", rowio.Show(cells[0]))
	}
}

func (p *pajek) readOrder(cells [][]byte) {
	n, ok := rowio.ParseCount(cellAt(cells, 1))
	first, _ := rowio.ParseCount(cellAt(cells, 2))
	if !ok || first < 0 || first > n {
		p.in.Rejectf("*Vertices needs the number of vertices")
	}
	p.order = n
	p.firstMode = first % max(n, 1)
	p.CheckOrder(p.in.Number, n)
}

// matrixShape gives a two-mode network a row for each vertex of the first mode.
func (p *pajek) matrixShape() (rows, columns int) {
	return cmp.Or(p.firstMode, p.order), p.order - p.firstMode
}

// expected returns how many values the section holds, or -1 if that is open.
func (p *pajek) expected() int {
	switch rows, columns := p.matrixShape(); p.section {
	case "matrix":
		return rows * columns
	case "values":
		return p.order
	}
	return -1
}

func (p *pajek) endSection() {
	if p.listed < p.expected() {
		p.Failf(p.in.Number, "the section ends after %d of its %d values; the file may be cut off", p.listed, p.expected())
	}
}

func (p *pajek) readLine(cells [][]byte) {
	switch p.section {
	case "", "network":
		p.listed++
		if p.listed > rowio.MaxTitle {
			p.in.Rejectf("expected *Vertices")
		}
		p.Notef(p.in.Number, "skipped %s as a title", rowio.Show(p.in.Text))
	case "vertices":
		v := position(p.in, cells[0], p.order)
		if _, repeated := p.labels[v]; repeated {
			p.in.Rejectf("vertex %d is listed twice", v+1)
		}
		p.labels[v] = unescape(string(cellAt(cells, 1)))
	case "arcs", "edges":
		if len(cells) < 2 {
			p.in.Rejectf("an edge needs two vertices")
		}
		weight := cellAt(cells, 2)
		if len(weight) > 0 && len(cells) > 3 && !rowio.IsNumber(string(weight)) { // a drawing option, as in "c Blue"
			weight = nil
		}
		p.addEdge(cells[0], cellAt(cells, 1), weight)
	case "arcslist", "edgeslist":
		for _, cell := range cells[1:] {
			p.addEdge(cells[0], cell, nil)
		}
	case "matrix", "values":
		p.readValues(cells)
	}
}

func (p *pajek) addEdge(from, to, weight []byte) {
	p.Attribute("relation", p.kind)
	p.Orient(reduce.Stated(strings.HasPrefix(p.section, "arcs")))
	p.Add(p.in.Number, position(p.in, from, p.order), position(p.in, to, p.order), weight)
}

func (p *pajek) readValues(cells [][]byte) {
	if p.listed+len(cells) > p.expected() {
		p.in.Rejectf("the section has more than its %d values", p.expected())
		return
	}
	_, columns := p.matrixShape()
	for _, cell := range cells {
		if p.section == "values" {
			p.values.Set(p.listed, string(cell))
		} else {
			if p.layout.Layer.Name != "" {
				p.Attribute("relation", p.kind)
			}
			p.AddCell(p.in.Number, p.listed/columns, p.firstMode+p.listed%columns, cell)
		}
		p.listed++
	}
}
