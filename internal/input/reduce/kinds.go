package reduce

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/heading"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// MaxLayers keeps a column of ids from being taken for layers.
const MaxLayers = 1000

// unnamedLayer is the layer of the edges that have no value under the layer column.
const unnamedLayer = "(none)"

// layerColumn numbers the values of the column or the attribute that holds the layers.
type layerColumn struct {
	value   []byte // for the next entry
	names   []string
	numbers map[string]uint16 // by each spelling of a name
	of      []uint16          // each entry
}

func (c *layerColumn) set(value []byte) { c.value = append(c.value[:0], value...) }

// take gives the latest entry its layer.
func (c *layerColumn) take(e *Entries, line int) {
	number, known := c.numbers[string(c.value)]
	if !known {
		name := rowio.ID(string(c.value))
		if number, known = c.numbers[name]; !known {
			number = uint16(len(c.names))
			c.names = append(c.names, name)
		}
		c.numbers[name], c.numbers[string(c.value)] = number, number
		if len(c.names)*max(1, len(e.layout.Weights)) > MaxLayers {
			e.Failf(line, "%s makes more layers than the limit of %d; give `layer_column` a column with few values, such as the kind of edge, and no ids", rowio.Show(name), MaxLayers)
		}
	}
	c.of, c.value = append(grown(c.of), number), c.value[:0]
}

// A column is suggested for layers if it has from 2 to mostKinds values. Once it has
// two, kindRows are enough to tell.
const (
	mostKinds = 100
	kindRows  = 10_000
)

// kinds gathers the values of a column that may hold layers, though the user has not said so.
// The sample is not enough, as the first rows of a file that is sorted by layer have a single value.
type kinds struct {
	key    string
	values []string
	last   string
	rows   int
	other  map[string]bool // attributes that are known to be no such column
}

func (k *kinds) watch(value []byte) {
	k.rows++
	if len(k.values) > mostKinds || len(k.values) > 1 && k.rows > kindRows || len(value) == 0 || string(value) == k.last {
		return
	}
	i := slices.IndexFunc(k.values, func(known string) bool { return known == string(value) })
	if i < 0 {
		i = len(k.values)
		k.values = append(k.values, string(value))
	}
	k.last = k.values[i]
}

// watchAttribute watches the first attribute of the edges that is named as layers are.
func (k *kinds) watchAttribute(key, value string) {
	switch {
	case key == k.key:
	case k.key != "" || k.other[key]:
		return
	case heading.Layer.Has(key):
		k.key = key
	default:
		if k.other == nil {
			k.other = map[string]bool{}
		}
		k.other[key] = true
		return
	}
	k.watch([]byte(value))
}

// suggest notes a column that sorts the edges into a few kinds.
func (k *kinds) suggest(file *rowio.File) {
	if len(k.values) > 1 && len(k.values) <= mostKinds && len(k.values) < k.rows {
		file.Notef(0, "the edges are of several kinds, such as %s and %s, which are merged; `layer_column = %s` makes each a layer",
			rowio.Show(k.values[0]), rowio.Show(k.values[1]), k.key)
	}
}
