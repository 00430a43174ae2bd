package ensemble

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/graph"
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
	boosted  bool             // there are labels enough for boosted trees
}

// features returns those of every source of evidence that the task has.
func (f *folds) features(ctx context.Context, rng *rand.Rand) (*stack, error) {
	b := &builder{stack: newStack(f), ctx: ctx, rng: rng}
	b.chooseTraining()
	b.boosted = f.Survey != nil && f.scored == nil && b.hasManyLabels()
	whole := feature{prior: 1, on: f.Graph}
	repeated := whole // for the sources that each layer has too
	if len(f.layers) > 1 {
		repeated = whole.times(tuned.repeatedSource)
	}
	if f.Survey != nil {
		b.diffusion(whole.from("diffusion"), nil, tuned.walks...)
		b.proximity()
		b.similarity(repeated.from(similarity))
		if !b.brief() {
			b.classModel(whole.from("block models").times(b.reliance))
		}
		if f.feedback > 0 {
			b.localForest(whole.from("labels and degrees nearby").times(1 + tuned.localPrior*f.feedback*f.feedback))
		}
		b.degree(feature{}, f.Graph)
	}
	b.directionsAndWeights(repeated, f.edges)
	if len(f.layers) > 1 {
		b.eachLayer()
		b.layerProfiles(whole)
	}
	if f.Attributes != nil {
		b.attributes(f.Attributes)
	}
	if b.boosted {
		b.boostedTrees(feature{source: "boosted trees", prior: tuned.boostedPrior})
	}
	return b.stack, b.err
}

// brief reports whether most labels come from checks. The local forest then does the work of the
// slower learners on the graph, which are left out so that a round is quick.
func (b *builder) brief() bool { return b.feedback > 0.5 }

// restrict keeps the columns of the scored vertices.
func (f *folds) restrict(m dense.Matrix) dense.Matrix {
	if f.scored == nil {
		return m
	}
	return m.Columns(f.scored)
}

const similarity = "similarity of position and role"

func (b *builder) similarity(f feature) {
	if b.brief() {
		b.regress(f.times(float64(len(tuned.spectral))), b.Survey.points(tuned.briefSpectral.dim), tuned.briefSpectral)
		return
	}
	for _, r := range tuned.spectral {
		b.regress(f, b.Survey.points(r.dim), r)
	}
	b.regress(f, b.Survey.roles, tuned.roles)
	b.forest(f, dense.Stack(b.Survey.spectrum.Points(fewVectors(b.Graph.Order()), false), b.Survey.roles))
}

func (b *builder) degree(f feature, g *graph.Graph) {
	values := dense.New(1, g.Order())
	for v := range values.Data {
		values.Data[v] = math.Log1p(float64(g.Degree(v)))
	}
	b.add(f.from("degree").times(0), b.restrict(values), b.allowed)
}

func (b *builder) directionsAndWeights(f feature, e *edgeFeatures) {
	if e == nil {
		return
	}
	if e.hasDirectionPattern || e.patterned != "" && !b.brief() {
		prior := tuned.arcPrior
		if e.hasDirectionPattern {
			prior = tuned.directionPrior.at(b.reliance)
		}
		b.forest(f.from(e.patterned).times(prior), e.position)
		b.regress(f.from(e.patterned).times(prior), e.vectors, tuned.arcs)
	}
	if e.strengths != nil {
		if !b.brief() {
			b.regress(f.from("weights").times(tuned.weightPrior), e.community, tuned.weights)
		}
		b.diffusion(f.from("weights"), e.strengths, tuned.weightedWalk)
	}
}

// eachLayer repeats the main sources on each layer alone. The layers divide one prior share.
func (b *builder) eachLayer() {
	first := len(b.features)
	for i, l := range b.layers {
		f := feature{prior: l.prior() / float64(len(b.layers)), on: l.Graph, layers: make([]float64, len(b.layers))}
		f.layers[i] = 1
		b.diffusion(f.from("diffusion"), nil, tuned.walks[1:]...)
		b.regress(f.from(similarity).times(tuned.layerSimilarity), l.spectrum.Points(tuned.layerSpectral.dim, true), tuned.layerSpectral)
		b.degree(f, l.Graph)
		b.directionsAndWeights(f.times(tuned.repeatedSource), l.edges)
	}
	b.imputeFeatures(b.features[first:])
}

// layerProfiles learns from the roles in all the layers at once. As for a single graph, these tell
// most where the directions show a pattern.
func (b *builder) layerProfiles(f feature) {
	prior := tuned.profilePrior
	if b.edges != nil && b.edges.hasDirectionPattern {
		prior = tuned.directedProfilePrior
	}
	b.forest(f.from("roles across the layers").times(prior), b.profiles)
}

func (b *builder) attributes(a *AttributeFeatures) {
	f := feature{source: "attributes", prior: 1}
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
