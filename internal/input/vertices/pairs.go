package vertices

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// ReadPairs reads rows that each have a vertex of n and its counterpart in other, which may be n too.
// A row without a counterpart is skipped. It fails on an absent vertex, and on one in two pairs.
func (n *Set) ReadPairs(l *layout.List, other *Set) (pairs [][2]int, err error) {
	_, rows, err := n.split(l)
	if err != nil {
		return nil, err
	}
	sets := [2]*Set{n, other}
	found := [2]directory{n.directory(), other.directory()}
	guess, err := rows.GuessPairs(found[0], found[1])
	if err != nil {
		return nil, err
	}
	earlier := [2]map[int]rowio.Row{{}, {}}
	if n == other {
		earlier[1] = earlier[0]
	}
	var lone rowio.Tally
	for _, r := range rows.Body(guess).Sample {
		names := [2]string{r.Cell(guess.Vertex), r.Cell(guess.Label)}
		if names[1] == "" && len(r.Cells) > guess.Label || r.Lacks(guess.Label) && names[1] != "" {
			lone.Add(r.Line)
			continue
		}
		var pair [2]int
		for side, name := range names {
			v, ok := found[side].Find(name)
			pair[side] = v
			if !ok {
				hint := cmp.Or(sets[side].nearMiss(name), "its vertices have names such as "+rowio.Show(sets[side].Names[0]))
				return nil, rows.Errorf(r.Line, "the vertex %s is not in %s; %s", rowio.Show(name), sets[side].File.Name, hint)
			}
		}
		if old, ok := earlier[0][pair[0]]; ok && slices.Contains(old.Cells, names[1]) && names[0] != names[1] || ok && slices.Equal(old.Cells, r.Cells) { // the same pair again
			continue
		}
		for side, v := range pair {
			if old, taken := earlier[side][v]; taken {
				return nil, rows.Errorf(r.Line, "the vertex %s is in two pairs, here and on line %d; remove one of them", rowio.Show(names[side]), old.Line)
			}
			earlier[side][v] = r
		}
		pairs = append(pairs, pair)
	}
	rows.NoteTally(lone, "a row without a counterpart is skipped")
	n.Record(layout.Pairs, rows.File)
	return pairs, nil
}
