package blend

import "github.com/vertexnom/vertexnom/internal/numeric/logistic"

// The seeds.
const (
	// numFolds leaves each fit four fifths of the seeds, at five times the cost of one.
	numFolds = 5
	// backgroundSize is how many ambiguous vertices stand in for seeds outside the
	// target when there are too few of those. More would add little but time.
	backgroundSize = 500
)

// The priors on the weights, as a scale for the features' own priors and a
// deviation from that for each.
var (
	seedsPrior = logistic.Prior{Scale: 2, ScaleSD: 2, SD: 0.3}
	// Against a background that holds targets too, the seeds say less.
	backgroundPrior = logistic.Prior{Scale: 1, ScaleSD: 0.3, SD: 0.07}
)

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
)

// The z-scores at which held-out seeds show a signal. Seeds vouch for one
// another, and have a hand in the weights or the model, so the usual 1.645 is too
// low. The first two are passed by about one in twenty draws of random seeds on
// small block models.
const (
	zSeeds      = 2.8 // a blend against other seeds, or a block model
	zBackground = 1.9 // a blend against the background
	zRandom     = 3.3 // a graph that looks random must do more to convince
)
