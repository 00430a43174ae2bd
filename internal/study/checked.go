package study

import (
	"errors"
	"io"
	"slices"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/schemes"
)

// CheckedError is a fault in the file of checked vertices, which all targets share.
type CheckedError struct{ error }

func (e CheckedError) Unwrap() error { return e.error }

// checkedFile is that file, with what the seeds file as a whole says of its labels.
type checkedFile struct {
	rows    []graphio.Check
	targets []string // the labels or the sets of the seeds
	overlap bool     // the seeds are positives only, so one target does not rule out another
	err     error
}

// Checks returns the rows of the file of checked vertices, for all targets. It is
// nil before the first problem.
func (in *Input) Checks() []graphio.Check {
	if in.checked == nil {
		return nil
	}
	return in.checked.rows
}

// readChecked must follow the seeds, which may change the names of the vertices.
func (in *Input) readChecked(log io.Writer) *checkedFile {
	if in.checked == nil {
		f := &checkedFile{overlap: in.query.Overlapping || in.Network.IsPositives(in.query.Known)}
		f.targets, _ = in.Targets() // a plain list has none
		f.rows, f.err = in.Network.ReadChecks(in.query.Checked, in.query.Strict)
		in.checked = f
		in.tell(log)
	}
	return in.checked
}

// addChecked sets p.Checked for in.Target. The caller asked for it by the name asked.
func (in *Input) addChecked(p *schemes.Problem, seeds []graphio.Seed, asked string, log io.Writer) error {
	if in.query.Checked == "" {
		return nil
	}
	f := in.readChecked(log)
	if f.err != nil {
		return CheckedError{f.err}
	}
	labels := checkLabels{checkedFile: f, target: in.Target, file: &rowio.File{Name: rowio.SplitPath(in.query.Checked).Name()}}
	labels.several = asked != in.query.Target && len(f.targets) > 1
	err := labels.numberClasses(p, seeds, in.query.Model)
	if err == nil {
		p.Checked, err = labels.collect(p.Seeds)
	}
	if err != nil {
		return CheckedError{err}
	}
	message.Tell(log, labels.file.Notes...)
	return nil
}

// numberClasses gives each class the block that it has in p.
func (c *checkLabels) numberClasses(p *schemes.Problem, seeds []graphio.Seed, model string) error {
	c.blocks = map[string]int{c.target: 0}
	if model != "" {
		m, err := readModel(model, c.target, p.Graph.Order())
		if err != nil {
			return err
		}
		for block, class := range m.Blocks {
			c.blocks[class] = block
		}
	}
	blocks := blocksByVertex(p.Seeds)
	for _, s := range seeds {
		if !s.NotTarget {
			c.blocks[s.Label] = blocks[s.Vertex]
		}
	}
	c.listClasses(model != "")
	return nil
}

func blocksByVertex(seeds []schemes.Seed) map[int]int {
	blocks := make(map[int]int, len(seeds))
	for _, s := range seeds {
		blocks[s.Vertex] = s.Block
	}
	return blocks
}

// collect returns each checked vertex that is no seed once, in the order of the file.
func (c *checkLabels) collect(seeds []schemes.Seed) ([]schemes.Seed, error) {
	type mention struct {
		graphio.Check
		index int
	}
	var checked []schemes.Seed
	var seeded, repeated, unrelated rowio.Tally
	seedBlocks := blocksByVertex(seeds)
	earlier := map[int]mention{}
	for _, row := range c.rows {
		if row.Vertex < 0 {
			continue
		}
		block, err := c.block(row)
		seedBlock, isSeed := seedBlocks[row.Vertex]
		first, isRepeat := earlier[row.Vertex]
		switch {
		case errors.Is(err, errUnchecked):
		case errors.Is(err, errOtherTarget):
			unrelated.Add(row.Line)
		case err != nil:
			return nil, c.file.Wrap(row.Line, err)
		case isSeed && !agree(block, seedBlock):
			return nil, c.file.Errorf(row.Line, "the label %s of %s contradicts the seeds, where it is %s; correct one of the two files",
				rowio.Show(row.Label), rowio.Show(row.Name), c.describe(seedBlock))
		case isSeed:
			seeded.Add(row.Line)
		case isRepeat && !agree(block, checked[first.index].Block):
			return nil, c.file.Errorf(row.Line, "the vertex %s has two labels: %s here and %s on line %d; remove one of the rows",
				rowio.Show(row.Name), rowio.Show(row.Label), rowio.Show(first.Label), first.Line)
		case isRepeat:
			repeated.Add(row.Line)
			checked[first.index].Block = max(block, checked[first.index].Block) // a class says more than NotTarget
		default:
			earlier[row.Vertex] = mention{row, len(checked)}
			checked = append(checked, schemes.Seed{Vertex: row.Vertex, Block: block})
		}
	}
	c.file.NoteTally(seeded, "a checked vertex that is also a seed counts only as a seed")
	c.file.NoteTally(repeated, "a vertex that is listed again counts once")
	if !c.several {
		c.file.NoteTally(unrelated, "a row about another target says nothing of this one, and is skipped")
	}
	return checked, c.reportOddLabels()
}

// agree reports whether a vertex can be in both blocks.
func agree(a, b int) bool {
	return a == b || a != 0 && b != 0 && min(a, b) == schemes.NotTarget
}

func (c *checkLabels) describe(block int) string {
	switch block {
	case 0:
		return "in the target"
	case schemes.NotTarget:
		return "outside the target"
	}
	i := slices.IndexFunc(c.classes, func(class string) bool { return c.blocks[class] == block })
	return "in the class " + rowio.Show(c.classes[i])
}
