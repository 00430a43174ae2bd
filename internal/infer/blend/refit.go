package blend

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
)

// trustModel returns the outcome of a model. The blend may be nil.
func (f *Folds) trustModel(ctx context.Context, m *model, blend *choice, rng *rand.Rand) (*Outcome, error) {
	c := &choice{heldOut: make([]float64, len(f.examples))}
	best, err := f.refit(ctx, m, c, rng)
	if err == nil && !f.solver.Brief {
		m, err = f.improve(ctx, m, best)
	}
	if err != nil {
		return nil, err
	}
	kind, also := "block model", ""
	if m.Corrected {
		kind = "degree-corrected block model"
	}
	if m.extra != nil {
		also = ", with " + strings.Join(m.extra.names(), " and ")
	}
	c.description = fmt.Sprintf("mean-field: a %s of sizes %.0f (target first) fits the graph and the seeds%s", kind, m.Sizes, also)
	c.scores, c.cause = m.logOdds(), m.cause()
	if blend != nil {
		f.giveSay(c, blend, f.say(m, blend))
	}
	outcome := c.outcome(f)
	outcome.Trials.Independent = true
	return outcome, nil
}

// refit learns the model anew without each fold, keeping only its kind and its number of
// blocks. It stores the held-out scores in c, and returns the fit with the most evidence.
func (f *Folds) refit(ctx context.Context, m *model, c *choice, rng *rand.Rand) (best *meanfield.Fit, err error) {
	f.solver.Enough = 0.85 * m.Evidence // fewer seeds give a little less
	for fold := range c.field {
		seeds := f.seedsOutside(fold)
		without := f.modelOf(seeds, m.Corrected)
		without.Blocks = len(m.Sizes)
		fit, err := f.solver.Learn(ctx, without, nil, m.spectrum, meanfield.LearningSweeps, rng)
		if err != nil {
			return nil, err
		}
		if best == nil || fit.Evidence > best.Evidence {
			best = fit
		}
		whole, err := f.withExtra(ctx, &model{Fit: fit}, seeds)
		if err != nil {
			return nil, err
		}
		logOdds := whole.logOdds()
		for _, v := range f.field.Vertices {
			c.field[fold] = append(c.field[fold], logOdds[v])
		}
		for i, e := range f.examples {
			if e.fold == fold {
				c.heldOut[i] = logOdds[e.Vertex]
			}
		}
	}
	return best, nil
}

// improve takes a refit as one more start, which now and then escapes a poor optimum.
func (f *Folds) improve(ctx context.Context, m *model, start *meanfield.Fit) (*model, error) {
	const clearly = 3 // in evidence; further sweeps alone add less
	all := f.modelOf(f.Seeds, m.Corrected)
	all.Blocks = len(m.Sizes)
	fit, err := f.solver.Fit(ctx, all, meanfield.FromMarginals(start.Marginals()), meanfield.LearningSweeps/2)
	if err != nil || fit.Evidence < m.Evidence+clearly {
		return m, err
	}
	return f.finish(ctx, fit, m.spectrum)
}

// say returns the weight of the blend beside a model.
func (f *Folds) say(m *model, blend *choice) float64 {
	k := len(m.Sizes)
	weight := blend.beyondGraph * verticesPerRate * float64(k*k) / float64(f.Graph.Order())
	if m.Corrected {
		// The more blocks have no seeds, the likelier the target is to span several.
		unseeded := k - meanfield.Classes(f.labels(f.Seeds))
		weight += blendSay * float64(max(1, unseeded-2))
	}
	return weight
}

// giveSay adds the standardised blend, at some weight, to a model's tempered log-odds.
func (f *Folds) giveSay(c, blend *choice, weight float64) {
	_, sd := f.moments(blend.scores)
	if !(sd > 0) || weight < leastSay {
		return
	}
	mix := func(logOdds, scores []float64) {
		temper(logOdds, logOdds)
		floats.AddScaled(logOdds, weight/sd, scores)
	}
	mix(c.scores, blend.scores)
	mix(c.heldOut, blend.heldOut)
	for fold := range c.field {
		mix(c.field[fold], blend.field[fold])
	}
	c.description += ", and the blend has a say"
}
