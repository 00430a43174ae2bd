package ensemble

import "github.com/vertexnom/vertexnom/internal/numeric/boost"

// These are the settings of the predictors, which are set by hand. The dimensions of the views are in the
// table of predictors. The scales of the facts are in their formulas, since fitted numbers multiply them.
const (
	// halfReliance is the number of random seeds outside the target that go halfway to replacing the background.
	halfReliance = 3
	// rival is the weight of the likeliest other class in a regression. At 0 it has the target against the
	// rest, which is steadier, and at 1 the margin over that class, which is sharper.
	rival = 0.5
	// inBag is the share of its examples that each tree of a forest learns from.
	inBag = 0.7
	// A walk takes walkSteps, and each keeps decay of its weight. Attributes are smoothed for a third as long.
	walkSteps, decay = 30, 0.9
	// pseudocount is added to both sides of a ratio of walks, as a share of their mean.
	pseudocount = 0.03
	// leastCohesion is about what one link among ten seeds gives, at a degree of 40.
	leastCohesion = 0.01
	// roleDegree is the weight of the log degree in a role, whose other coordinates make a unit vector.
	roleDegree = 0.25
	// contamination is the share of the seeds that a block model expects to be mislabelled.
	contamination = 0.05
	// mostMisfit is the largest at which a block model is sought with the seeds.
	mostMisfit = 0.5
	// furtherFits bounds those that a search with the seeds adds, as far as the survey does not explain them.
	furtherFits = 4
	// evidenceLevel is the p-value at which attributes, weights or directions enter a block model.
	evidenceLevel = 1e-4
	// sharpness is that of the Gaussian kernel, whose width is otherwise the spread of the points.
	sharpness = 1.2
	// stackSD is the prior standard deviation of a coefficient of the stack, and leastShare a share of it that hardly counts.
	stackSD, leastShare = 0.3, 0.01
)

// The background holds targets too. So where it stands in for the seeds, which is the first of
// each of these pairs, the learners are smoother.
var (
	backgroundWeight = [2]float64{1, 0.001}
	noise            = [2]float64{2.4, 0.5}
	leaf             = [2]float64{14, 2}
)

var boosting = boost.Settings{Trees: 80, Depth: 5, Rate: 0.1, Penalty: 10}
