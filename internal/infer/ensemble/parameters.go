package ensemble

import (
	"math"

	"github.com/vertexnom/vertexnom/internal/numeric/boost"
)

// parameters holds the main tuned numbers of the package. docs/choosing.md says on what they were tuned.
type parameters struct {
	// background ambiguous vertices stand in for a random sample from outside the target. The base
	// learners take learnerBackground of them, and at most learnerSeeds in and outside the target,
	// since a kernel regression is quadratic in its examples.
	background, learnerBackground, learnerSeeds int
	// leastBackground is its least size, even if the candidates are fewer.
	leastBackground int
	// halfReliance is the number of randomly sampled seeds outside the target at which each
	// [byReliance] is halfway between its two values.
	halfReliance float64
	// backgroundWeight is that of one background vertex, where a seed has 1.
	backgroundWeight byReliance
	// pickedWeight bounds the total weight that hand-picked seeds outside the target have for the
	// learners, for each seed of the target. Rejected nominees lie among the best, and more would bury those.
	pickedWeight float64

	// A wrong checked vertex counts as checkedReliance of a random seed, and many of them lower
	// the background's weight to checkedBackground.
	checkedReliance, checkedBackground float64
	// At checksPerSeed, the feedback is one half. As it nears 1, the local forest's prior share nears
	// localPrior, and sd is multiplied by checkedSD. Coefficients that were fitted freely to
	// the checked vertices, which are unlike those that are left, found fewer targets.
	checksPerSeed, localPrior, checkedSD float64
	// These are the trees of that forest for each fit, and the most examples in a leaf.
	localTrees, localLeaf int

	// The prior of the coefficients is normal, about scale times their prior shares, with a
	// standard deviation of scaleSD for that scale and of sd for each. The background holds
	// targets too, so against it the prior is tighter.
	scale, scaleSD, sd byReliance
	// A feature's prior share is multiplied by exp(sharpness·gain/√m), for the log-likelihood that
	// it gains alone from m seeds of the target. Bayes's rule, without √m, would keep only one.
	sharpness byReliance
	// peakPrior is the prior share of proximity without its root, which decides the top of a rare
	// target's list; a background is too small a sample to show that. It is held to a stricter
	// standard, so that it gives way in a community, and so are attributes that are unrelated to the graph.
	peakPrior, peakStrictness, unrelatedStrictness float64
	// tieBreak is the weight that the prior shares keep, to order the list if all coefficients are 0.
	tieBreak float64

	// The kernel regressions, on the graph's spectrum, its roles, its arcs, its weights,
	// and the attributes: a vertex's own, their smoothed values, and those of its neighbours.
	spectral                                   []regression
	roles, arcs, weights, own, smooth, context regression
	layerSpectral                              regression // on the spectrum of each layer
	briefSpectral                              regression // the only one, where most labels come from checks
	// noise multiplies theirs. It and the leaves are larger against the background, which holds targets.
	noise, leaf, trees byReliance
	// rival is the weight of the likeliest other class. At 0 a regression has the target against the
	// rest, which is steadier, and at 1 the margin over that class, which is sharper.
	rival float64
	// These are the prior shares of the features of the edges, where others have 1.
	arcPrior, weightPrior float64
	directionPrior        byReliance // replaces arcPrior where the directions show a pattern
	// walks are the ranges of diffusion on the simple graph, and weightedWalk that along the weights.
	walks        []walkRange
	weightedWalk walkRange
	// smoothing is the walk along which the attributes are averaged.
	smoothingSteps   int
	smoothingRestart float64
	// roleDegree is the weight of the log degree in a role, whose other coordinates make a unit vector.
	roleDegree float64
	// The sweeps of EM for the survey, for the model with a block for each class, and in each of
	// extraRounds rounds with further evidence. None needs to converge.
	surveySweeps, classSweeps, extraSweeps, extraRounds int

	// From manyLabels, of which a tenth must be on either side, boosted trees are added with that prior
	// share. Their time is bounded by the most examples, attributes and eigenvectors that they are given.
	manyLabels, boostedPrior                            float64
	boostedExamples, boostedAttributes, boostedSpectrum int
	// treesBesideBoosting bounds the trees of each fit of a forest, as the forests then count for little.
	treesBesideBoosting int
	boosting            boost.Settings

	// slack is how many times the triangles, or the variance of the degrees, may exceed
	// what a block model expects before it counts as wrong. A fit is never exact.
	slack float64
	// A model is dropped if it has odds of vetoOdds to 1 against more than one seed of the
	// target plus vetoShare of them. Some seeds are mislabelled.
	vetoOdds, vetoShare float64
	// The weight of the ensemble beside a model starts from plainWeight, or from correctedWeight,
	// since many a real graph merely resembles a degree-corrected model. With further evidence,
	// smallWeight·K²/n is added, as any small graph fits many blocks. Below leastWeight it is 0.
	plainWeight, correctedWeight, smallWeight, leastWeight float64
	// enoughEvidence is the share of a model's evidence at which a refit, with fewer seeds, may stop.
	// A refit replaces the model if it gains clearGain in evidence; further sweeps alone add less.
	enoughEvidence, clearGain float64
	// From largeOrder vertices, a model's fit hardly depends on its start, and time matters.
	largeOrder int
	// From slowOrder vertices, a fit stops when its evidence reaches a plateau, as
	// [blockmodel.Model] defines it, and only the model that is chosen runs on to convergence.
	// The evidence of such a fit is uncertain by about plateauError for each vertex.
	slowOrder             int
	plateau, plateauError float64
	// Up to cheapSize entries of a matrix and its embedding, that is worked out closely, so that
	// another random stream gives nearly the same list.
	cheapSize int

	// A layer looks random if it closes no triangles and its second eigenvalue is below edgeMargin
	// times the largest that noise gives. Its prior weight is then randomLayer, where others have 1.
	edgeMargin, randomLayer float64
	// cohesionPrior is the pseudocount of a layer's weight in proximity: about what one link
	// among ten seeds gives, at a degree of 40.
	cohesionPrior float64
	// With layers, the prior share of a source is multiplied by repeatedSource where it comes twice,
	// merged and for each layer. Proximity comes once, and is multiplied by layeredProximity.
	repeatedSource, layeredProximity float64
	// layerSimilarity is the prior share of the layers' own spectra, which an irrelevant layer cannot spoil.
	layerSimilarity float64
	// The prior share of the roles across the layers, and the same where the directions show a pattern.
	profilePrior, directedProfilePrior float64

	// patternMargin is how far the norm of the directions or weights must exceed that of noise.
	patternMargin float64
	// A measurement enters a model at a p-value of rowLevel, if its kind as a whole reaches kindLevel.
	rowLevel, kindLevel float64
}

// regression is the settings of a kernel regression, which is linear at a sharpness of 0.
type regression struct {
	dim              int // of the spectrum
	sharpness, noise float64
}

// walkRange is a range of lengths of walk that makes a feature.
type walkRange struct {
	first, last int
	decay       float64 // of a walk's weight with each step
	pseudocount float64 // added to both sides of the ratio, as a share of their mean
	prior       float64
}

// byReliance is a parameter's value when the background alone represents the vertices outside
// the target, and when the seeds do.
type byReliance struct{ background, seeds float64 }

// at interpolates geometrically, for a reliance on the seeds from 0 to 1.
func (p byReliance) at(reliance float64) float64 {
	return p.background * math.Pow(p.seeds/p.background, reliance)
}

var tuned = parameters{
	background: 500, learnerBackground: 250, learnerSeeds: 500, leastBackground: 100,
	halfReliance: 3, backgroundWeight: byReliance{1, 0.001}, pickedWeight: 0.5,

	checkedReliance: 0.3, checkedBackground: 0.02, checksPerSeed: 4, localPrior: 100, checkedSD: 0.2, localTrees: 14, localLeaf: 5,

	scale: byReliance{1, 2}, scaleSD: byReliance{0.3, 2}, sd: byReliance{0.08, 0.18},
	sharpness: byReliance{0.3, 1}, peakPrior: 8, peakStrictness: 6, unrelatedStrictness: 4, tieBreak: 0.01,

	spectral: []regression{{3, 0.7, 0.7}, {8, 2, 0.7}, {24, 0.7, 0.7}, {64, 2, 0.7}},
	roles:    regression{0, 2, 0.7}, arcs: regression{0, 1, 0.3}, weights: regression{0, 1, 0.3},
	own: regression{0, 0, 0.5}, smooth: regression{0, 0, 0.5}, context: regression{0, 0, 0.1},
	layerSpectral: regression{24, 0.7, 0.7}, briefSpectral: regression{24, 1.5, 0.7},
	noise: byReliance{4.3, 1}, leaf: byReliance{20, 2}, trees: byReliance{8, 96},
	rival: 0.5, directionPrior: byReliance{2, 4}, arcPrior: 2, weightPrior: 3,
	// A single step may count either way, which serves classes that avoid themselves.
	walks:          []walkRange{{1, 1, 1, 0.5, 0}, {1, 30, 0.9, 0.03, 1}, {13, 30, 1, 0.03, 1}},
	weightedWalk:   walkRange{1, 30, 0.9, 0.03, 1},
	smoothingSteps: 10, smoothingRestart: 0.1, roleDegree: 0.25,
	surveySweeps: 15, classSweeps: 8, extraSweeps: 4, extraRounds: 3,

	manyLabels: 600, boostedPrior: 8, boostedExamples: 20_000, boostedAttributes: 16, boostedSpectrum: 8,
	boosting: boost.Settings{Trees: 80, Depth: 5, Rate: 0.1, Penalty: 10}, treesBesideBoosting: 8,

	slack: 1.2, vetoOdds: 100, vetoShare: 0.05,
	plainWeight: 0.1, correctedWeight: 0.5, smallWeight: 20, leastWeight: 0.1,
	enoughEvidence: 0.85, clearGain: 3, largeOrder: 5000, slowOrder: 30_000, plateau: 0.003, plateauError: 0.03, cheapSize: 2_000_000,

	edgeMargin: 1.08, randomLayer: 0.2, cohesionPrior: 0.01,
	repeatedSource: 0.5, layeredProximity: 3, layerSimilarity: 3, profilePrior: 0.5, directedProfilePrior: 12,

	patternMargin: 1.03, rowLevel: 0.05, kindLevel: 1e-4,
}

// These bound time and memory on a graph of n vertices: the classes that a learner tells
// apart, the singular vectors that a forest is given, its trees for each fit, and the attributes that are kept.

func mostClasses(n int) int  { return max(3, min(12, 3_000_000/n)) }
func fewVectors(n int) int   { return max(8, min(24, int(math.Sqrt(float64(n))/2), 8_000_000/n)) }
func mostTrees(n int) int    { return max(32, 24_000_000/n) }
func attributeDim(n int) int { return max(16, min(128, 32_000_000/n)) }

// These do so for each of some layers: the singular vectors of its arcs, its eigenvectors,
// and the means that one step adds to the profiles.

func layerVectors(n, layers int) int { return min(fewVectors(n), max(2, 8/layers, 8_000_000/n/layers)) }
func layerSpectrum(n, layers int) int {
	return max(4, min(tuned.layerSpectral.dim, 32_000_000/n/layers))
}
func profileDim(n int) int { return 24_000_000 / n }
