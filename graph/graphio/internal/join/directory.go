package join

import (
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Directory finds the vertex that another file names.
type Directory struct {
	names  []string
	exact  map[string]int
	folded func() map[string]int // by the names in lower case, with -1 where those collide
	own    map[string]int        // further names that one file uses
}

// NewDirectory indexes the names.
func NewDirectory(names []string) Directory {
	d := Directory{names: slices.Clone(names), exact: make(map[string]int, len(names))}
	for v, name := range names {
		d.exact[name] = v
	}
	for v, name := range names {
		if plain := PlainSpelling(name); plain != name {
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
func (d Directory) alias(name string, v int) {
	if _, taken := d.exact[name]; !taken {
		d.exact[name] = v
	}
}

func (d Directory) find(name string) (v int, ok bool) {
	if v, ok = d.exact[name]; !ok {
		if v, ok = d.own[name]; !ok {
			v, ok = d.exact[PlainSpelling(name)]
		}
	}
	return v, ok
}

func (d Directory) has(name string) bool {
	_, ok := d.find(name)
	return ok
}

// findFolded finds the only vertex that has a name in some letter case.
func (d Directory) findFolded(name string) (int, bool) {
	v, ok := d.folded()[strings.ToLower(name)]
	return v, ok && v >= 0
}

func (d Directory) hasFolded(name string) bool {
	_, ok := d.findFolded(name)
	return ok || d.has(name)
}

// PlainSpelling is [rowio.ID], and also composes an é that macOS has taken apart.
func PlainSpelling(name string) string { return norm.NFC.String(rowio.ID(name)) }

// Matches counts, for each column, the distinct vertices that it names.
func (d Directory) Matches(rows []rowio.Row) []int {
	type hit struct{ column, vertex int32 }
	counts, seen := []int{0}, make(map[hit]bool)
	for _, r := range rows {
		for i, cell := range r.Cells {
			if i == len(counts) {
				counts = append(counts, 0)
			}
			if v, ok := d.find(cell); ok && !seen[hit{int32(i), int32(v)}] {
				seen[hit{int32(i), int32(v)}] = true
				counts[i]++
			}
		}
	}
	return counts
}

// Twins counts the names that equal an earlier one once both are folded, and
// returns the first such pair.
func Twins(names []string, fold func(string) string) (first, second string, count int) {
	earlier := make(map[string]int, len(names))
	for i, name := range names {
		key := fold(name)
		if j, seen := earlier[key]; !seen {
			earlier[key] = i
		} else if names[j] != name {
			if count++; count == 1 {
				first, second = names[j], name
			}
		}
	}
	return first, second, count
}
