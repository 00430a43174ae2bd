package ensemble

import "github.com/vertexnom/vertexnom/internal/infer/blockmodel"

// MaxLayers is the most that a network should tell apart. Each costs time, and seeds to weigh it.
const MaxLayers = 16

// A summary of the listed vertices takes at most summarised of them, and the stack stackedLabels of the labels.
const summarised, stackedLabels = 1 << 14, 1000

// pathsTried bounds the search for triangles.
const pathsTried = 20_000_000

// limits bound the time and the memory. Each is a budget divided by the size of the problem,
// within a range, so a few more vertices change none by more than one.
type limits struct {
	eigenvectors, singularVectors, attributes int
	// tolerance is that of the eigenvectors, and passes are those of the power method for the singular vectors.
	tolerance float64
	passes    int
	// fineBlocks are those of the model behind the roles, and classes those that a learner tells apart.
	fineBlocks, classes int
	// sweeps bounds a fit of a block model with a few blocks, and patience the fits of a search.
	sweeps, patience int
	trees            int
	// leastWeight is the prior weight below which a predictor is not run, as a share of the largest.
	leastWeight float64
	// These are the most examples: of the background, of a fine one, and for a regression or a forest on
	// each side. Boosted trees take boostedExamples in all, and boostedAttributes of the attributes.
	sampled, finelySampled, examples   int
	boostedExamples, boostedAttributes int
}

// limitsFor returns the limits for that many vertices, and edges and layers in all.
func limitsFor(n, edges, layers int) limits {
	share := func(least, budget, size, most int) int { return max(least, min(budget/max(size, 1), most)) }
	return limits{
		eigenvectors:    min(share(8, 6_000_000, n*layers, 64), (n+1)/2),
		singularVectors: share(4, 4_000_000, n*layers, 24),
		attributes:      share(16, 32_000_000, n, 128),
		tolerance:       1 / float64(share(10, 100_000_000, 2*edges+64*n, 200)),
		passes:          share(3, 20_000_000, 2*edges+64*n, 10),
		fineBlocks:      max(2, min(share(6, 3_000_000, n*layers, 24), n/6)),
		classes:         share(3, 3_000_000, n, 12),
		sweeps:          share(12, 20_000_000, edges, 60),
		patience:        blockmodel.Patience(n),
		trees:           share(48, 600_000, n, 400),
		leastWeight:     1 / float64(share(2, 16_000_000, 2*edges+64*n, 100)),
		sampled:         share(100, 20_000_000, n, 200),
		finelySampled:   3000,
		examples:        share(100, 20_000_000, n, 300),

		boostedExamples: 20_000, boostedAttributes: 16,
	}
}

// Columns returns about how many numbers [Rank] holds for each of n vertices of a simple graph.
func Columns(n int) int {
	const walksAndPredictions = 100
	l := limitsFor(n, n, 1)
	return 3*l.eigenvectors + 4*l.fineBlocks + walksAndPredictions
}
