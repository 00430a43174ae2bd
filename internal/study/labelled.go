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
	"github.com/vertexnom/vertexnom/internal/input/vertices"
	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/label"
	"github.com/vertexnom/vertexnom/internal/text/message"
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
		return class == "" || !label.IsNone(class)
	})
	key := fmt.Sprintf("%#v%q", settings.Encode(&d), classes)
	if known := cmp.Or(l.loaded[key], l.loaded[key+target]); known != nil {
		return known, nil
	}
	c, err := d.readGraph(ctx, classes, l.Log, func(c *datasets.Contents) error { return d.readLabels(c, target) })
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
	for _, class := range labels {
		g.Sizes[class]++
	}
	if positives != "" {
		message.Tell(l.Log, message.Input.Notef("the labels are positives only: the %d vertices of %q are the target, and all other vertices count as outside it", g.Sizes[positives], positives))
		if outside := g.Sizes[positives] - len(rowio.Filter(g.Candidates, func(v int) bool { return labels[v] == positives })); g.Candidates != nil && outside > 0 {
			message.Tell(l.Log, message.Input.Notef("%s always among the seeds, because only candidates are ranked", words.Plural(outside, "target that is not a candidate is", "targets that are not candidates are")))
		}
	} else if g.Sizes[""] > 0 {
		message.Tell(l.Log, message.Input.Notef("%s not scored", words.Plural(g.Sizes[""], "vertex has no label, so it is", "vertices have no label, so they are")))
	}
	delete(g.Sizes, "")
	// The graph is kept for other targets, so every class counts as sought.
	warnings, err := checkCopies(network, trueLabelling(labels, positives), anyClass)
	if err != nil {
		return nil, err
	}
	message.Tell(l.Log, warnings...)
	if l.loaded == nil {
		l.loaded = map[string]*Labelled{}
	}
	l.loaded[key] = g
	return g, nil
}

// complete reads the candidates, and tells log what was read.
func (d Data) complete(c contents, log io.Writer) (g *Labelled, err error) {
	network := c.Network
	if err := d.refuseLabels(network, d.Labels); err != nil {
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
	message.Tell(log, network.SummaryMessage())
	for _, note := range network.Messages()[c.known:] {
		if note.Format != vertices.Unlabelled { // Load says more
			message.Tell(log, note)
		}
	}
	return g, nil
}

// readLabels gives each vertex a label, unless a data set has.
func (d *Data) readLabels(c *datasets.Contents, target string) (err error) {
	switch {
	case c.Labels != nil:
	case d.Labels == "" && c.LabelPath == "":
		c.Labels, err = c.Network.Attribute(d.Column)
	case d.Labels == "", d.Overlapping, strings.EqualFold(d.Column, "none"), d.Column == "" && d.IDColumn == "" && c.Network.IsPositives(d.Known):
		c.Labels, err = d.readPositives(*c, target)
	default:
		c.Labels, err = c.Network.Labels(d.Known, d.LabelOptions)
	}
	return err
}

// contents is what has been read.
type contents struct {
	datasets.Contents
	known int // the first notes, on a data set's own files, which need no checking
}

// readGraph reads the graph or the data set, lets match read the labels, and reads the attributes.
// It sets d.Known to the list of labels, if a data set has not matched it already.
func (d *Data) readGraph(ctx context.Context, classes []string, log io.Writer, match func(*datasets.Contents) error) (c contents, err error) {
	d.Layers = slices.Clone(d.Layers) // locate changes them
	if err := locate(d); err != nil {
		return c, err
	}
	readTables := func(network *graphio.Network) error {
		c.Network = network
		if err := match(&c.Contents); err != nil {
			return err
		}
		return d.read(network)
	}
	if d.Files() == nil {
		if c.Contents, err = d.readDataset(ctx, log); err == nil && c.Labels == nil {
			d.Known, err = graphio.ReadList(c.LabelPath)
		}
		if err != nil {
			return c, err
		}
		c.known = len(c.Network.Notes())
		err = readTables(c.Network)
		return c, err
	}
	c.LabelPath = d.Labels
	c.SetColumns = graphio.SeedOptions{Column: d.Column, IDColumn: d.IDColumn, Literal: d.Literal}
	if d.Labels != "" {
		list, err := graphio.ReadList(d.Labels)
		if err != nil {
			return c, err
		}
		d.Known = list.WithClasses(classes...)
	}
	_, _, err = d.open(readTables)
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
