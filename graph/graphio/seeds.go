package graphio

import "github.com/vertexnom/vertexnom/graph/graphio/internal/join"

// Seed is a vertex whose class is known, or known not to be the target.
type Seed struct {
	Vertex int
	// Label is the class. It is "" if NotTarget is set.
	Label string
	// NotTarget says that the vertex is in some class other than the target.
	NotTarget bool
}

// ReadSeeds reads rows of vertex,label, with or without a header, in which the
// label "!TARGET" or "not TARGET" marks a vertex as not in the target class.
// The file may also be a plain list of names; these all get the label target,
// which may then be "". Each vertex is returned once, in the file's order.
//
// It fails if a seed is not in the graph or has two labels, or if no seed has
// the label target. If the file knows the vertices by another of their
// attributes, n.Names changes to that, and [Network.Notes] says so.
func (n *Network) ReadSeeds(path, target string) (seeds []Seed, err error) {
	err = n.match(func(v *join.Vertices) error {
		known, err := v.ReadSeeds(path, target)
		for _, k := range known {
			seeds = append(seeds, Seed(k))
		}
		return err
	})
	return seeds, err
}

// ReadLabels reads a table of vertices and labels, or a single column of labels
// in the order of the vertices. It returns a label for each vertex, "" for none;
// NA is a label like any other.
//
// A vertex that only the table names is added to n as an isolated vertex, which
// replaces n.Graph and n.Names. If the table knows the vertices by another of
// their attributes, n.Names changes to that. [Network.Notes] reports both.
func (n *Network) ReadLabels(path string, opt LabelOptions) (labels []string, err error) {
	err = n.match(func(v *join.Vertices) error {
		labels, err = v.ReadLabels(path, join.Columns(opt))
		return err
	})
	return labels, err
}

// Attribute returns each vertex's value of a GML or GraphML attribute or a
// Pajek partition, with "" where it has none. If name is "", it takes the only
// attribute that looks like a class, and fails with a list if there are several.
func (n *Network) Attribute(name string) (values []string, err error) {
	err = n.match(func(v *join.Vertices) error {
		values, err = v.Attribute(name)
		return err
	})
	return values, err
}

// match lets read match a file to the vertices, and takes over the names that it
// changes or adds.
func (n *Network) match(read func(*join.Vertices) error) error {
	n.vertices.File, n.vertices.Names = &n.file, n.Names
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
