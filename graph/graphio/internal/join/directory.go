package join

import (
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Directory finds the vertex that a seeds or labels file names.
type Directory map[string]int

// NewDirectory indexes the names.
func NewDirectory(names []string) Directory {
	d := make(Directory, len(names))
	for v, name := range names {
		d[name] = v
	}
	// A plain spelling never hides an exact one.
	for v, name := range names {
		if plain := PlainSpelling(name); plain != name {
			if _, taken := d[plain]; !taken {
				d[plain] = v
			}
		}
	}
	return d
}

func (d Directory) find(name string) (int, bool) {
	v, ok := d[name]
	if !ok {
		v, ok = d[PlainSpelling(name)]
	}
	return v, ok
}

func (d Directory) has(name string) bool {
	_, ok := d.find(name)
	return ok
}

// PlainSpelling undoes what software does to a name unasked: pandas turns 12
// into 12.0, R turns 100000 into 1e+05, and macOS takes é apart.
func PlainSpelling(name string) string {
	if whole, ok := strings.CutSuffix(name, ".0"); ok {
		if _, ok := rowio.ParseCount(whole); ok {
			return whole
		}
	}
	if len(name) == len("1e+05") && strings.EqualFold(name[1:3], "e+") {
		digit, ok := rowio.ParseCount(name[:1])
		if zeros, isPower := rowio.ParseCount(name[3:]); ok && isPower {
			return strconv.Itoa(digit) + strings.Repeat("0", zeros)
		}
	}
	return norm.NFC.String(name)
}

// Matches counts, for each column, the distinct vertices that it names.
func Matches(rows []rowio.Row, vertices Directory) []int {
	type hit struct{ column, vertex int32 }
	counts, seen := []int{0}, make(map[hit]struct{})
	for _, r := range rows {
		for i, cell := range r.Cells {
			if i == len(counts) {
				counts = append(counts, 0)
			}
			if v, ok := vertices.find(cell); ok {
				before := len(seen)
				seen[hit{int32(i), int32(v)}] = struct{}{}
				counts[i] += len(seen) - before
			}
		}
	}
	return counts
}

// foldedDirectory indexes the names in lower case, but for those that then collide.
func foldedDirectory(names []string) Directory {
	d, twice := make(Directory, len(names)), []string(nil)
	for v, name := range names {
		key := strings.ToLower(name)
		if _, taken := d[key]; taken {
			twice = append(twice, key)
		}
		d[key] = v
	}
	for _, key := range twice {
		delete(d, key)
	}
	return d
}
