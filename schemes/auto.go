package schemes

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// Auto needs no settings. It sees the graph and the seeds, and ignores the
// problem's Blocks, Sizes and Lambda.
//
// If a block model explains the graph and the seeds do not contradict it, the
// score comes from the log-odds of [MeanField]. Otherwise it is a blend of
// diffusion, similarity in spectral embeddings and block models, weighted by a
// logistic regression on seeds held out fold by fold. The notes say which, and
// how well held-out seeds were ranked; a warning says if that was no better
// than chance.
type Auto struct{}

// Check implements [Scheme].
func (Auto) Check(Shape) error { return nil }

// Score implements [Scheme].
func (Auto) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	if err := p.needTargetSeed(); err != nil {
		return nil, err
	}
	r := &Result{Scores: make([]float64, p.Graph.Order())}
	if p.Graph.Size() == 0 {
		return r, nil
	}
	t, solver := newTrial(p, rng), new(meanfield.Solver)
	s, err := p.survey(ctx, solver)
	if err != nil {
		return nil, err
	}
	fit, err := t.adequateModel(ctx, solver, s, rng)
	if err != nil {
		return nil, err
	}
	if err := t.addClassModels(ctx, solver); err != nil {
		return nil, err
	}
	if err := t.addDiffusion(ctx); err != nil {
		return nil, err
	}
	if err := t.addSimilarity(ctx, s, rng); err != nil {
		return nil, err
	}
	t.addDegree()
	scores, weights, held := t.blend()
	placements, others := t.placements(held)
	choice, needed := "a blend of "+t.describe(weights), zSeeds
	if t.background {
		needed = zBackground
	}

	if fit != nil {
		logOdds := fit.LogOdds()
		for i, e := range t.examples {
			held[i] = logOdds[e.Vertex]
		}
		if own, _ := t.placements(held); !t.surprises(fit, logOdds) && !outranks(placements, own) {
			placements, choice, needed = own, describeModel(fit), zSeeds
			// Many a real graph merely resembles a degree-corrected model, and the
			// more blocks have no seeds, the likelier the target is to span several.
			if _, sd := t.moments(scores); fit.Corrected && sd > 0 {
				unseeded := len(fit.Sizes) - p.seededClasses()
				temper(logOdds, logOdds)
				floats.AddScaled(logOdds, 0.5*float64(max(1, unseeded-2))/sd, scores)
				choice += ", and the blend has a say"
			}
			scores = logOdds
		}
	}
	r.Scores = scores
	r.notef("chose %s", choice)
	if fit == nil && !s.clustered && s.evidence <= 0 {
		needed = zRandom
	}
	t.judge(r, placements, others, needed)
	return r, nil
}

// outranks reports whether the placements a beat b, seed for seed, by more than
// two standard errors.
func outranks(a, b []float64) bool {
	if len(a) < folds {
		return false
	}
	mean, sd := stat.MeanStdDev(floats.SubTo(make([]float64, len(a)), a, b), nil)
	return mean > 0.01+2*stat.StdErr(sd, float64(len(a)))
}

// The z-scores at which held-out seeds show a signal. Seeds vouch for one
// another, and have a hand in the weights or the model, so the usual 1.645 is too
// low. The first two are passed by about one in twenty draws of random seeds on
// small block models.
const (
	zSeeds      = 2.8 // a blend against other seeds, or a block model
	zBackground = 1.9 // a blend against the background
	zRandom     = 3.3 // a graph that looks random must do more to convince
)

// judge says how well the held-out seeds were ranked, by a Mann-Whitney test.
func (t *trial) judge(r *Result, placements []float64, others int, needed float64) {
	if len(placements) == 0 {
		r.warnf("too few seeds and other vertices have edges to hold a seed out, so there is no evidence that the list beats chance; give more seeds of the target")
		return
	}
	m, n := float64(len(placements)), float64(others)
	auc, rivals := dense.Sum(placements)/m, "the other seeds"
	if t.background {
		rivals = "the ambiguous vertices, some of which are in the target too"
	}
	r.notef("held out, the %d seeds of the target ranked above %.0f%% of %s (chance is 50%%)", len(placements), 100*auc, rivals)
	if z := (auc - 0.5) / math.Sqrt((m+n+1)/(12*m*n)); z < needed {
		r.warnf("no evidence of signal: held-out seeds were not ranked clearly better than chance, so the list may mean nothing; more seeds may help")
	}
}

// describe gives each family's share of the weights.
func (t *trial) describe(weights []float64) string {
	var parts []string
	for _, family := range []string{diffusionFamily, similarityFamily, blocksFamily, degreeFamily} {
		share := 0.0
		for j, f := range t.features {
			if f.family == family {
				share += math.Abs(weights[j]) / floats.Norm(weights, 1)
			}
		}
		if share >= 0.005 {
			parts = append(parts, fmt.Sprintf("%s (%.0f%%)", family, 100*share))
		}
	}
	return strings.Join(parts, ", ")
}

func describeModel(fit *meanfield.Fit) string {
	kind := "block model"
	if fit.Corrected {
		kind = "degree-corrected block model"
	}
	return fmt.Sprintf("mean-field: a %s of sizes %.0f (target first) fits the graph and the seeds", kind, fit.Sizes)
}
