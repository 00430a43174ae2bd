package blend

import "github.com/vertexnom/vertexnom/internal/numeric/logistic"

// The seeds.
const (
	// numFolds leaves each fit four fifths of the seeds, at five times the cost of one.
	numFolds = 5
	// backgroundSize is how many ambiguous vertices stand in for seeds outside the
	// target when there are too few of those. More would add little but time, and
	// half serve the learners, whose time grows with them.
	backgroundSize = 500
)

// The priors on the weights, as a scale for the features' own priors and a
// deviation from that for each.
var (
	seedsPrior = logistic.Prior{Scale: 2, ScaleSD: 2, SD: 0.3}
	// Against a background that holds targets too, the seeds say less.
	backgroundPrior = logistic.Prior{Scale: 1, ScaleSD: 0.3, SD: 0.07}
)

// The priors lean to the features that do best alone, by exp(sharpness·gain/√m) for
// a gain in log-likelihood from m seeds of the target. Bayes's rule has no √m, and
// would stake all on one; an even blend loses where one is plainly best.
const seedsSharpness, backgroundSharpness = 1, 0.3

// peakPrior is for nearness without its root, which lifts a few vertices far and leaves the
// rest in order. Those few decide the list of a rare target, and a background is too small
// a sample to show that. It yields quickly to a feature that does better, as in a community.
const peakPrior, peakYield = 8, 6

// doubtOdds are the prior odds that a doubtful source is noise. One that gains too
// little to reach a probability of leastUseful is left out, since noise often gains that much.
const doubtOdds, leastUseful = 4, 0.4

// tieBreak is the weight that the prior keeps, so that it still orders the
// vertices where the seeds give no feature any weight.
const tieBreak = 0.01

// When a block model takes the blend's place.
const (
	// slack is how many times the triangles, or the variance of the degrees, may
	// exceed what a model expects before it counts as wrong. A fit is never exact.
	slack = 1.2
	// A model is vetoed if it has odds of vetoOdds to one against the labels of
	// more than one seed plus vetoShare of them. Some seeds are mislabelled.
	vetoOdds, vetoShare = 100, 0.05
	// leastLead is the gain in AUC, beyond two standard errors, by which the blend
	// must beat a model. Where both are near 1, that error is near 0.
	leastLead = 0.01
	// blendSay is the weight of the standardised blend beside a degree-corrected
	// model, since many a real graph merely resembles one.
	blendSay = 0.5
	// Any small graph fits a model with many blocks. So the blend's reliance on ties and
	// attributes earns it a say, which is whole at this many vertices for each rate.
	verticesPerRate = 20
	// leastSay is too little to matter.
	leastSay = 0.1
)

// The learners.
const (
	// mostExamples on each side bounds a kernel regression, which is quadratic in them.
	mostExamples = 500
	// The trees of each fold. Those with larger leaves vary less, so fewer will do.
	seedsTrees, backgroundTrees = 64, 16
	// rivalWeight lies halfway between the target against the rest, which is steadier
	// where classes have few seeds, and the margin over the next class, which is sharper.
	rivalWeight = 0.5
	// The background holds targets too, so against it a regression assumes more
	// noise, and a tree stops at larger leaves.
	backgroundNoise           = 4.3
	seedsLeaf, backgroundLeaf = 2, 20
)

// largeOrder is the size from which a block model's fit hardly depends on its start,
// and time begins to matter.
const largeOrder = 5000
