// Package ensemble ranks vertices by a weighted sum of predictors. It is the method behind the scheme auto.
//
// # Predictors
//
// A predictor is a learner on a view, which describes the vertices without the seeds and so serves all
// targets. It gives every vertex a number, and gives a labelled vertex one that was made without its
// label. The table in predictors.go lists them, and settings.go has the learners' settings, which are set by hand.
// To add one, add a row to that table and run make tune; with ARGS=-drop it prints what each is worth.
//
// Attributes, weights and directions are tested for a difference between the blocks. If they pass, they enter the
// block models too. If not, they count as unrelated, and need stronger support from the seeds. Weights are also
// tested for groups of their own (triangles.go), since a dense graph may show its blocks in nothing else.
//
// With layers, the block models have edge probabilities for each. The walk and one regression are repeated on each
// layer, and a vertex that the layer lacks keeps its value from the whole network. Other views merge the layers,
// without any that show neither blocks nor triangles. Where weights have both signs, the negative edges are a further layer.
//
// A learner needs examples from outside the target. An even sample of the unlabelled vertices stands in for them, and
// counts for less as random seeds of other classes, or checked vertices, take its place. Seeds outside the target that
// all lie near the target's, as rejected nominees do, get little weight. The regression on all views compares the seeds
// with vertices of similar degree instead, so that being well known is not mistaken for being a member.
//
// # Weights
//
// Each predictor's values are scaled to mean 0 and variance 1. Its weight is a function, given under [Parameters], of how
// it places the held-out seeds (summary.go), and of facts about the seeds and the graph (facts.go). That function was
// fitted once, to raise a smooth version of average precision over a corpus of tasks. On a large graph, a predictor is
// skipped if the facts of the task alone forecast too small a weight for it (limits.go).
//
// # What the held-out estimate has seen
//
// Most predictors get each fifth of the seeds' values without that fifth. A regression leaves out one seed at a time,
// and a forest uses the trees that did not learn from the seed. The block model with the seeds is fitted once, but a seed's
// marginals leave out its label, and the target's block is chosen anew. To place a fifth of the seeds in the list, the
// weights are set without them.
//
// The other seeds' values were still made with that fifth, so choosing among many predictors could flatter it. For this
// estimate, the weights therefore follow the other seeds only as far as the best predictor beats what the best of so many
// would do by chance. The facts of the task are taken from all the seeds.
//
// No cross-validation can correct for how the seeds were chosen. Seeds of unusually high degree, or unusually close to each
// other, are easier to find than the rest of the target. So the probabilities are drawn towards chance, by a fitted function
// of the facts of the task.
package ensemble
