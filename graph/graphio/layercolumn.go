package graphio

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// findLayerColumns finds the layer column and the weight columns that the options name.
func (e *edgeList) findLayerColumns() (err error) {
	t := e.t
	if name := e.opt.LayerColumn; name != "" {
		if e.layer, err = t.Find("layer_column", name); err != nil {
			return e.misfit("layer_column", "", err)
		}
		e.Use(e.layer, "layer")
	}
	for k := range e.channels() {
		c := &e.splitter.channels[k]
		i, err := t.Find("weight_columns", c.key)
		if err != nil {
			return e.misfit("weight_columns", c.key, err)
		} else if e.splitsBy(i) {
			return e.Errorf(t.Header.Line, "`weight_columns` names the column %s, which makes layers already; give each column once", e.name(i))
		}
		c.name, c.found = t.Names(i)[0], true
		c.scores, c.grouped = heading.Score.Within(t.Header.Cell(i)), t.Column(i).GroupsThousands()
		e.channelColumns = append(e.channelColumns, i)
		e.Use(i, "weight")
	}
	return nil
}

// splitsBy reports whether column i divides the rows among layers.
func (e *edgeList) splitsBy(i int) bool {
	return i >= 0 && i == e.layer || slices.Contains(e.channelColumns, i)
}

// findRelation returns a column that looks as if it held layers, or -1.
func (e *edgeList) findRelation() int {
	t := e.t
	for i := range t.Width() {
		isNamed := heading.Layer.Has(t.Header.Cell(i)) && (t.Column(i).Kind == rowio.Text || heading.Fold(t.Header.Cell(i)) == "layer")
		if e.layer < 0 && !e.pairs[0].has(i) && i != e.weight && (isNamed || i == 1 && (t.Header.Line == 0 || t.Width() == 3) && isRelation(t)) {
			e.relation.key = t.Names(i)[0]
			return i
		}
	}
	return -1
}

// readLayerCells takes from the current row what decides its layers.
func (e *edgeList) readLayerCells() {
	if e.layer >= 0 {
		e.setLayer(e.t.Cell(e.layer))
	}
	for k, i := range e.channelColumns {
		e.splitter.channels[k].cell = e.t.Cell(i)
	}
}

// A column is suggested for layers if it has from 2 to mostRelations values. Once it has
// two, relationRows are enough to tell.
const (
	mostRelations = 100
	relationRows  = 10_000
)

// relation gathers the values of a column that may hold layers, though the user has not said so.
// The sample is not enough, as the first rows of a file that is sorted by layer have a single value.
type relation struct {
	key    string
	values []string
	last   string
	rows   int
	other  map[string]bool // attributes that are known to be no such column
}

func (r *relation) watch(value []byte) {
	r.rows++
	if len(r.values) > mostRelations || len(r.values) > 1 && r.rows > relationRows || len(value) == 0 || string(value) == r.last {
		return
	}
	i := slices.IndexFunc(r.values, func(known string) bool { return known == string(value) })
	if i < 0 {
		i, r.values = len(r.values), append(r.values, string(value))
	}
	r.last = r.values[i]
}

// watchAttribute watches the first attribute of the edges that is named as layers are.
func (r *relation) watchAttribute(key, value string) {
	switch {
	case key == r.key:
	case r.key != "" || r.other[key]:
		return
	case heading.Layer.Has(key):
		r.key = key
	default:
		if r.other == nil {
			r.other = map[string]bool{}
		}
		r.other[key] = true
		return
	}
	r.watch([]byte(value))
}

// suggestLayers notes a column that sorts the edges into a few kinds.
func (b *builder) suggestLayers() {
	if r := b.relation; len(r.values) > 1 && len(r.values) <= mostRelations && len(r.values) < r.rows {
		b.Notef(0, "the edges are of several kinds, such as %s and %s, which are merged; `layer_column = %s` makes each a layer",
			rowio.Show(r.values[0]), rowio.Show(r.values[1]), r.key)
	}
}
