package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
)

// realGraph is one of the corpus, whose authors docs/data-sets.md credits. It is read from the folder of its
// name or else, if it is a data set, from the catalogue.
type realGraph struct {
	name, family, dataset string
	// targets is how many of its classes, or of its sets, are sought.
	targets int
	// assigned is how many draws of seeds, in each way, serve to give every vertex a class.
	assigned int
	// reported are the classes that are sought from the files seeds*.
	reported []string
	// labels is the file of its classes or its sets, and file that of the graph, if they are not labels.csv and edges.csv.
	// Both may be patterns, and several files of edges are layers.
	labels, file string
	options      graphio.Options
	labelColumn  string
	sets         bool
	// noise, unless it is nil, adds irrelevant evidence to a second copy of the graph.
	noise func(*network, *rand.Rand) (*network, error)
	// group and measure are those of its reported tasks, if they are not the usual ones.
	group, measure string
}

var realGraphs = []realGraph{
	{name: "tolokers", family: "crowd workers", dataset: "tolokers", targets: 1, reported: []string{"1"}},
	{name: "disease", family: "human genes", labels: "known.gmt", sets: true, targets: 60, measure: "recall_at_100"},
	{name: "cancer-drivers", family: "human genes", targets: 1},
	{name: "omim-genes", family: "human genes", dataset: "omim-genes", sets: true, targets: 40},
	{name: "dblp-citations", family: "citations", targets: 2, assigned: 1},
	{name: "cora", family: "citations", targets: 4, assigned: 5, reported: []string{"0"}},
	{name: "aminer", family: "citations", labels: "test.csv", options: byLayer, targets: 1, reported: []string{"c0", "c1", "c2", "c3"}, group: "aminer", measure: "auc"},
	{name: "yeast-functions", family: "yeast genes", file: "edges.txt", labels: "known.gmt", sets: true, targets: 120, measure: "recall_at_25"},
	{name: "yeast-complexes", family: "yeast genes", file: "*.txt", labels: "known.gmt", sets: true, targets: 90, measure: "map"},
	{name: "blogcatalog", family: "bloggers", targets: 2, assigned: 1, reported: []string{"2"}},
	{name: "polblogs", family: "bloggers", file: "polblogs.gml", labelColumn: "value", targets: 2, assigned: 2, noise: withNoiseAttributes},
	{name: "reddit", family: "reddit", targets: 1},
	{name: "payments", family: "payments", targets: 1, reported: []string{"1"}, group: "what the edges record: payments"},
	{name: "ratings", family: "payments", targets: 1, reported: []string{"1"}, group: "what the edges record: ratings"},
	{name: "minesweeper", family: "minesweeper", dataset: "minesweeper", targets: 1, reported: []string{"1"}},
	{name: "actor", family: "Wikipedia", dataset: "actor", targets: 1, assigned: 1, reported: []string{"1"}},
	{name: "chameleon-filtered", family: "Wikipedia", dataset: "chameleon-filtered", targets: 3, assigned: 2, reported: []string{"0"}, noise: withShuffledLayer},
	{name: "places", family: "Wikipedia", targets: 1},
	{name: "texas", family: "university pages", dataset: "texas", targets: 3, assigned: 2, reported: []string{"0"}},
	{name: "lastfm-asia", family: "Last.fm", dataset: "lastfm-asia", targets: 3, assigned: 1, noise: withShuffledLayer},
	{name: "fb100-amherst", family: "Facebook", targets: 2, assigned: 1, reported: []string{"ge1"}},
	{name: "colgate", family: "Facebook", labels: "sets.gmt", sets: true, targets: 30},
	{name: "fly-larva", family: "fly brains", targets: 4, assigned: 2, reported: []string{"LHN"}},
	{name: "fly-layers", family: "fly brains", labels: "../fly-larva/labels.csv", options: byLayer, targets: 2, reported: []string{"LHN", "LN", "MB-FBN", "PN", "pre-DN-VNC", "DN-VNC"}, group: "fly-layers"},
	{name: "mushroom-left", family: "fly brains", dataset: "mushroom-body", targets: 4, assigned: 2, reported: []string{"O"}},
	{name: "worm-herm", family: "worm brains", targets: 3, assigned: 2, reported: []string{"inter"}, noise: withNoiseAttributes},
	{name: "ndmg-ds01876", family: "human brains", dataset: "ndmg-ds01876", targets: 2, assigned: 1, noise: withShuffledLayer},
	{name: "hospital", family: "contacts", targets: 3, assigned: 2, reported: []string{"NUR"}},
	{name: "primary-school", family: "contacts", targets: 4, assigned: 2, reported: []string{"3A"}},
	{name: "airports-usa", family: "airports", dataset: "airports-usa", targets: 4, assigned: 2, reported: []string{"1"}, noise: withNoiseAttributes},
	{name: "airports-brazil", family: "airports", targets: 4, assigned: 2},
	{name: "polbooks", family: "small networks", file: "polbooks.gml", labelColumn: "value", targets: 2, assigned: 2},
	{name: "football", family: "small networks", file: "football.gml", labelColumn: "value", targets: 2, assigned: 2, noise: withShuffledLayer},
	{name: "karate", family: "small networks", file: "karate.gml", labels: "labels.csv", labelColumn: "club", targets: 1, assigned: 2},
}

var byLayer = graphio.Options{LayerColumn: "layer"}

// realSources returns the real graphs, each from the first of the folders that has it.
func realSources(folders []string) (sources []source) {
	for _, r := range realGraphs {
		sources = append(sources, source{name: r.name, family: r.family, load: func(ctx context.Context) ([]task, error) {
			d, dir := r.locate(folders)
			switch {
			case dir == "" && r.dataset == "":
				return nil, nil
			case r.sets:
				return r.setTasks(ctx, d, dir)
			}
			return r.classTasks(ctx, d, dir)
		}})
	}
	return sources
}

// locate returns where the graph is, and its folder unless that is the catalogue's.
func (r realGraph) locate(folders []string) (d study.Data, dir string) {
	for _, folder := range folders {
		dir := filepath.Join(folder, r.name)
		files := matching(dir, cmp.Or(r.file, "edges.csv"))
		if r.name == r.dataset && len(matching(dir, "labels.csv")) == 0 || len(files) == 0 {
			continue
		}
		d.Layers = files
		if len(files) == 1 {
			d.Path, d.Layers = files[0], nil
		}
		d.Options, d.Column = r.options, r.labelColumn
		d.Attributes = cmp.Or(matching(dir, "attributes.*")...)
		d.Candidates = cmp.Or(matching(dir, "candidates.txt")...)
		if r.labelColumn == "" || r.labels != "" {
			d.Labels = filepath.Join(dir, cmp.Or(r.labels, "labels.csv"))
		}
		return d, dir
	}
	return study.Data{Dataset: r.dataset}, ""
}

// matching returns the files of a folder that match a pattern.
func matching(dir, pattern string) (paths []string) {
	entries, _ := os.ReadDir(dir) // a missing folder has none
	for _, e := range entries {
		if ok, _ := filepath.Match(pattern, e.Name()); ok {
			paths = append(paths, filepath.Join(dir, e.Name()))
		}
	}
	return paths
}

func networkOf(g *study.Labelled) (*network, error) {
	n, err := newNetwork(g.Graph, g.Arcs, g.Layers, g.Attributes)
	n.candidates = g.Candidates
	return n, err
}

// classTasks seeks some classes in every way: the smaller of two, or else a random choice of those with ten members.
func (r realGraph) classTasks(ctx context.Context, d study.Data, dir string) (tasks []task, err error) {
	g, err := (&study.Loader{Log: io.Discard}).Load(ctx, d, "")
	if err != nil {
		return nil, err
	}
	n, err := networkOf(g)
	if err != nil {
		return nil, err
	}
	names := slices.Sorted(maps.Keys(g.Sizes))
	stream.New(seed, r.name).Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	names = slices.DeleteFunc(names, func(name string) bool { return g.Sizes[name] < 10 })
	if len(names) == 2 && g.Sizes[names[0]] > g.Sizes[names[1]] {
		slices.Reverse(names)
	}
	for _, name := range names[:min(r.targets, len(names))] {
		c := classesOf(g.Labels, name)
		for _, w := range ways {
			tasks = append(tasks, c.task(n, name, w))
			if w.checks > 0 && r.targets == 1 { // a rare class is where rounds are used
				tasks = append(tasks, c.task(n, name+" again", w))
			}
		}
	}
	tasks = append(tasks, r.assignedTasks(g, n, names)...)
	if r.noise != nil {
		noisy, err := r.noise(n, stream.New(seed, r.name, "noise"))
		if err != nil {
			return nil, err
		}
		for _, w := range ways {
			tasks = append(tasks, classesOf(g.Labels, names[0]).task(noisy, names[0]+" with noise", w))
		}
	}
	if dir == "" {
		return tasks, nil
	}
	drawn, err := r.drawnTasks(g, n, filepath.Dir(d.Labels))
	if err != nil {
		return nil, err
	}
	picked, err := r.pickedTasks(g, n, filepath.Join(filepath.Dir(dir), "picked-seeds.csv"))
	return slices.Concat(tasks, drawn, picked), err
}

// classesOf numbers the labels, with the target first.
func classesOf(labels []string, target string) classes {
	c := make(classes, len(labels))
	numbers := map[string]int{"": -1, target: 0}
	for v, label := range labels {
		if _, known := numbers[label]; !known {
			numbers[label] = len(numbers) - 1
		}
		c[v] = numbers[label]
	}
	return c
}

// setTasks seeks some sets, each in one way that needs no other classes. Where the sets are divided between
// known.gmt and hidden.gmt, it also reports how many of the hidden members are found.
func (r realGraph) setTasks(ctx context.Context, d study.Data, dir string) (tasks []task, err error) {
	loader := &study.Loader{Log: io.Discard}
	g, sets, err := loader.LoadSets(ctx, d, "")
	if err != nil {
		return nil, err
	}
	n, err := networkOf(g)
	if err != nil {
		return nil, err
	}
	if r.measure != "" {
		d.Labels = filepath.Join(dir, "hidden.gmt")
		_, hidden, err := loader.LoadSets(ctx, d, "")
		if err != nil {
			return nil, err
		}
		tasks = r.hiddenTasks(n, sets, hidden)
		for i, set := range sets {
			sets[i].Members = slices.Concat(set.Members, membersNamed(hidden, set.Name))
		}
	}
	rng := stream.New(seed, r.name)
	sets = slices.DeleteFunc(sets, func(s study.Set) bool { return len(s.Members) < 4 })
	rng.Shuffle(len(sets), func(i, j int) { sets[i], sets[j] = sets[j], sets[i] })
	alone := slices.DeleteFunc(slices.Clone(ways), func(w way) bool { return w.all })
	for i := range r.targets {
		// Most often, all that is known of a small set is given, and a few more members are sought.
		set := sets[i%len(sets)]
		w := way{name: "most of a set", count: share(0.4, 0.8), choose: atRandom}
		if i%4 == 3 || r.targets > len(sets) {
			w = alone[rng.IntN(len(alone))]
		}
		tasks = append(tasks, membersOf(set.Members, n).task(n, fmt.Sprint("set ", i), w))
	}
	return tasks, nil
}

func membersNamed(sets []study.Set, name string) []int {
	if i := slices.IndexFunc(sets, func(s study.Set) bool { return s.Name == name }); i >= 0 {
		return sets[i].Members
	}
	return nil
}

func membersOf(members []int, n *network) classes {
	c := slices.Repeat(classes{1}, n.Graph.Order())
	for _, v := range members {
		c[v] = 0
	}
	return c
}
