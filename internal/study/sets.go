package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/tally"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Set is a named set of vertices, such as the genes of a disease. Sets may overlap.
type Set struct {
	Name    string
	Members []int // in rising order
}

// LoadSets returns the graph that d describes, with no labels, and the sets of its file of labels:
// those of a GMT file, the vertices under each label of a table, or a plain list. If the target
// is not "", it is the only one.
func (l *Loader) LoadSets(ctx context.Context, d Data, target string) (*Labelled, []Set, error) {
	c, err := d.readGraph(ctx, nil, l.Log, func(*datasets.Contents) error { return nil })
	if err != nil {
		return nil, nil, err
	} else if d.Known == nil {
		return nil, nil, errors.New("`leave_one_out` needs sets; give `graph` with GMT sets or rows of vertex,set in `labels`, or a `dataset` of sets")
	}
	g, err := d.complete(c, l.Log)
	if err != nil {
		return nil, nil, err
	}
	told := len(g.Notes())
	names := []string{target}
	if target == "" {
		// A plain list has no names of sets, and is one set. Any other fault shows below.
		if all, err := g.TargetsWith(d.Known, c.SetColumns); err == nil {
			names = all
		} else if !g.IsPositives(d.Known) {
			return nil, nil, err
		}
	}
	var sets []Set
	var lost []error
	for _, name := range names {
		if set, err := d.readSet(c.Contents, name); err != nil {
			lost = append(lost, err)
		} else {
			sets = append(sets, set)
		}
	}
	if sets == nil {
		return nil, nil, cmp.Or(append(lost, fmt.Errorf("%s has no sets; check `labels`", c.LabelPath))...)
	} else if lost != nil {
		message.Tell(l.Log, message.Input.Warnf("%s left out; the reason for the first is: %v", words.Plural(len(lost), "set is", "sets are"), lost[0]))
	}
	if err := checkSets(g, sets, l.Log); err != nil {
		return nil, nil, err
	}
	if d.Files() == nil {
		return g, sets, nil
	}
	const mostNotes = 5 // each set may have its own
	notes := slices.CompactFunc(g.Messages()[told:], func(a, b message.Message) bool { return a.Text() == b.Text() })
	message.Tell(l.Log, notes[:min(len(notes), mostNotes)]...)
	if len(notes) > mostNotes {
		message.Tell(l.Log, message.Input.Notef("and %d more notes on the sets; `target` shows those of one", len(notes)-mostNotes))
	}
	return g, sets, nil
}

// checkSets is [checkCopies] for each set alone, as sets may overlap.
func checkSets(g *Labelled, sets []Set, log io.Writer) error {
	var all tally.Tally
	for _, set := range sets {
		warnings, err := checkCopies(g.Network, labelling{members: map[string][]int{set.Name: set.Members}}, anyClass)
		if err != nil {
			return err
		}
		all.Add(set.Name, warnings...)
	}
	for _, group := range all.Groups {
		message.Tell(log, message.Input.Warnf("%d of %s: %s", group.Count, words.Count(len(sets), "set"), group.Text()))
	}
	return nil
}

// readSet reads one set of d.Known. A plain list is named after its file, unless name is given.
func (d Data) readSet(c datasets.Contents, name string) (Set, error) {
	options := c.SetColumns
	options.Target, options.Overlapping = name, true
	listed, name, err := c.Network.Seeds(d.Known, options)
	set := Set{Name: cmp.Or(name, ListName(c.LabelPath))}
	for _, s := range listed {
		if !s.NotTarget && s.Label == name {
			set.Members = append(set.Members, s.Vertex)
		}
	}
	slices.Sort(set.Members)
	return set, err
}
