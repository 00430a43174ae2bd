package graphio

import (
	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{name: "sif", title: "SIF", rank: 5, hasRelations: true, fits: (*builder).isSIF, readTable: (*builder).readSIF})
}

// isRelation reports whether the second column says how the first and the third are
// related: it has few words or signs, and none that names a vertex beside it.
func isRelation(t *rowio.Table) bool {
	subject, relation, object := t.Column(0), t.Column(1), t.Column(2)
	isSign := func(value string) bool { return value == "1" || value == "+1" || value == "-1" || value == "0" }
	switch shared := subject.Shared(object); {
	case relation.Present == 0 || object.Present < relation.Present*9/10 || isMeasure(object):
		return false
	case relation.Kind == rowio.Integer:
		standsOut := object.Kind == rowio.Text || relation.Counts["-1"] > 0 && subject.Counts["-1"] == 0
		return relation.All(isSign) && subject.Kind == object.Kind && standsOut
	case relation.Kind != rowio.Text || relation.Shared(subject)+relation.Shared(object) > 0:
		return false
	case relation.All(heading.Relation.Has):
		return true
	case object.Kind == rowio.Text:
		return shared > 0 || relation.Distinct() == 1 && object.Distinct() > 1
	default: // small whole numbers can be weights and ids alike, so they must agree widely
		return relation.Distinct() < object.Distinct() && 2*shared >= max(subject.Distinct(), object.Distinct())
	}
}

// isSIF reports whether rows without a header have a relation in the second
// column, and only vertices after it.
func (b *builder) isSIF(whole *rowio.Table) (bool, error) {
	t := whole.Below(sifTitle(whole))
	_, belief := whole.FindHeader(b.edgeClues())
	if belief > rowio.Unlikely && b.opt.Header == "" || t.Sample[0].Cell(0) == "" || !isRelation(t) {
		return false, nil
	}
	vertices := t.Column(2)
	for i, r := range t.Sample {
		if r.Width() == 2 && i < len(t.Sample)-1 && !heading.Relation.Has(r.Cell(1)) { // the last may be cut off
			return false, nil
		} else if !rowio.All(r.Cells[min(3, r.Width()):r.Width()], func(cell string) bool { return rowio.KindOf(cell) == vertices.Kind }) {
			return false, nil
		}
	}
	// Equally long rows may be edges with further columns, unless those name vertices.
	if width := t.Width(); width > 3 && rowio.All(t.Sample, func(r rowio.Row) bool { return r.Width() == width }) {
		return vertices.Kind == rowio.Text && t.Column(3).Shared(t.Column(0))+t.Column(3).Shared(vertices) > 0, nil
	}
	return true, nil
}

// sifTitle counts the rows of a title. A long row of SIF looks like prose too.
func sifTitle(t *rowio.Table) int {
	title := t.CountTitle(rowio.Clues{})
	relation := t.Sample[0].Cell(1)
	if heading.Relation.Has(relation) || t.Below(title).Column(1).Counts[relation] > 0 {
		return 0
	}
	return title
}

// readSIF reads Cytoscape's simple interaction format: a vertex, a relation, and
// its neighbours under that relation.
func (b *builder) readSIF(t *rowio.Table) error {
	if b.opt.Format == "" || isRelation(t.Below(sifTitle(t))) {
		t.DropTitle(sifTitle(t))
	}
	b.Notef(0, "column 2 is the relation, so the vertices are from column 1 and from column 3 on; no weights")
	b.Use(1, "relation")
	b.relation.key = "relation"
	if name := b.opt.LayerColumn; name != "" && name != "2" && !heading.Layer.Has(name) {
		return b.misfit("layer_column", "", b.Errorf(0, "the file is read as SIF, which has no column %q; give `layer_column = relation`, or `format = edgelist`", name))
	}
	return b.readLists(t, func(cells [][]byte) ([]byte, [][]byte) {
		if rowio.UsedWidth(cells) == 2 {
			b.Failf(t.Line, "the row %v has a relation but no second vertex; the file may be cut off", t.Row())
		}
		if b.splitter == nil {
			b.relation.watch(t.Cell(1))
		}
		return cells[0], cells[min(2, rowio.UsedWidth(cells)):rowio.UsedWidth(cells)]
	})
}
