package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/schemes"
)

// measureLayers prints how a scheme does on the named tasks with layers, or on all.
func measureLayers(ctx context.Context, w io.Writer, s schemes.Scheme, folder string, only []string) error {
	fmt.Fprint(w, "| task | measure | lists | auto | s.e. |\n|---|---|---|---|---|\n")
	for _, task := range []struct {
		name, measure string
		metric        func(hits []bool) float64
		read          func(folder string) ([]question, error)
	}{
		{"yeast-complexes", "MAP", ranking.AveragePrecision, yeast},
		{"yeast-with-noise", "MAP", ranking.AveragePrecision, noisyYeast},
		{"fly-layers", "MAP", ranking.AveragePrecision, fly},
		{"aminer", "AUC", ranking.AUC, aminer},
	} {
		if len(only) > 0 && !slices.Contains(only, task.name) {
			continue
		}
		questions, err := task.read(folder)
		if err != nil {
			return fmt.Errorf("%s: %w", task.name, err)
		}
		values, cache := make([]float64, len(questions)), newCache()
		err = inParallel(ctx, len(questions), func(ctx context.Context, i int) error {
			r, err := questions[i].ask(ctx, s, cache)
			if err == nil {
				values[i] = task.metric(questions[i].hits(r.Ranking))
			}
			return err
		})
		if err != nil {
			return fmt.Errorf("%s: %w", task.name, err)
		}
		mean, se := meanAndError(values)
		fmt.Fprintf(w, "| %s | %s | %d | %.3f | %.3f |\n", task.name, task.measure, len(values), mean, se)
	}
	return nil
}

func yeast(folder string) ([]question, error) {
	var g study.Graph
	g.Layers, _ = filepath.Glob(filepath.Join(folder, "yeast-complexes", "*.txt"))
	return setQuestions(g, filepath.Join(folder, "yeast-complexes"))
}

// noisyYeast adds a layer of random edges, with the degrees of the union.
func noisyYeast(folder string) ([]question, error) {
	questions, err := yeast(folder)
	if err != nil {
		return nil, err
	}
	noise, err := rewired(questions[0].Graph, stream.New(1, "noise"))
	if err != nil {
		return nil, err
	}
	layers := slices.Concat(questions[0].Layers, []graph.Layer{{Name: "noise", Graph: noise}})
	union, err := graph.Union(layers)
	for i := range questions {
		questions[i].Graph, questions[i].Layers = union, layers
	}
	return questions, err
}

// rewired pairs the ends of the edges at random: the configuration model.
func rewired(g *graph.Graph, rng *rand.Rand) (*graph.Graph, error) {
	var ends []int32
	for v := range g.Order() {
		ends = append(ends, slices.Repeat([]int32{int32(v)}, g.Degree(v))...)
	}
	rng.Shuffle(len(ends), func(i, j int) { ends[i], ends[j] = ends[j], ends[i] })
	var edges []graph.Edge
	for pair := range slices.Chunk(ends, 2) {
		edges = append(edges, graph.Edge{U: pair[0], V: pair[1]})
	}
	return graph.FromEdges(g.Order(), edges)
}

func fly(folder string) ([]question, error) {
	var q study.Query
	q.Path, q.LayerColumn = filepath.Join(folder, "fly-layers", "edges.csv"), "layer"
	draws, _ := filepath.Glob(filepath.Join(folder, "fly-larva", "seeds-*.csv"))
	return classQuestions(q, draws, filepath.Join(folder, "fly-larva", "labels.csv"), "LHN", "LN", "MB-FBN", "PN", "pre-DN-VNC", "DN-VNC")
}

func aminer(folder string) ([]question, error) {
	in := func(name string) string { return filepath.Join(folder, "aminer", name) }
	var q study.Query
	q.Path, q.LayerColumn, q.Candidates = in("edges.csv"), "layer", in("candidates.txt")
	return classQuestions(q, []string{in("seeds.csv")}, in("test.csv"), "c0", "c1", "c2", "c3")
}
