package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/sim"
)

// The tasks of this file have seeds that others drew. They are reported, and never fitted.

// drawnTasks seeks the reported classes from each file of seeds in a folder.
func (r realGraph) drawnTasks(g *study.Labelled, n *network, dir string) (tasks []task, err error) {
	for _, path := range matching(dir, "seeds*") {
		for _, target := range r.reported {
			read, err := g.ReadSeeds(path, target)
			if err != nil {
				return nil, err
			}
			t := classesOf(g.Labels, target).unseeded(n, fmt.Sprint(target, ", ", filepath.Base(path)))
			t.group = cmp.Or(r.group, "random seeds: "+r.name)
			t.measure = cmp.Or(r.measure, "map")
			t.pick = given(numbered(read, target))
			tasks = append(tasks, t)
		}
	}
	return tasks, nil
}

// numbered gives each label a block, with the target first.
func numbered(read []graphio.Seed, target string) (all []ensemble.Seed) {
	var labels []string
	for _, s := range read {
		labels = append(labels, s.Label)
	}
	for i, block := range classesOf(labels, target) {
		all = append(all, ensemble.Seed{Vertex: read[i].Vertex, Block: block})
	}
	return all
}

// pickedTasks reads the rows of a table, if it exists, that are about this graph. Its columns are the graph, the
// target, the way, the draw, two that are ignored, a rival's MAP, and the seeds as vertex:label items.
func (r realGraph) pickedTasks(g *study.Labelled, n *network, path string) (tasks []task, err error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	table := csv.NewReader(strings.NewReader(string(text)))
	table.FieldsPerRecord = 8
	rows, err := table.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for line, row := range rows {
		if row[0] != r.name {
			continue
		}
		rival, err := strconv.ParseFloat(row[6], 64)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, line+1, err)
		}
		var read []graphio.Seed
		for item := range strings.FieldsSeq(row[7]) {
			name, label, _ := strings.Cut(item, ":")
			v := slices.Index(g.Names, name)
			if v < 0 {
				return nil, fmt.Errorf("%s:%d: %s has no vertex %q", path, line+1, r.name, name)
			}
			read = append(read, graphio.Seed{Vertex: v, Label: label})
		}
		t := classesOf(g.Labels, row[1]).unseeded(n, "picked "+strings.Join(row[1:4], ", "))
		t.group = "picked seeds: " + row[2]
		t.measure = "map"
		t.pick = given(numbered(read, row[1]))
		t.rival = func(context.Context, seeds) (float64, error) { return rival, nil }
		tasks = append(tasks, t)
	}
	return tasks, nil
}

// hiddenTasks seeks the hidden members of at most about 250 sets, from the known ones.
func (r realGraph) hiddenTasks(n *network, known, hidden []study.Set) (tasks []task) {
	for i, set := range known {
		if i%(1+len(known)/256*2) != 0 {
			continue
		}
		var all []ensemble.Seed
		for _, v := range set.Members {
			all = append(all, ensemble.Seed{Vertex: v})
		}
		t := membersOf(membersNamed(hidden, set.Name), n).unseeded(n, "hidden "+set.Name)
		t.group = r.name
		t.measure = r.measure
		t.pick = given(all)
		tasks = append(tasks, t)
	}
	return tasks
}

// paperSources returns some draws of the paper's models at medium scale and with ten blocks.
func paperSources() (sources []source) {
	medium := [][]float64{{0.5, 0.44, 0.47}, {0.44, 0.59, 0.53}, {0.47, 0.53, 0.44}}
	ten := symmetric(10, func(a, b int) float64 { return 0.3 - 0.03*float64(min(a-b, 3)) })
	for _, m := range []struct {
		name  string
		model sim.Model
		all   bool
	}{
		{"medium", sim.Model{Lambda: medium, Sizes: []int{220, 150, 150}}, false},
		{"ten blocks", sim.Model{Lambda: ten, Sizes: slices.Repeat([]int{120}, 10)}, true},
	} {
		for i := range 20 {
			name := fmt.Sprint(m.name, " ", i+1)
			sources = append(sources, source{name: name, family: m.name, simulated: true, load: func(ctx context.Context) ([]task, error) {
				n, blocks, err := plain(m.model).sample(ctx, stream.New(seed, name))
				t := blocks.task(n, "block 0", way{count: between(20, 20), all: m.all, choose: atRandom})
				t.group, t.measure = "the paper's model, "+m.name, "map"
				return []task{t}, err
			}})
		}
	}
	return sources
}
