package study

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Labelled is a graph with a true label, or "", for each vertex.
type Labelled struct {
	*graphio.Network
	Labels []string
	Sizes  map[string]int // of each class
	// Positives, unless it is "", is the only class that the labels gave. Every other
	// vertex is then in the class [Rest].
	Positives string
	// Digest changes with the content, wherever its files lie. Stored records are
	// found by it, so it must stay the same for the same content.
	Digest string
	// EvidenceDigest does so for the directions, weights and attributes, if there are any.
	EvidenceDigest string
	// Candidates is nil if every vertex is to be ranked.
	Candidates []int
	// LayersDigest and CandidatesDigest are likewise "" if there are none.
	LayersDigest, CandidatesDigest string

	labelPath string // "" if the labels are in the graph file
}

// Loader reads each labelled graph once, however often it is asked for.
type Loader struct {
	Log    io.Writer // is told what was read
	loaded map[string]*Labelled
}

// Load returns the graph and labels that d describes. The target, which may be "",
// picks one of several sets, or names a plain list. It and the further classes count
// as labels even if they look like a missing value.
func (l *Loader) Load(ctx context.Context, d Data, target string, classes ...string) (*Labelled, error) {
	classes = slices.DeleteFunc(append([]string{target}, classes...), func(class string) bool {
		return class == "" || !rowio.IsNoLabel(class)
	})
	key := fmt.Sprintf("%#v%q", settings.Encode(&d), classes)
	if known := cmp.Or(l.loaded[key], l.loaded[key+target]); known != nil {
		return known, nil
	}
	c, err := d.readLabelled(ctx, target, classes, l.Log)
	if err != nil {
		return nil, err
	}
	g, err := d.complete(c, l.Log)
	if err != nil {
		return nil, err
	}
	network, labels, positives := g.Network, g.Labels, g.Positives
	if positives != "" {
		key += target
	}
	for _, label := range labels {
		g.Sizes[label]++
	}
	if positives != "" {
		fmt.Fprintf(l.Log, "the labels are positives only: the %d vertices of %q are the target, and all other vertices count as outside it\n", g.Sizes[positives], positives)
		if outside := g.Sizes[positives] - len(rowio.Filter(g.Candidates, func(v int) bool { return labels[v] == positives })); g.Candidates != nil && outside > 0 {
			fmt.Fprintf(l.Log, "%s always among the seeds, because only candidates are ranked\n", words.Plural(outside, "target that is not a candidate is", "targets that are not candidates are"))
		}
	} else if g.Sizes[""] > 0 {
		fmt.Fprintf(l.Log, "%s not scored\n", words.Plural(g.Sizes[""], "vertex has no label, so it is", "vertices have no label, so they are"))
	}
	delete(g.Sizes, "")
	// The graph is kept for other targets, so every class counts as sought.
	warnings, err := checkCopies(network, trueLabelling(labels, positives), anyClass)
	if err != nil {
		return nil, err
	}
	printWarnings(l.Log, warnings)
	if l.loaded == nil {
		l.loaded = map[string]*Labelled{}
	}
	l.loaded[key] = g
	return g, nil
}

// complete reads the attributes and the candidates, and tells log what was read.
func (d Data) complete(c datasets.Contents, log io.Writer) (g *Labelled, err error) {
	network, pinned := c.Network, 0
	if d.Files() == nil {
		pinned = len(network.Notes()) // how a data set's own files are read needs no checking
	}
	if err := d.read(network); err != nil {
		return nil, err
	} else if err := d.refuseLabels(network, d.Labels); err != nil {
		return nil, err
	}
	labels := slices.Concat(c.Labels, make([]string, len(network.Names)-len(c.Labels)))
	positives := fillRest(labels)
	g = &Labelled{
		Network: network, Labels: labels, Sizes: map[string]int{}, Positives: positives, Candidates: c.Candidates, labelPath: c.LabelPath,
		Digest: digest(network, labels), EvidenceDigest: evidenceDigest(network), LayersDigest: layersDigest(network.Layers),
	}
	if d.Candidates != "" {
		if g.Candidates, err = d.readCandidates(network); err != nil {
			return nil, err
		}
	}
	if g.Candidates != nil {
		g.CandidatesDigest = shortSum(fmt.Append(nil, g.Candidates))
	}
	fmt.Fprintln(log, network.Summary())
	for _, note := range network.Notes()[pinned:] {
		if !strings.HasSuffix(note, " no label") { // Load says more
			fmt.Fprintln(log, note)
		}
	}
	return g, nil
}

// readLabelled reads the graph and a label for each vertex.
func (d *Data) readLabelled(ctx context.Context, target string, classes []string, log io.Writer) (datasets.Contents, error) {
	c, err := d.readGraph(ctx, classes, log)
	switch {
	case err != nil || c.Labels != nil:
	case d.Labels == "" && c.LabelPath == "":
		c.Labels, err = c.Network.Attribute(d.Column)
	case d.Labels == "", strings.EqualFold(d.Column, "none"), d.Column == "" && d.IDColumn == "" && c.Network.IsPositives(d.Known):
		c.Labels, err = d.readPositives(c, target)
	default:
		c.Labels, err = c.Network.Labels(d.Known, d.LabelOptions)
	}
	return c, err
}

// readGraph reads the graph or the data set. It sets d.Known to the list of labels, if that is still to be matched.
func (d *Data) readGraph(ctx context.Context, classes []string, log io.Writer) (c datasets.Contents, err error) {
	d.Layers = slices.Clone(d.Layers) // locate changes them
	if err := locate(d); err != nil {
		return c, err
	}
	if d.Files() == nil {
		if c, err = d.readDataset(ctx, log); err == nil && c.Labels == nil {
			d.Known, err = graphio.ReadList(c.LabelPath)
		}
		return c, err
	}
	c.LabelPath, c.SetColumns = d.Labels, graphio.SeedOptions{Column: d.Column, IDColumn: d.IDColumn, Literal: d.Literal}
	if d.Labels != "" {
		list, err := graphio.ReadList(d.Labels)
		if err != nil {
			return c, err
		}
		d.Known = list.WithClasses(classes...)
	}
	c.Network, _, err = d.open()
	return c, err
}

func (d Data) readDataset(ctx context.Context, log io.Writer) (datasets.Contents, error) {
	for _, key := range slices.Sorted(maps.Keys(settings.Encode(&d))) {
		if !slices.Contains([]string{"dataset", "label_column", "attributes", "attribute_columns", "candidates"}, key) {
			return datasets.Contents{}, fmt.Errorf("`%s` needs `graph` in place of `dataset`", key)
		}
	}
	return datasets.Load(ctx, d.Dataset, d.Column, log)
}
