package ensemble

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
)

// modelOutcome returns the scores of a model, combined with the ensemble unless that is nil.
func (f *folds) modelOutcome(ctx context.Context, m *model, ensemble *scoring, rng *rand.Rand) (*Outcome, error) {
	s := new(scoring)
	best, err := f.refit(ctx, m, s, rng)
	if err == nil && f.Graph.Order() < tuned.largeOrder {
		m, err = f.restart(ctx, m, best)
	}
	if err != nil {
		return nil, err
	}
	kind := "block model"
	if m.Corrected {
		kind = "degree-corrected block model"
	}
	s.all, s.description = m.LogOdds(), fmt.Sprintf("the %s, because it fits the graph and the seeds; its blocks have the estimated sizes %.0f, and the first is the target", kind, m.Sizes)
	for _, gain := range m.Gains {
		s.layers = append(s.layers, max(gain, 0))
	}
	if m.extra != nil {
		s.description += "; it also uses the " + strings.Join(m.extra, " and ")
	}
	independent := ensemble == nil || !f.combine(s, ensemble, f.priorWeight(m))
	outcome := f.outcome(s)
	outcome.Trials.Independent = independent
	return outcome, nil
}

// refit learns the model anew without each fold, keeping only its kind and its number of
// blocks. It stores the held-out scores in s, and returns the fit with the most evidence.
func (f *folds) refit(ctx context.Context, m *model, s *scoring, rng *rand.Rand) (best *blockmodel.Fit, err error) {
	options, probes := f.searchOptions(), f.probes()
	options.Enough = tuned.enoughEvidence * m.Evidence
	for fold := range numFolds {
		seeds := f.seedsOf(omitting(fold), 0)
		given := f.modelOf(seeds, m.Corrected)
		given.Blocks = len(m.Sizes)
		fit, err := f.solver.Learn(ctx, given, nil, m.spectrum, options, rng)
		if err != nil {
			return nil, err
		}
		if best == nil || fit.Evidence > best.Evidence {
			best = fit
		}
		whole := &model{Fit: fit}
		if err := f.addExtra(ctx, whole, seeds); err != nil {
			return nil, err
		}
		logOdds := whole.LogOdds()
		for _, v := range probes {
			s.without[fold] = append(s.without[fold], logOdds[v])
		}
	}
	return best, nil
}

// restart takes a refit as one more start, which now and then escapes a poor optimum.
func (f *folds) restart(ctx context.Context, m *model, start *blockmodel.Fit) (*model, error) {
	given := f.modelOf(f.Seeds, m.Corrected)
	given.Blocks = len(m.Sizes)
	fit, err := f.solver.Fit(ctx, given, blockmodel.FromMarginals(start.Marginals()), blockmodel.LearningSweeps/2)
	if err != nil || fit.Evidence < m.Evidence+tuned.clearGain {
		return m, err
	}
	return f.finish(ctx, fit, m.spectrum)
}

// priorWeight returns that of the ensemble beside a model, before any seed is held out.
func (f *folds) priorWeight(m *model) float64 {
	weight := tuned.plainWeight
	if m.Corrected {
		weight = tuned.correctedWeight
	}
	if f.Attributes != nil || slices.ContainsFunc(f.layers, func(l *layer) bool { return l.edges != nil && l.edges.patterned != "" }) {
		weight += tuned.smallWeight * float64(len(m.Sizes)*len(m.Sizes)) / float64(f.Graph.Order())
	}
	return weight
}

// combine adds the standardised ensemble to a model's tempered log-odds, and reports whether it
// did. The weight is prior·exp(z), for the paired statistic z = Σd/√Σd², where d is how much
// higher the ensemble places a held-out seed of the target, on a logarithmic scale of depth.
// The weight for a fold's own scores leaves out that fold's seeds.
func (f *folds) combine(s, ensemble *scoring, prior float64) bool {
	const top = 0.01 // the share of the list within which depth hardly matters
	var sums, squares [numFolds + 1]float64
	for fold := range numFolds {
		ours := f.trials(s, fold)
		for i, theirs := range f.trials(ensemble, fold) {
			if theirs.Target {
				d := math.Log((top + 1 - ours[i].Above) / (top + 1 - theirs.Above))
				sums[fold] += d
				squares[fold] += d * d
			}
		}
	}
	sd := stat.StdDev(ensemble.all, nil)
	mix := func(logOdds, scores []float64, fold int) float64 {
		z := (floats.Sum(sums[:]) - sums[fold]) / math.Sqrt(floats.Sum(squares[:])-squares[fold]+top)
		weight := prior * math.Exp(z)
		if weight < tuned.leastWeight || !(sd > 0) {
			return 0
		}
		floats.AddScaled(temper(logOdds), weight/sd, scores)
		return weight
	}
	for fold := range numFolds {
		mix(s.without[fold], ensemble.without[fold], fold)
	}
	weight := mix(s.all, ensemble.all, noFold)
	if weight > 0 {
		s.description += fmt.Sprintf("; its scores are combined with those of the ensemble, at weight %.1f", weight)
	}
	return weight > 0
}
