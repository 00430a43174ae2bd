package experiments

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study/datasets"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/schemes"
)

// dataPrefix starts a path that lies in the folder of data sets.
const dataPrefix = "$RUNEXP_DATA/"

// sourceKeys are the keys of a scenario on a real graph.
type sourceKeys struct {
	Dataset       string   `toml:"dataset"`
	Graph         string   `toml:"graph"`
	Format        string   `toml:"format"`
	Header        string   `toml:"header"`
	Threshold     float64  `toml:"threshold"`
	NameAttribute string   `toml:"name_attribute"`
	Labels        string   `toml:"labels"`
	LabelColumn   string   `toml:"label_column"`
	IDColumn      string   `toml:"id_column"`
	Target        string   `toml:"target"`
	Classes       []string `toml:"classes"`
	SeedFraction  *float64 `toml:"seed_fraction"`
}

// observe sets g up to redraw seeds on a real graph.
func (g *group) observe(ctx context.Context, keys sourceKeys, graphs *graphLoader) (err error) {
	if g.real, err = graphs.load(ctx, keys); err != nil {
		return err
	}
	// The content counts, not where the files lie.
	delete(g.settings, "scenario.graph")
	delete(g.settings, "scenario.labels")
	g.settings["graph and labels"] = g.real.digest

	if g.classes, err = keys.order(g.real.sizes); err != nil {
		return err
	}
	index := map[string]int{"": -1}
	for k, class := range g.classes {
		index[class] = k
		g.model.Sizes = append(g.model.Sizes, g.real.sizes[class])
	}
	for _, label := range g.real.labels {
		g.blocks = append(g.blocks, index[label])
	}
	g.model.Lambda = schemes.Densities(g.real.Graph, g.blocks, len(g.classes))
	g.cache = schemes.NewCache(stream.New(g.seed, g.scenario, "cache").Uint64())
	g.task.Parameters = cmp.Or(g.task.Parameters, estimatedParameters)
	return g.countSeeds(keys)
}

// maxClasses keeps a column of names from being taken for labels.
const maxClasses = 1000

// order lists the classes: the target, those that the config names, and then
// the rest in alphabetical order.
func (keys sourceKeys) order(sizes map[string]int) ([]string, error) {
	all, classes := slices.Sorted(maps.Keys(sizes)), slices.Clone(keys.Classes)
	switch {
	case len(all) < 2 || len(all) > maxClasses:
		return nil, fmt.Errorf("labels: there are %d classes, and there must be from 2 to %d; check label_column", len(all), maxClasses)
	case keys.Target == "" && classes == nil:
		return nil, fmt.Errorf("target is missing: %s", suggest.Hint("", all))
	case classes == nil:
		classes = []string{keys.Target}
	case keys.Target != "" && keys.Target != classes[0]:
		return nil, fmt.Errorf("target = %q: it must be the first of classes; reorder classes and seeds", keys.Target)
	}
	for k, class := range classes {
		key := "classes"
		if keys.Classes == nil {
			key = "target"
		}
		if sizes[class] == 0 {
			return nil, fmt.Errorf("%s: no vertex has the label %q; %s", key, class, suggest.Hint(class, all))
		}
		if slices.Index(classes, class) < k {
			return nil, fmt.Errorf("classes: %q is there twice; list it once", class)
		}
	}
	return append(classes, slices.DeleteFunc(all, func(class string) bool { return slices.Contains(classes, class) })...), nil
}

// countSeeds decides how many seeds each class of a real graph gives.
func (g *group) countSeeds(keys sourceKeys) error {
	sizes, key := g.model.Sizes, "seeds_total"
	counts := slices.Clone(sizes)
	switch fraction := keys.SeedFraction; {
	case fraction != nil && (g.task.Seeds != nil || g.task.SeedsTotal != nil):
		return errors.New("seed_fraction: give it without seeds and seeds_total")
	case fraction != nil && !(*fraction > 0 && *fraction < 1):
		return fmt.Errorf("seed_fraction = %v: it must be strictly between 0 and 1", *fraction)
	case fraction != nil:
		key = "seed_fraction"
		for k, size := range sizes {
			counts[k] = max(1, min(size-1, int(math.Round(*fraction*float64(size)))))
		}
	case g.task.Seeds != nil && len(g.task.Seeds) != len(keys.Classes):
		return fmt.Errorf("seeds has %d entries but classes has %d; name the class of each count, the target first", len(g.task.Seeds), len(keys.Classes))
	case g.task.Seeds != nil:
		key = "seeds"
		clear(counts)
		copy(counts, g.task.Seeds)
	case g.task.SeedsTotal == nil:
		return errors.New("seed_fraction is missing; give it, or seeds_total, or seeds with classes")
	}
	if err := g.setSeeds(counts); err != nil {
		return err
	}
	for k, m := range g.seeds {
		if m > sizes[k] || k == 0 && m == sizes[k] {
			return fmt.Errorf("%s: %d seeds of class %q, which has %d vertices; the target needs one left to find, so use fewer", key, m, g.classes[k], sizes[k])
		}
	}
	if g.seeds[0] == 0 {
		return fmt.Errorf("%s: the target %q gets no seed; use more", key, g.classes[0])
	}
	return nil
}

// realGraph is a graph with a label, or "", for each vertex.
type realGraph struct {
	*graphio.Network
	labels []string
	sizes  map[string]int
	digest string
}

// graphLoader reads each graph once, however many scenarios use it.
type graphLoader struct {
	log    io.Writer
	loaded map[string]*realGraph
}

func (l *graphLoader) load(ctx context.Context, keys sourceKeys) (*realGraph, error) {
	keys.Target, keys.Classes, keys.SeedFraction = "", nil, nil
	key := fmt.Sprintf("%#v", keys)
	if r, ok := l.loaded[key]; ok {
		return r, nil
	}
	network, labels, err := keys.read(ctx, l.log)
	if err != nil {
		return nil, err
	}
	r := &realGraph{Network: network, labels: labels, sizes: map[string]int{}}
	hash := sha256.New()
	buf, text := make([]int32, 0, len(labels)), []byte(nil)
	for v, label := range labels {
		r.sizes[label]++
		neighbours := network.Graph.Neighbors(buf, v)
		text = fmt.Appendf(text[:0], "%q%d ", label, len(neighbours))
		text, _ = binary.Append(text, binary.LittleEndian, neighbours) // cannot fail for integers
		hash.Write(text)
	}
	r.digest = fmt.Sprintf("%x", hash.Sum(nil)[:8])
	fmt.Fprintln(l.log, network.Summary())
	for _, note := range network.Notes() {
		fmt.Fprintln(l.log, note)
	}
	if r.sizes[""] > 0 {
		fmt.Fprintf(l.log, "%d vertices have no label: they stay in the graph and are left out of the scoring\n", r.sizes[""])
	}
	delete(r.sizes, "")
	l.loaded[key] = r
	return r, nil
}

// read returns the graph and labels. A graph file takes the place of a data
// set, so that an override can point a built-in config at other data.
func (keys sourceKeys) read(ctx context.Context, log io.Writer) (*graphio.Network, []string, error) {
	if keys.Graph == "" {
		if cmp.Or(keys.Format, keys.Header, keys.NameAttribute, keys.Labels, keys.IDColumn) != "" || keys.Threshold != 0 {
			return nil, nil, errors.New("dataset: format, header, threshold, name_attribute, labels and id_column need graph instead")
		}
		return datasets.Load(ctx, keys.Dataset, keys.LabelColumn, log)
	}
	for _, path := range []*string{&keys.Graph, &keys.Labels} {
		if rest, ok := strings.CutPrefix(*path, dataPrefix); ok {
			var err error
			if *path, err = datasets.Find(rest); err != nil {
				return nil, nil, err
			}
		}
	}
	network, err := graphio.ReadFile(keys.Graph, graphio.Options{
		Format: keys.Format, Header: keys.Header, Threshold: keys.Threshold, NameAttribute: keys.NameAttribute,
	})
	if err != nil {
		return nil, nil, err
	}
	var labels []string
	if keys.Labels == "" {
		labels, err = network.Attribute(keys.LabelColumn)
	} else {
		labels, err = network.ReadLabels(keys.Labels, graphio.LabelOptions{Column: keys.LabelColumn, IDColumn: keys.IDColumn})
	}
	return network, labels, err
}
