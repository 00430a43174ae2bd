package ensemble

import (
	"slices"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// predictor gives each vertex a number that is higher for likely targets, and gives a labelled
// vertex one that was made without its label. It gives nil if the task lacks what it needs.
type predictor struct {
	name    string
	source  string // as the notes call it
	layered bool   // it is repeated on each layer
	predict func(job) []float64
}

// The sources of evidence.
const (
	diffusion   = "diffusion"
	nearness    = "nearness to the seeds"
	blockModels = "block models"
	position    = "similarity of position and role"
	nearby      = "labels and degrees nearby"
	arcs        = "weights and directions"
	profile     = "what each vertex sends and receives"
	ownRecords  = "each vertex's own counts and amounts"
	attributes  = "attributes"
	neighbours  = "attributes of neighbours"
	degree      = "degree"
)

// predictors lists them all. After adding one, run make tune.
var predictors = []predictor{
	{"walk", diffusion, true, func(j job) []float64 { return j.walk(nil) }},
	{"two steps", nearness, false, job.twoSteps},

	{"block", blockModels, false, on(job.fullSurvey, job.oneBlock)},
	{"blocks", blockModels, false, on(job.fullSurvey, job.severalBlocks)},
	{"block found with the seeds", blockModels, false, on(job.seededSearch, job.oneBlock)},
	{"block for each class", blockModels, false, job.classModel},

	{"regression on 24 eigenvectors", position, true, on(embedding(24), job.regression)},
	{"regression on 64 eigenvectors", position, false, on(embedding(64), job.regression)},
	{"matched regression on all views", position, false, on(job.allViews, job.matchedRegression)},

	{"forest on labels nearby", nearby, false, job.localForest},
	{"boosted trees", nearby, false, job.boostedTrees},

	{"weighted walk", arcs, false, job.weightedWalk},
	{"walk by rows", arcs, false, job.walkByRows},
	{"regression on arcs", arcs, false, on(job.arcDirections, job.regression)},
	{"forest on profiles", profile, false, on(job.profiles, job.forest)},
	{"forest on own records", ownRecords, false, on(job.ownRecords, job.fineForest)},

	{"cosine on attributes", attributes, false, on(job.ownAttributes, job.cosine)},
	{"cosine on smoothed attributes", neighbours, false, on(job.leadingAttributes, job.cosine)},
	{"ridge on attributes nearby", neighbours, false, on(job.attributesNearby, job.ridge)},

	{"high degree", degree, false, job.logDegrees},
	{"low degree", degree, false, func(j job) []float64 { return negated(j.logDegrees()) }},
}

// points has a column for each vertex, or is empty if the network lacks such a view.
type points = dense.Matrix

// on joins a view and a learner.
func on[V points | blocks](view func(job) V, learner func(job, V) []float64) func(job) []float64 {
	return func(j job) []float64 { return learner(j, view(j)) }
}

// Predictors returns the names of all of them.
func Predictors() (names []string) {
	for _, p := range predictors {
		names = append(names, p.name)
	}
	return names
}

func predictorNamed(name string) predictor {
	return predictors[slices.IndexFunc(predictors, func(p predictor) bool { return p.name == name })]
}

func (p predictor) needsOnlyEdges() bool {
	return !slices.Contains([]string{arcs, profile, ownRecords, attributes, neighbours}, p.source)
}
