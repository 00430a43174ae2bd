package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/infer/assign"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
)

// assignment is the work of giving each vertex a class. It has a task for each class, all from the same seeds.
type assignment struct {
	group string
	truth classes
	seeds []ensemble.Seed // their blocks are the classes
}

// assignedWays take seeds from every class.
var assignedWays = []way{
	{name: "1 of each class", count: between(1, 1), all: true, choose: atRandom},
	{name: "3 of each class", count: between(3, 3), all: true, choose: atRandom},
	{name: "5 of each class", count: between(5, 5), all: true, choose: atRandom},
	{name: "20 of each class", count: between(20, 20), all: true, choose: atRandom},
	{name: "2% to 20% of each class", count: share(0.02, 0.2), all: true, choose: atRandom},
}

// assignedTasks returns those of an assignment among the named classes, for each way and each of the graph's draws.
func (r realGraph) assignedTasks(g *study.Labelled, n *network, names []string) (tasks []task) {
	names = slices.Sorted(slices.Values(names))
	truth := make(classes, len(g.Labels))
	for v, label := range g.Labels {
		truth[v] = slices.Index(names, label)
	}
	for _, w := range assignedWays {
		for draw := range r.assigned {
			name := fmt.Sprint("assign, ", w.name, ", ", draw)
			a := &assignment{group: w.name, truth: truth, seeds: truth.pick(stream.New(seed, r.name, name), n.Graph, w).All}
			for class, label := range names {
				t := classesOf(g.Labels, label).unseeded(n, fmt.Sprint(name, ", ", label))
				t.measure = "map"
				t.pick = given(withTarget(a.seeds, class))
				t.assignment = a
				tasks = append(tasks, t)
			}
		}
	}
	return tasks
}

// withTarget returns the seeds with the numbers of a class and of the target exchanged.
func withTarget(seeds []ensemble.Seed, class int) []ensemble.Seed {
	seeds = slices.Clone(seeds)
	for i, s := range seeds {
		switch s.Block {
		case class:
			seeds[i].Block = 0
		case 0:
			seeds[i].Block = class
		}
	}
	return seeds
}

// assigned is how an assignment did, under weights that were fitted without its family.
type assigned struct {
	*assign.Assignment
	from     *entry // its first task
	right    []bool // for each of its vertices
	accuracy float64
}

// assignAll makes the assignments of which the entries are the tasks.
func assignAll(ctx context.Context, entries []*entry, folds []fold) ([]assigned, error) {
	var tasks [][]*entry
	for i, e := range entries {
		if i == 0 || e.assignment != entries[i-1].assignment {
			tasks = append(tasks, nil)
		}
		tasks[len(tasks)-1] = append(tasks[len(tasks)-1], e)
	}
	all := make([]assigned, len(tasks))
	return all, inParallel(ctx, len(tasks), func(_ context.Context, i int) (err error) {
		all[i], err = assignOne(tasks[i], foldOf(folds, tasks[i][0]).Parameters)
		return err
	})
}

func assignOne(tasks []*entry, p *ensemble.Parameters) (a assigned, err error) {
	lists := make([]assign.List, len(tasks))
	for class, e := range tasks {
		r, err := e.read()
		if err != nil {
			return a, err
		}
		s := r.summarise(p)
		lists[class].Scores = s.Scores(p.Weights(s.Facts(ensemble.NoFold)))
		lists[class].Ranked = s.Listed
	}
	truth := tasks[0].assignment.truth
	for _, s := range tasks[0].assignment.seeds {
		lists[s.Block].Members = append(lists[s.Block].Members, s.Vertex)
	}
	a = assigned{Assignment: assign.New(lists, true), from: tasks[0]}
	labelled := 0
	for i, v := range a.Vertices {
		a.right = append(a.right, truth[v] == a.Classes[i])
		if truth[v] >= 0 {
			labelled++
		}
	}
	a.accuracy = float64(ranking.Count(a.right)) / float64(labelled)
	return a, nil
}

// fitAssignment lowers the squared error of the forecast accuracies. A graph counts as the root of its number of assignments.
func (f fold) fitAssignment(all []assigned) error {
	counts := map[string]float64{}
	for _, a := range all {
		counts[a.from.from.name]++
	}
	loss := func(parameters []float64) float64 {
		sum := assignmentPenalty * floats.Dot(parameters, parameters)
		for _, a := range all {
			if source := a.from.from; !f.families[source.family] {
				sum += math.Pow(a.Facts.Accuracy(parameters)-a.accuracy, 2) / math.Sqrt(counts[source.name])
			}
		}
		return sum
	}
	best, err := optimize.Minimize(optimize.Problem{Func: loss}, f.Assignment, nil, &optimize.NelderMead{SimplexSize: 1})
	if err == nil {
		f.Assignment = best.X
	}
	return err
}

const assignmentPenalty = 0.003

// reportAssignments prints the accuracy of each graph in each way, and how often the vertices with some probability are right.
func reportAssignments(w io.Writer, all []assigned, folds []fold) {
	const bins = 5
	var graphs []string
	var counts, stated, right [bins]float64
	accuracies := map[[2]string][]float64{}
	excesses := map[string][]float64{}
	for _, a := range all {
		name, work := a.from.from.name, a.from.assignment
		if !slices.Contains(graphs, name) {
			graphs = append(graphs, name)
		}
		forecast := a.Facts.Accuracy(foldOf(folds, a.from).Assignment)
		accuracies[[2]string{name, work.group}] = append(accuracies[[2]string{name, work.group}], a.accuracy)
		excesses[name] = append(excesses[name], forecast-a.accuracy)
		p := a.Probabilities(forecast)
		weight := 1 / float64(len(a.Vertices))
		for i, v := range a.Vertices {
			largest := floats.Max(p.Row(i))
			if bin := min(int(bins*largest), bins-1); work.truth[v] >= 0 {
				counts[bin], stated[bin] = counts[bin]+weight, stated[bin]+weight*largest
				if a.right[i] {
					right[bin] += weight
				}
			}
		}
	}
	fmt.Fprint(w, "\n| accuracy of the assignment |")
	for _, way := range assignedWays {
		fmt.Fprintf(w, " %s |", way.name)
	}
	fmt.Fprint(w, " probabilities too high by |\n|", strings.Repeat("---|", len(assignedWays)+2), "\n")
	for _, name := range graphs {
		fmt.Fprintf(w, "| %s |", name)
		for _, way := range assignedWays {
			fmt.Fprintf(w, " %.3f |", stat.Mean(accuracies[[2]string{name, way.name}], nil))
		}
		fmt.Fprintf(w, " %+.2f |\n", stat.Mean(excesses[name], nil))
	}
	fmt.Fprint(w, "\n| mean probability of the class | share that is right | share of the vertices |\n|---|---|---|\n")
	for bin, count := range counts {
		if count > 0 {
			fmt.Fprintf(w, "| %.2f | %.2f | %.3f |\n", stated[bin]/count, right[bin]/count, count/floats.Sum(counts[:]))
		}
	}
}
