package study

import (
	"cmp"
	"io"
	"maps"
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// ReadSizes reads rows of target,size, with or without a header. It fails if they have
// none of the targets, and tells log of any other target that they lack.
func ReadSizes(path string, targets []string, log io.Writer) (map[string]int, error) {
	in, err := rowio.Open(path, rowio.Sheet{})
	if err != nil {
		return nil, err
	}
	defer in.Close()
	rows, err := layout.Open(in)
	if err != nil {
		return nil, in.Wrap(0, err)
	}
	sizes := map[string]int{}
	for rows.Scan() {
		r := rows.Row()
		name, cell := r.Cell(0), r.Cell(1)
		if rowio.IsNumber(name) && slices.Contains(targets, cell) && !slices.Contains(targets, name) {
			name, cell = cell, name
		}
		size, isCount := rowio.ParseCount(rowio.ID(cell))
		switch old, repeats := sizes[name]; {
		case !isCount && len(sizes) == 0 && !slices.Contains(targets, name): // a title or a header
		case !isCount || size < 1 || r.Width() > 2:
			return nil, in.Errorf(r.Line, "%v is not a target and its size, which is a whole number from 1", r)
		case repeats && old != size:
			return nil, in.Errorf(r.Line, "the target %s has two sizes; remove one of the rows", rowio.Show(name))
		default:
			sizes[name] = size
		}
	}
	lacking := rowio.Filter(targets, func(target string) bool { return sizes[target] == 0 })
	switch err := cmp.Or(rows.Err(), in.Err()); {
	case err != nil:
		return nil, err
	case len(sizes) == 0:
		return nil, in.Errorf(0, "no row has a target and its size; give rows of target,size")
	case len(lacking) == len(targets):
		return nil, in.Errorf(0, "no row has the size of the target %q; %s", targets[0], suggest.Hint(targets[0], slices.Sorted(maps.Keys(sizes))))
	case len(lacking) > 0:
		in.Warnf(0, "there is no size for %s: %s", words.Count(len(lacking), "target"), words.List(rowio.Map(lacking, rowio.Show), 5))
	}
	message.Tell(log, in.Notes...)
	return sizes, nil
}
