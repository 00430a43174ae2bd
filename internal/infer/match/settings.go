package match

// These were set by hand, on connectomes and on correlated random graphs.
const (
	// An edge is heavy from heavyFrom times the geometric mean of the weights, and counts double at heavyRatio times that.
	heavyFrom, heavyRatio = 0.6, 3

	// Annealing takes annealSteps. Over those, β times the mean strength rises from between 1 and 2 times hot, to cold.
	annealSteps, hot, cold = 20, 3, 60
	// sinkhornRounds balance the probabilities at each step, and pairOdds are those of a pair against having no counterpart.
	sinkhornRounds, pairOdds = 6, 30

	// evidenceShare is the part of −log(density) that a common edge is worth, and colder is added to that in the draws.
	evidenceShare, colder = 0.85, 2
	// The damping of a vertex is a power of its strength over the mean, after dampingFloor is added to that.
	dampingPower, dampingFloor = 0.6, 0.2
	// A start is refined for at most growthSteps, a decoy for decoySteps, and a draw for drawSteps.
	growthSteps, decoySteps, drawSteps = 60, 10, 3
	// Refining stops when the squared change is that share of the squared probabilities.
	tolerance = 1e-3
	// leastFollowed is the least probability of a pair that counts for its neighbours.
	leastFollowed = 0.01
	// candidates are considered for each vertex, unless their logits are hopelessGap below the best.
	candidates, hopelessGap = 12, 30
	messageRounds           = 12
	// matchedOdds are the prior odds that two vertices are both matched, and neededShare is that
	// of the usual agreement which makes a pair as likely as that.
	matchedOdds, neededShare = 400, 0.15

	// These are the noise in the weights: for a start, and for a draw.
	startNoise, drawNoise = 0.2, 0.6
)
