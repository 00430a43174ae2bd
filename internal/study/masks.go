package study

import (
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// readMasks returns the vertices of each mask in a NumPy array, in rising order. The masks may
// be its rows or its columns. It returns nil for any other file, such as an array of vertex numbers.
func readMasks(path string, names []string) ([][]int, error) {
	in, err := rowio.Open(path, rowio.Sheet{})
	if err != nil {
		return nil, err
	}
	defer in.Close()
	a := in.Array
	if a == nil || a.Entries == nil {
		return nil, nil
	}
	var ones [][2]int
	binary := true
	if err := a.Entries(func(i, j int, x float64) error {
		binary = binary && x == 1
		ones = append(ones, [2]int{i, j})
		return nil
	}); err != nil {
		return nil, in.Wrap(0, err)
	}
	count, along := a.Rows, 1 // a mask in each row
	if a.Columns != len(names) {
		count, along = a.Columns, 0
	}
	switch {
	case a.Columns == 1 && (!binary || a.Rows <= 2):
		return nil, nil
	case !binary:
		return nil, in.Errorf(0, "the array has values other than 0 and 1; give masks, or one vector of vertices")
	case a.Rows != len(names) && a.Columns != len(names):
		return nil, in.Errorf(0, "the array is %d × %d, but a mask needs an entry for each of the %d vertices; check that the files belong together", a.Rows, a.Columns, len(names))
	case count < 1 || count > len(ones):
		return nil, in.Errorf(0, "a mask is empty; remove it")
	}
	vertexAt := numbered(names)
	if vertexAt == nil {
		return nil, in.Errorf(0, "a mask goes by position, but the vertices are not numbered from 0 or 1; give a list of their names")
	}
	masks := make([][]int, count)
	for _, at := range ones {
		masks[at[1-along]] = append(masks[at[1-along]], vertexAt[at[along]])
	}
	for i, mask := range masks {
		slices.Sort(mask)
		if mask == nil {
			return nil, in.Errorf(0, "mask %d is empty; remove it", i)
		}
	}
	return masks, nil
}

// numbered returns the vertices in the order of their names, or nil unless those count from 0 or 1.
func numbered(names []string) []int {
	first := 1
	if slices.Contains(names, "0") {
		first = 0
	}
	vertices := make([]int, len(names))
	for v, name := range names {
		i, err := strconv.Atoi(name)
		if err != nil || name != strconv.Itoa(i) || i < first || i-first >= len(names) {
			return nil
		}
		vertices[i-first] = v
	}
	return vertices
}
