package graphio

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

// pajek reads a .net file, or the network and the partitions of a .paj project.
type pajek struct {
	*builder
	in        *lines
	section   string
	order     int // -1 before *Vertices
	firstMode int // vertices in the first mode of a two-mode network, or 0
	labels    map[int]string
	listed    int        // lines or values read in this section
	values    *attribute // the partition or vector being read
	hasEdges  bool
}

// Pajek has no escapes, but igraph and NetworkX write \" and \\ in a label.
var (
	escapedVertex = regexp.MustCompile(`^(\d+)\s+"((?:[^"\\]|\\.)*)"(?:\s|$)`)
	escape        = regexp.MustCompile(`\\(["\\])`)
)

func (b *builder) readPajek(in *lines) error {
	b.format = "Pajek"
	p := &pajek{builder: b, in: in, order: -1, labels: make(map[int]string)}
	var cells [][]byte
	for in.scan() {
		text := bytes.TrimSpace(in.text)
		if len(text) == 0 || text[0] == '%' || text[0] == '#' {
			continue
		}
		var unclosed bool
		var err error
		switch cells, unclosed = split(cells[:0], text, byBlanks); {
		case p.section == "vertices" && bytes.IndexByte(text, '\\') >= 0 && escapedVertex.Match(text):
			m := escapedVertex.FindSubmatch(text)
			err = p.readLine([][]byte{m[1], bytes.TrimSpace(escape.ReplaceAll(m[2], []byte("$1")))})
		case unclosed && p.section == "vertices":
			err = in.failf("a quote is never closed")
		case text[0] == '*':
			err = p.startSection(text, cells)
		default:
			err = p.readLine(cells)
		}
		if err != nil {
			return err
		}
	}
	if err := cmp.Or(in.err, p.endSection()); err != nil {
		return err
	}
	switch {
	case p.order < 0:
		return b.errorf(in.number, "the file has no *Vertices line")
	case !p.hasEdges && len(p.labels) > 0 && len(p.labels) < p.order:
		return b.errorf(in.number, "the file ends after %d of its %d vertices; it is cut off", len(p.labels), p.order)
	}
	b.number(p.order)
	if len(p.labels) > 0 {
		a := b.attributes.named("label")
		for v, number := range b.names {
			a.set(v, cmp.Or(p.labels[v], number))
		}
	}
	return nil
}

func (p *pajek) startSection(text []byte, cells [][]byte) error {
	keyword := strings.ToLower(string(cells[0][1:]))
	if keyword == "vertices" && p.order >= 0 && p.listed == 0 && (p.section == "values" || p.section == "skipped") {
		if n, _ := parseCount(cellAt(cells, 1)); n != p.order && p.section == "values" {
			p.notef(p.in.number, "skipped %s, which is not for %d vertices", show(p.values.name), p.order)
			p.section = "skipped"
		}
		return nil
	}
	if err := p.endSection(); err != nil {
		return err
	}
	p.section, p.listed = keyword, 0
	switch keyword {
	case "network", "vertices":
		if p.order >= 0 {
			return p.in.failf("a second network starts here; save each in a file of its own")
		}
		if keyword == "vertices" {
			return p.readOrder(cells)
		}
		return nil
	case "arcs", "arcslist", "edges", "edgeslist", "matrix":
		p.hasEdges = true
	case "partition", "vector":
		name := cmp.Or(strings.Trim(string(text[min(len(cells[0]), len(text)):]), " \t\""), keyword)
		for k, stem := len(p.attributes.list)+1, name; p.attributes.byName[name] != nil || name == "label"; k++ {
			name = stem + strconv.Itoa(k)
		}
		p.section, p.values = "values", p.attributes.named(name)
	case "permutation", "cluster", "hierarchy", "description":
		p.section = "skipped"
		p.notef(p.in.number, "skipped the section %s", show(cells[0]))
	default:
		return p.in.failf("unknown section %s", show(cells[0]))
	}
	if p.order < 0 {
		return p.in.failf("%s comes before *Vertices", show(cells[0]))
	}
	return nil
}

func (p *pajek) readOrder(cells [][]byte) error {
	n, ok := parseCount(cellAt(cells, 1))
	first, _ := parseCount(cellAt(cells, 2))
	if !ok || first < 0 || first > n {
		return p.in.failf("*Vertices needs the number of vertices")
	}
	p.order, p.firstMode = n, first%max(n, 1)
	return p.checkOrder(p.in.number, n)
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

func (p *pajek) endSection() error {
	if p.listed < p.expected() {
		return p.errorf(p.in.number, "the section ends after %d of its %d values; the file may be cut off", p.listed, p.expected())
	}
	return nil
}

func (p *pajek) readLine(cells [][]byte) error {
	p.directed = p.directed || strings.HasPrefix(p.section, "arcs")
	switch p.section {
	case "", "network":
		if p.listed++; p.listed > maxTitle {
			return p.in.failf("expected *Vertices")
		}
		p.notef(p.in.number, "skipped %s as a title", show(p.in.text))
	case "vertices":
		v, err := p.in.position(cells[0], p.order)
		if err != nil {
			return err
		}
		if _, repeated := p.labels[v]; repeated {
			return p.in.failf("vertex %d is listed twice", v+1)
		}
		p.labels[v] = unescape(string(cellAt(cells, 1)))
	case "arcs", "edges":
		if len(cells) < 2 {
			return p.in.failf("an edge needs two vertices")
		}
		weight := cellAt(cells, 2)
		if len(weight) > 0 && len(cells) > 3 && !isNumber(string(weight)) { // a drawing option, as in "c Blue"
			weight = nil
		}
		return p.addNumbered(p.in, p.order, cells[0], cells[1], weight)
	case "arcslist", "edgeslist":
		for _, cell := range cells[1:] {
			if err := p.addNumbered(p.in, p.order, cells[0], cell, nil); err != nil {
				return err
			}
		}
	case "matrix", "values":
		return p.readValues(cells)
	}
	return nil
}

func (p *pajek) readValues(cells [][]byte) error {
	if p.listed+len(cells) > p.expected() {
		return p.in.failf("the section has more than its %d values", p.expected())
	}
	_, columns := p.matrixShape()
	for _, cell := range cells {
		if p.section == "values" {
			p.values.set(p.listed, string(cell))
		} else if err := p.addCell(p.in.number, p.listed/columns, p.firstMode+p.listed%columns, cell); err != nil {
			return err
		}
		p.listed++
	}
	return nil
}
