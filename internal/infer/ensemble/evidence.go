package ensemble

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

// Evidence is all that the combination needs of a task. It can be stored, so that trying
// another combination takes no work on the graph.
type Evidence struct {
	Labels []Label // the targets first
	Listed []int
	Edges  int // of all the layers
	// Matched are unlabelled vertices with the degrees of the targets.
	Matched []int
	// Reliance is how far the labels, and not the background, show what lies outside the target.
	Reliance float64
	// Degrees are standardised logarithms.
	Degrees     []float32
	Predictions []Prediction
	// TaskFacts are those of the task.
	TaskFacts [numTaskFacts]float64
	// WellKnown and Close are as in [Outcome].
	WellKnown, Close bool
}

// Prediction is what a predictor gives, with mean 0 and variance 1 over the listed and labelled vertices.
type Prediction struct {
	Predictor string
	Layer     int // counted from 0, or −1 for all layers together
	Values    []float32
	// Unrelated says that its evidence looks like noise, as far as the graph alone can tell.
	Unrelated bool
}

// Gather runs the named predictors on a task. What each gives depends on the seed, and not on the others.
func Gather(ctx context.Context, task Task, names []string, seed uint64) (*Evidence, error) {
	j, e := begin(ctx, task, seed)
	for _, name := range names {
		e.Predictions = append(e.Predictions, j.run(name)...)
	}
	return e, j.status()
}

// begin returns the job of a task, and its evidence without any predictions.
func begin(ctx context.Context, task Task, seed uint64) (job, *Evidence) {
	edges := 0
	for _, g := range task.graphs() {
		edges += g.Size()
	}
	j := job{
		training: &training{Task: task, seed: seed}, limits: limitsFor(task.Graph.Order(), edges, len(task.Layers)),
		ctx: ctx, layer: whole, shared: map[string]any{}, err: new(error),
	}
	j.deal(stream.New(seed, "folds"))
	j.setReliance()
	e := &Evidence{Labels: j.labels, Listed: task.Listed, Matched: j.matched(), Reliance: j.reliance, Edges: edges}
	e.Degrees, _ = j.standardise(j.logDegrees())
	j.describe(e)
	return j, e
}

// run returns what a predictor gives on the whole network and perhaps on each layer, as far as that varies.
func (j job) run(name string) (predictions []Prediction) {
	p := predictorNamed(name)
	layers := 0
	if p.layered && len(j.Layers) > 1 {
		layers = len(j.Layers)
	}
	for j.layer = whole; j.layer < layers && j.status() == nil; j.layer++ {
		j.rng = stream.New(j.seed, name, strconv.Itoa(j.layer))
		values, varies := j.standardise(p.predict(j))
		if !varies {
			continue
		}
		if predictions != nil && predictions[0].Layer == whole {
			fillAbsent(values, j.graph(), predictions[0].Values)
		}
		predictions = append(predictions, Prediction{Predictor: name, Layer: j.layer, Values: values, Unrelated: j.unrelated(p.source)})
	}
	return predictions
}

// fillAbsent gives each vertex that a layer lacks its value on the whole network, since the absence says nothing of it.
func fillAbsent(values []float32, layer *graph.Graph, onWhole []float32) {
	for v := range values {
		if layer.Degree(v) == 0 {
			values[v] = onWhole[v]
		}
	}
}

// Choose sets the predictions to those that are worth their time. It asks for them by falling prior
// weight, and stops where that is too small a share of the weight of the first that gave any from the edges alone.
// A predictor that needs other evidence does not set that threshold, since its prior was fitted on fewer kinds of task.
func (e *Evidence) Choose(p *Parameters, run func(name string) []Prediction) {
	facts := Facts{Task: e.TaskFacts}
	names := slices.Sorted(maps.Keys(p.Own))
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(p.prior(b, facts), p.prior(a, facts)) })
	// The prior is a good forecast only where a block model explains the task.
	share := math.Pow(limitsFor(len(e.Degrees), e.Edges, 1).leastWeight, 3-2*e.TaskFacts[modelSure]/sureScale)
	e.Predictions = nil
	least := math.Inf(-1)
	for _, name := range names {
		if p.prior(name, facts) < least {
			return
		}
		predictions := run(name)
		if len(predictions) > 0 && predictorNamed(name).needsOnlyEdges() {
			least = max(least, p.prior(name, facts)+math.Log(share))
		}
		e.Predictions = append(e.Predictions, predictions...)
	}
}

// standardise returns values with mean 0 and variance 1, or zeros and false if they do not vary.
// A vertex that is absent from a single layer gets 0, and so does a missing value.
func (j job) standardise(values []float64) (standard []float32, varies bool) {
	standard = make([]float32, j.Graph.Order())
	if values == nil {
		return standard, false
	}
	present := func(v int) bool { return !math.IsNaN(values[v]) && (j.layer == whole || j.graph().Degree(v) > 0) }
	var mean, squares, count float64
	add := func(v int) {
		if present(v) {
			count++
			change := values[v] - mean
			mean += change / count
			squares += change * (values[v] - mean)
		}
	}
	for _, v := range j.Listed {
		add(v)
	}
	for _, l := range j.labels {
		if l.Fold != NoFold { // whose value was made with its label
			add(l.Vertex)
		}
	}
	sd := math.Sqrt(squares / count)
	if !(sd > 1e-9*math.Abs(mean)+1e-300) {
		return standard, false
	}
	for v, x := range values {
		if present(v) {
			standard[v] = float32((x - mean) / sd)
		}
	}
	return standard, true
}

// sharesAbove returns, for each of some vertices, the share of the field that has a higher value.
// Ties count half, and so does the vertex itself, so that no share is 0 or 1.
func sharesAbove(values []float32, vertices, field []int) []float64 {
	sorted := make([]float32, len(vertices))
	for i, v := range vertices {
		sorted[i] = values[v]
	}
	slices.Sort(sorted)
	sorted = slices.Compact(sorted)
	// counts[2i+1] is for the i-th of those values, and counts[2i] for the gap below it.
	counts := make([]float64, 2*len(sorted)+2)
	slot := func(x float32) int {
		i, found := slices.BinarySearch(sorted, x)
		if found {
			return 2*i + 1
		}
		return 2 * i
	}
	for i := 0; i < len(field) && len(sorted) > 0; i++ {
		counts[slot(values[field[i]])]++
	}
	for i := len(counts) - 2; i >= 0; i-- {
		counts[i] += counts[i+1]
	}
	shares := make([]float64, len(vertices))
	for i, v := range vertices {
		at := slot(values[v])
		shares[i] = (counts[at] + counts[at+1] + 1) / float64(2*len(field)+2)
	}
	return shares
}

// normalScore returns the value of a standard normal variable that has that share above it.
func normalScore(above float64) float64 { return -distuv.UnitNormal.Quantile(above) }
