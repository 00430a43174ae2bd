package graphio

import (
	"cmp"
	"slices"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// Seed is a vertex whose class is known, or known not to be the target.
type Seed struct {
	Vertex int
	// Label is the class. It is "" if NotTarget is set.
	Label string
	// NotTarget says that the vertex is in some class other than the target.
	NotTarget bool
}

// List is a file of seeds or labels that has been read, but not yet matched to a graph.
type List struct {
	list    *layout.List
	classes *[]string // nil for none; a pointer keeps lists comparable
}

func (l *List) held() *layout.List {
	if l == nil {
		return nil
	}
	return l.list
}

func (l *List) options(vertex, label string, literal bool) vertices.Options {
	return vertices.Options{Vertex: vertex, Label: label, Literal: literal, Classes: *cmp.Or(l.classes, new([]string))}
}

// ReadList reads the file at path, or standard input if path is "-". The path may end as for [ReadFile].
func ReadList(path string) (*List, error) {
	list, err := layout.ReadList(path)
	if err != nil {
		return nil, err
	}
	return &List{list: list}, nil
}

// WithClasses returns the list with labels that count as classes even if they look
// like a missing value, as NA does. The target of [Network.Seeds] always counts.
func (l *List) WithClasses(classes ...string) *List {
	return &List{l.list, &classes}
}

// SeedOptions says how to take seeds from a list. Its tags are as in [Options].
type SeedOptions struct {
	// Target is the label or the set that is sought. It may be left out if the
	// list has one label or none, or only true and false.
	Target string `toml:"target" help:"find the class that has this LABEL"`
	// Strict makes a name that no vertex has an error, and not a warning.
	Strict bool `toml:"strict_seeds" help:"stop with an error, instead of a warning, if a seed is not in the graph"`
	// Column holds the labels, or is "none" in a plain list. It and the others are as in [LabelOptions].
	Column   string `toml:"label_column" help:"read the labels of the seeds from the column NAME, or give none for a plain list"`
	IDColumn string `toml:"id_column" help:"read the vertices of the seeds file from the column NAME"`
	Literal  bool   `toml:"literal_labels" help:"treat labels such as NA and unknown as classes instead of missing values"`
	// Overlapping treats the labels as sets, as in a GMT file: a vertex with only other labels is no seed.
	Overlapping bool `toml:"overlapping" help:"treat the labels as sets that may overlap, so that a seed of one is still ranked for the others"`
}

// Seeds takes the seeds from rows of vertex,label, with or without a header, in
// which the label "!TARGET" or "not TARGET" marks a vertex as not in the target.
// The list may also be plain names, or GMT sets of which the target is one. Each
// vertex is returned once, in the list's order, and with them the target's label.
//
// It fails if no seed of the target is in the graph. If the list knows the vertices
// by another of their attributes, n.Names changes to that. [Network.Notes] says
// so, and which names are not in the graph.
func (n *Network) Seeds(l *List, opt SeedOptions) (seeds []Seed, target string, err error) {
	err = n.match(func(v *vertices.Set) error {
		var known []vertices.Seed
		options := l.options(opt.IDColumn, opt.Column, opt.Literal)
		options.Overlapping = opt.Overlapping
		known, target, err = v.ReadSeeds(l.list, opt.Target, opt.Strict, options)
		for _, k := range known {
			seeds = append(seeds, Seed(k))
		}
		return err
	})
	return seeds, target, err
}

// Targets returns each target for which [Network.Seeds] could be asked: the names of a
// list's sets in its order, or its labels sorted. It fails on a list that has neither.
func (n *Network) Targets(l *List) ([]string, error) { return n.TargetsWith(l, SeedOptions{}) }

// TargetsWith is [Network.Targets] for a list whose columns opt names.
func (n *Network) TargetsWith(l *List, opt SeedOptions) (targets []string, err error) {
	err = n.match(func(v *vertices.Set) error {
		targets, err = v.Targets(l.list, l.options(opt.IDColumn, opt.Column, opt.Literal))
		return err
	})
	return targets, err
}

// IsPositives reports whether a list only names the members of a set or of several, so
// that it suits [Network.Seeds] and not [Network.Labels].
func (n *Network) IsPositives(l *List) bool {
	probe := n.vertices // a copy, as matching may change the names
	probe.File = new(rowio.File)
	probe.Names = n.Names
	return probe.IsPositives(l.list)
}

// ReadSeeds is [Network.Seeds] for the file at path, with Strict set.
func (n *Network) ReadSeeds(path, target string) ([]Seed, error) {
	l, err := ReadList(path)
	if err != nil {
		return nil, err
	}
	seeds, _, err := n.Seeds(l, SeedOptions{Target: target, Strict: true})
	return seeds, err
}

// ReadLabels is [Network.Labels] for the file at path.
func (n *Network) ReadLabels(path string, opt LabelOptions) ([]string, error) {
	l, err := ReadList(path)
	if err != nil {
		return nil, err
	}
	return n.Labels(l, opt)
}

// Labels reads a table of vertices and labels, or a single column of labels
// in the order of the vertices. It returns a label for each vertex, "" for none.
// A bare NA, unknown or the like is none, unless opt.Literal is set.
//
// A vertex that only the table names is added to n as an isolated vertex, which
// replaces n.Graph and n.Names. If the table knows the vertices by another of
// their attributes, n.Names changes to that. [Network.Notes] reports both.
func (n *Network) Labels(l *List, opt LabelOptions) (labels []string, err error) {
	err = n.match(func(v *vertices.Set) error {
		labels, err = v.ReadLabels(l.list, l.options(opt.IDColumn, opt.Column, opt.Literal))
		return err
	})
	return labels, err
}

// ReadCandidates returns, in rising order, the vertices that the file at path lists.
// They are matched as seeds are. It fails if none is in the graph, and
// [Network.Notes] says which are not.
func (n *Network) ReadCandidates(path string) (candidates []int, err error) {
	l, err := layout.ReadList(path)
	if err != nil {
		return nil, err
	}
	err = n.match(func(v *vertices.Set) error {
		candidates, err = v.ReadCandidates(l)
		return err
	})
	return candidates, err
}

// ReadPairs returns the rows of the file at path, each a vertex of n and its counterpart in other, which may be n too.
// It fails on a vertex that is absent, or in two pairs.
func (n *Network) ReadPairs(path string, other *Network) (pairs [][2]int, err error) {
	l, err := layout.ReadList(path)
	if err != nil {
		return nil, err
	}
	other.vertices.File, other.vertices.Names = &other.file, other.Names
	err = n.match(func(v *vertices.Set) error {
		pairs, err = v.ReadPairs(l, &other.vertices)
		return err
	})
	return pairs, err
}

// Attribute returns each vertex's value of a GML or GraphML attribute or a
// Pajek partition, with "" where it has none. If name is "", it takes the only
// attribute that looks like a class, and fails with a list if there are several.
func (n *Network) Attribute(name string) (values []string, err error) {
	err = n.match(func(v *vertices.Set) error {
		values, err = v.Attribute(name)
		return err
	})
	return values, err
}

// match lets read match a file to the vertices, and takes over the names that it
// changes or adds.
func (n *Network) match(read func(*vertices.Set) error) error {
	n.vertices.File, n.vertices.Names = &n.file, slices.Clip(n.Names)
	if err := read(&n.vertices); err != nil {
		return err
	}
	kept := len(n.Names)
	n.Names = n.vertices.Names[:kept]
	if added := n.vertices.Names[kept:]; len(added) > 0 {
		return n.addIsolated(added)
	}
	return nil
}
