package blend

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/meanfield"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

func hasExcessTriangles(g *graph.Graph, fit *meanfield.Fit, rng *rand.Rand) bool {
	seen, expected := fit.Triangles(g, rng)
	return seen > slack*expected+3*math.Sqrt(expected+1)
}

// model is a block model that explains the graph.
type model struct {
	*meanfield.Fit
	spectrum *meanfield.Spectrum // from which it started
	extra    *extra              // what the ties and the attributes add to its logits
}

func isLarge(g *graph.Graph) bool { return g.Order() >= largeOrder }

// hasEvenDegrees reports whether a model without degree correction allows the
// spread of the degrees within the blocks.
func hasEvenDegrees(g *graph.Graph, labels []int, blocks int) bool {
	return meanfield.Dispersion(g, labels, blocks) < slack+3*math.Sqrt(2/float64(g.Order()))
}

func (t *Task) modelOf(seeds []Seed, corrected bool) meanfield.Model {
	labels, _ := meanfield.Compact(t.labels(seeds), meanfield.MaxBlocks(t.Graph.Order()))
	return meanfield.Model{Graph: t.Graph, Labels: labels, Corrected: corrected, Workers: t.Workers}
}

// search returns the best block model of one kind, or nil if it does not explain the graph.
func (t *Task) search(ctx context.Context, spectrum *meanfield.Spectrum, corrected bool, rng *rand.Rand) (*model, error) {
	fit, err := t.solver.Search(ctx, t.modelOf(t.Seeds, corrected), spectrum, meanfield.LearningSweeps, rng)
	if err != nil || hasExcessTriangles(t.Graph, fit, rng) || fit.Evidence <= 0 {
		return nil, err
	}
	if !corrected && !hasEvenDegrees(t.Graph, fit.Labels(), len(fit.Sizes)) {
		return nil, nil
	}
	if !corrected {
		if fit, err = t.solver.Pool(ctx, t.modelOf(t.Seeds, false), fit); err != nil {
			return nil, err
		}
	}
	// On a graph with finer structure, the survey's many blocks do better.
	if corrected && fit.Evidence < t.Survey.evidence {
		return nil, nil
	}
	return t.withExtra(ctx, &model{Fit: fit, spectrum: spectrum}, t.Seeds)
}

// adequateModel returns a block model that explains the graph, or nil if it
// finds none. It prefers a model without degree correction, which also learns
// from the degrees.
func adequateModel(ctx context.Context, t *Task, rng *rand.Rand) (*model, error) {
	if t.Survey == nil || t.Survey.clustered {
		return nil, nil
	}
	var corrected *model
	if !hasEvenDegrees(t.Graph, make([]int, t.Graph.Order()), 1) {
		var err error
		corrected, err = t.search(ctx, t.Survey.spectrum, true, rng)
		if err != nil || corrected != nil && meanfield.Dispersion(t.Graph, corrected.Labels(), len(corrected.Sizes)) > 2*slack {
			return corrected, err
		}
	}
	plain, err := t.search(ctx, t.Survey.spectrum, false, rng)
	return cmp.Or(plain, corrected), err
}

// logOdds returns those of the target, from all the evidence.
func (m *model) logOdds() []float64 {
	if m.extra == nil {
		return m.LogOdds()
	}
	sum := meanfield.Fit{Logits: dense.Stack(m.Logits)}
	floats.Add(sum.Logits.Data, m.extra.logits.Data)
	return sum.LogOdds()
}

// trustModel returns the outcome of a model. It learns the model anew without each
// fold, keeping only its kind and its number of blocks. The blend may be nil.
func (f *Folds) trustModel(ctx context.Context, m *model, blend *choice, rng *rand.Rand) (*Outcome, error) {
	kind, also := "block model", ""
	if m.Corrected {
		kind = "degree-corrected block model"
	}
	if m.extra != nil {
		also = ", with " + strings.Join(m.extra.names(), " and ")
	}
	c := &choice{
		description: fmt.Sprintf("mean-field: a %s of sizes %.0f (target first) fits the graph and the seeds%s", kind, m.Sizes, also),
		scores:      m.logOdds(), heldOut: make([]float64, len(f.examples)), cause: m.cause(),
	}
	f.solver.Enough = m.Evidence / 2 // a refit with fewer seeds has less
	for fold := range c.field {
		seeds := f.seedsOutside(fold)
		without := f.modelOf(seeds, m.Corrected)
		without.Blocks = len(m.Sizes)
		fit, err := f.solver.Learn(ctx, without, nil, m.spectrum, meanfield.LearningSweeps, rng)
		if err != nil {
			return nil, err
		}
		refit, err := f.withExtra(ctx, &model{Fit: fit}, seeds)
		if err != nil {
			return nil, err
		}
		logOdds := refit.logOdds()
		for _, v := range f.field.Vertices {
			c.field[fold] = append(c.field[fold], logOdds[v])
		}
		for i, e := range f.examples {
			if e.fold == fold {
				c.heldOut[i] = logOdds[e.Vertex]
			}
		}
	}
	if blend != nil {
		f.giveSay(c, blend, f.say(m, blend))
	}
	return c.outcome(f), nil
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
