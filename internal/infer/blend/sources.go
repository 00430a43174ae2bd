package blend

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/kernel"
)

// builder adds features to a stack. After an error, its methods do nothing.
type builder struct {
	*stack
	ctx context.Context
	rng *rand.Rand
	err error

	training []kernel.Example // of the base learners
	classes  int              // that they tell apart, beside the rest
}

// features returns those of every source of evidence that the task has.
func (f *folds) features(ctx context.Context, rng *rand.Rand) (*stack, error) {
	b := &builder{stack: newStack(f), ctx: ctx, rng: rng}
	b.chooseTraining()
	if f.Survey != nil {
		b.diffusion("diffusion", nil, tuned.walks...)
		b.proximity()
		b.similarity()
		b.classModel()
		b.degree()
	}
	if f.Edges != nil {
		b.edges(f.Edges)
	}
	if f.Attributes != nil {
		b.attributes(f.Attributes)
	}
	return b.stack, b.err
}

// restrict keeps the columns of the scored vertices.
func (f *folds) restrict(m dense.Matrix) dense.Matrix {
	if f.scored == nil {
		return m
	}
	return m.Columns(f.scored)
}

func (b *builder) similarity() {
	f, spectrum := feature{source: "similarity of position and role", prior: 1}, b.Survey.spectrum
	for _, r := range tuned.spectral {
		b.regress(f, spectrum.Points(r.dim, true), r)
	}
	b.regress(f, b.Survey.roles, tuned.roles)
	b.forest(f, dense.Stack(spectrum.Points(fewVectors(b.Graph.Order()), false), b.Survey.roles))
}

func (b *builder) degree() {
	values := dense.New(1, b.Graph.Order())
	for v := range values.Data {
		values.Data[v] = math.Log1p(float64(b.Graph.Degree(v)))
	}
	b.add(feature{source: "degree", coversIsolated: true}, b.restrict(values), b.allowed)
}

func (b *builder) edges(e *EdgeFeatures) {
	if e.patterned != "" {
		f := feature{source: e.patterned, prior: tuned.arcPrior}
		if e.hasDirectionPattern {
			f.prior = tuned.directionPrior.at(b.reliance)
		}
		b.forest(f, e.position)
		b.regress(f, e.vectors, tuned.arcs)
	}
	if e.strengths != nil {
		b.regress(feature{source: "weights", prior: tuned.weightPrior}, e.community, tuned.weights)
		b.diffusion("weights", e.strengths, tuned.weightedWalk)
	}
}

func (b *builder) attributes(a *AttributeFeatures) {
	f := feature{source: "attributes", prior: 1, coversIsolated: true}
	if b.Survey != nil && informative(a.own(), b.Survey.roles).Rows == 0 {
		f.strictness = tuned.unrelatedStrictness
	}
	b.regress(f, a.own(), tuned.own)
	b.forest(f, a.own())
	if b.Survey != nil {
		f.source = "attributes of neighbours"
		b.regress(f, a.smooth, tuned.smooth)
		b.regress(f, a.context, tuned.context)
		b.forest(f, a.context)
	}
}
