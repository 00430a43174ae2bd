package main

import (
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

const (
	epochs, batch, rate = 16, 16, 0.04
	// penalty is that of the squares of the parameters, against a mean gain that is at most about 1.
	penalty = 7e-5
	// clip bounds the length of one task's gradient, since that of a tiny graph is mostly noise.
	clip = 0.01
	// forecast is how much it matters, beside the gain, that the prior weights are near the final ones.
	forecast = 0.004
	// simulatedShare is that of the simulated tasks in the fit.
	simulatedShare = 0.35
)

// importances returns a weight for each task, with mean 1. A real family counts as the root of its number
// of tasks, so that no one kind of graph decides the fit.
func importances(entries []*entry) []float64 {
	counts := map[string]float64{}
	weights := make([]float64, len(entries))
	totals := map[bool]float64{}
	for _, e := range entries {
		counts[e.from.family]++
	}
	for i, e := range entries {
		weights[i] = 1 / math.Sqrt(counts[e.from.family])
		totals[e.from.simulated] += weights[i]
	}
	shares := map[bool]float64{true: simulatedShare, false: 1 - simulatedShare}
	for i, e := range entries {
		weights[i] *= shares[e.from.simulated] * float64(len(entries)) / totals[e.from.simulated]
	}
	return weights
}

// numbers returns the parameters of the weights, in slices that share their storage.
func numbers(p *ensemble.Parameters) [][]float64 {
	all := slices.Clone(p.Shared)
	for _, name := range slices.Sorted(maps.Keys(p.Own)) {
		all = append(all, p.Own[name])
	}
	return all
}

// fit changes the parameters to raise the penalised mean gain of some tasks, by Adam (Kingma and
// Ba 2015) at a rate that falls evenly to 0.
func fit(ctx context.Context, p *ensemble.Parameters, entries []*entry, epochs int, rate float64) error {
	zeros := func() *ensemble.Parameters { return ensemble.NewParameters(slices.Collect(maps.Keys(p.Own))) }
	gradient := zeros()
	weights := importances(entries)
	rng := stream.New(seed, "batches")
	values := numbers(p)
	slopes := numbers(gradient)
	means := numbers(zeros())
	squares := numbers(zeros())
	step, steps := 0.0, float64(epochs*(len(entries)/batch+1))
	for range epochs {
		for tasks := range slices.Chunk(rng.Perm(len(entries)), batch) {
			for _, i := range tasks {
				x := entries[i].example
				w := p.Weights(x.facts)
				_, by := x.gain(w)
				length := floats.Norm(floats.MulTo(make([]float64, len(w)), w, by), 2)
				floats.Scale(weights[i]/batch/math.Hypot(1, length/clip), by)
				gradient.AddGradient(x.facts, w, by)
				gradient.AddPriorGradient(p, x.facts, w, forecast*weights[i]/batch)
			}
			step++
			size := rate * (1 - step/steps) * math.Sqrt(1-math.Pow(0.99, step)) / (1 - math.Pow(0.9, step))
			for i, part := range values {
				for j := range part {
					slope := slopes[i][j] - penalty*part[j]
					means[i][j] += 0.1 * (slope - means[i][j])
					squares[i][j] += 0.01 * (slope*slope - squares[i][j])
					part[j] += size * means[i][j] / (math.Sqrt(squares[i][j]) + 1e-9)
				}
				clear(slopes[i])
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// meanGain returns that of some tasks.
func meanGain(p *ensemble.Parameters, entries []*entry) (mean float64) {
	for i, weight := range importances(entries) {
		x := entries[i].example
		gain, _ := x.gain(p.Weights(x.facts))
		mean += weight * gain / float64(len(entries))
	}
	return mean
}

// fold is some families, and the parameters that were fitted without them.
type fold struct {
	families map[string]bool
	*ensemble.Parameters
}

// divide gives each real family a fold, and deals the simulated ones among them. A last fold has no family.
func divide(entries []*entry) []fold {
	var families []string
	realFamilies := 0
	for _, e := range entries {
		if !slices.Contains(families, e.from.family) {
			families = append(families, e.from.family)
			if !e.from.simulated {
				realFamilies++
			}
		}
	}
	folds := make([]fold, max(realFamilies, 5)+1)
	for i := range folds {
		folds[i].families = map[string]bool{}
	}
	for i, family := range families {
		folds[i%(len(folds)-1)].families[family] = true
	}
	return folds
}

// fitted reports whether a task is among those that the fold's parameters learn from.
func (f fold) fitted(e *entry) bool { return e.measure == "" && !f.families[e.from.family] }

func (f fold) training(entries []*entry) []*entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return !f.fitted(e) })
}

// foldOf returns the one that leaves out a task's family.
func foldOf(folds []fold, e *entry) fold {
	return folds[slices.IndexFunc(folds, func(f fold) bool { return f.families[e.from.family] })]
}
