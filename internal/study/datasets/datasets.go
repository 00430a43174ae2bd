// Package datasets finds, downloads and reads the public graphs that runexp
// knows by name.
package datasets

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// Dataset describes a labelled graph.
type Dataset struct {
	Name        string
	Description string // one line
	Credit      string
	Terms       string

	address string // of the pinned commit
	folder  string // that it shares with other data sets, in place of its name

	graphs    []file // if there are several, each is a layer
	options   graphio.Options
	rankFirst bool // only the vertices of the first layer are candidates

	labels   file
	sets     bool // the labels name sets, which may overlap
	idColumn string
	column   string                       // of the default labels
	class    func(string) (string, error) // if set, turns that column into the labels

	attributes file // optional
	// pairs, unless it is "", is the column of labels that a vertex shares with its counterpart on the other side.
	pairs string
}

// Contents is a data set as it has been read.
type Contents struct {
	Network *graphio.Network
	// Candidates is nil if every vertex is to be ranked.
	Candidates []int
	// Labels is nil if the file at LabelPath lists sets, whose columns SetColumns names.
	Labels     []string
	LabelPath  string
	SetColumns graphio.SeedOptions
}

// file is a file of a data set, at path under its address.
type file struct{ path, sha256 string }

// Names returns the names of the data sets.
func Names() []string {
	names := make([]string, len(catalogue))
	for i, d := range catalogue {
		names[i] = d.Name
	}
	return names
}

// Lookup returns the data set of that name.
func Lookup(name string) (Dataset, error) {
	i := slices.Index(Names(), name)
	if i < 0 {
		// By edit distance alone, the start of a long name is nearer to any short one.
		offered := slices.DeleteFunc(Names(), func(known string) bool { return !strings.HasPrefix(known, name) })
		if len(offered) == 0 {
			offered = Names()
		}
		return Dataset{}, fmt.Errorf("unknown data set %q; %s", name, suggest.Hint(name, offered))
	}
	return catalogue[i], nil
}

// Load reads a data set and a label for each vertex: the usual ones if column
// is "", or else that column of its table as it stands. Each file is taken
// from its folder in $RUNEXP_DATA, else from the user's cache, else downloaded to the
// cache, and must have its pinned hash. Downloads are announced on progress,
// which may be nil.
func Load(ctx context.Context, name, column string, progress io.Writer) (Contents, error) {
	d, err := Lookup(name)
	if err != nil {
		return Contents{}, err
	}
	if progress == nil {
		progress = io.Discard
	}
	return d.load(ctx, column, progress)
}

// LoadPairs is [Load] for a data set whose labels are two sides. It also returns a name for each vertex that only its counterpart shares.
func LoadPairs(ctx context.Context, name string, progress io.Writer) (c Contents, pairs []string, err error) {
	d, err := Lookup(name)
	if err != nil {
		return c, nil, err
	} else if d.pairs == "" {
		return c, nil, fmt.Errorf("the data set %q has no known pairs; choose one whose name starts with sides", name)
	}
	if c, err = d.load(ctx, "", progress); err == nil {
		pairs, err = d.readLabels(c.Network, c.LabelPath, d.pairs)
	}
	return c, pairs, err
}

func (d Dataset) load(ctx context.Context, column string, progress io.Writer) (c Contents, err error) {
	paths := map[file]string{}
	for _, f := range d.files() {
		if paths[f], err = d.locate(ctx, f, progress); err != nil {
			return c, err
		}
	}
	var layers []string
	for _, f := range d.graphs {
		layers = append(layers, paths[f])
	}
	if c.Network, err = graphio.ReadLayers(layers, d.options); err != nil {
		return c, err
	}
	for v := range c.Network.Names {
		if d.rankFirst && c.Network.Layers[0].Graph.Degree(v) > 0 {
			c.Candidates = append(c.Candidates, v)
		}
	}
	c.LabelPath = paths[d.labels]
	if d.sets {
		c.SetColumns = graphio.SeedOptions{Column: cmp.Or(column, d.column), IDColumn: d.idColumn}
	} else if c.Labels, err = d.readLabels(c.Network, c.LabelPath, column); err != nil {
		return c, err
	}
	if path, ok := paths[d.attributes]; ok {
		err = c.Network.ReadAttributes(path, nil)
	}
	return c, err
}

// files lists each file once.
func (d Dataset) files() (files []file) {
	for _, f := range slices.Concat(d.graphs, []file{d.labels, d.attributes}) {
		if f.path != "" && !slices.Contains(files, f) {
			files = append(files, f)
		}
	}
	return files
}

func (d Dataset) readLabels(network *graphio.Network, path, column string) ([]string, error) {
	labels, err := network.ReadLabels(path, graphio.LabelOptions{Column: cmp.Or(column, d.column), IDColumn: d.idColumn, Literal: true})
	if err != nil || column != "" || d.class == nil {
		return labels, err
	}
	for v, label := range labels {
		if labels[v], err = d.class(label); err != nil {
			return nil, fmt.Errorf("%s: vertex %s: %w", path, network.Names[v], err)
		}
	}
	return labels, nil
}
