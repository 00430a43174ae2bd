package vertices

import (
	"slices"
	"strings"
	"sync"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// directory finds the vertex that another file names.
type directory struct {
	names  []string
	exact  map[string]int
	folded func() map[string]int // by the names in lower case, with -1 where those collide
	own    map[string]int        // further names that one file uses
}

func newDirectory(names []string) directory {
	d := directory{names: slices.Clone(names), exact: make(map[string]int, len(names))}
	for v, name := range names {
		d.exact[name] = v
	}
	for v, name := range names {
		if plain := rowio.PlainSpelling(name); plain != name {
			d.alias(plain, v)
		}
	}
	d.folded = sync.OnceValue(func() map[string]int {
		folded := make(map[string]int, len(d.exact))
		for name, v := range d.exact {
			key := strings.ToLower(name)
			if other, taken := folded[key]; taken && other != v {
				v = -1
			}
			folded[key] = v
		}
		return folded
	})
	return d
}

// alias gives a vertex another name, unless that is taken.
func (d directory) alias(name string, v int) {
	if _, taken := d.exact[name]; !taken {
		d.exact[name] = v
	}
}

// Order implements [layout.Directory].
func (d directory) Order() int { return len(d.names) }

// Find implements [layout.Directory].
func (d directory) Find(name string) (v int, ok bool) {
	if v, ok = d.exact[name]; !ok {
		if v, ok = d.own[name]; !ok {
			v, ok = d.exact[rowio.PlainSpelling(name)]
		}
	}
	return v, ok
}

func (d directory) has(name string) bool {
	_, ok := d.Find(name)
	return ok
}

// findFolded finds the only vertex that has a name in some letter case.
func (d directory) findFolded(name string) (int, bool) {
	v, ok := d.folded()[strings.ToLower(name)]
	return v, ok && v >= 0
}

// Resembles implements [layout.Directory].
func (d directory) Resembles(name string) bool {
	_, ok := d.findFolded(name)
	return ok || d.has(name)
}
