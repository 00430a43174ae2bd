package ensemble

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/logistic"
)

// The facts of a prediction, each of the order of 1.
const (
	placement             = iota // the mean normal score of the held-out targets in the list
	matchedPlacement             // the same among vertices of like degree
	height                       // their mean of −log(share above) − 1, which is large if some are at the very top
	significance                 // the placement in standard errors, compressed
	separation                   // how few of the other labels are above them, as a logarithm
	stacked                      // the logarithm of its share in a regression of the labels on all predictions
	agreement                    // its correlation with the mean of the predictions from other sources
	skewness                     // of its values, compressed
	repeats                      // the logarithm of the number of layers, if it is that of one
	unrelated                    // 1 if its evidence looks like noise
	unrelatedSignificance        // that times the significance, by which the labels can show that it is not
	unrelatedToTarget            // that times how surely the target is one of the blocks, which makes it unrelated to the target too
	numFacts
)

// Facts are the inputs of the weights.
type Facts struct {
	Task        [numTaskFacts]float64
	Predictions []PredictionFacts
}

// PredictionFacts are those of one prediction.
type PredictionFacts struct {
	Predictor string
	Facts     [numFacts]float64
}

// Summary is the evidence with where each prediction puts each label.
type Summary struct {
	*Evidence
	summaries []summary // of each prediction
}

type summary struct {
	// For each label, these are the shares of the listed and of the matched vertices above it.
	above, aboveMatched []float64
	agreement, skewness float64
}

// Summarise compares the predictions with the labels and with each other.
func (e *Evidence) Summarise(workers int) *Summary {
	s := &Summary{e, make([]summary, len(e.Predictions))}
	var labelled []int
	for _, l := range e.Labels {
		labelled = append(labelled, l.Vertex)
	}
	sample := evenly(e.Listed, summarised)
	consensus := map[string][]float32{"": make([]float32, len(sample))} // the sum for each source, and for all
	for _, p := range e.Predictions {
		source := predictorNamed(p.Predictor).source
		if consensus[source] == nil {
			consensus[source] = make([]float32, len(sample))
		}
		own, all := consensus[source], consensus[""]
		for i, v := range sample {
			own[i] += p.Values[v]
			all[i] += p.Values[v]
		}
	}
	parallel.For(workers, len(e.Predictions), 1, func(j, _ int) {
		p, cubes := e.Predictions[j], 0.0
		own := consensus[predictorNamed(p.Predictor).source]
		all := consensus[""]
		for _, v := range e.Listed {
			cubes += float64(p.Values[v] * p.Values[v] * p.Values[v])
		}
		s.summaries[j] = summary{
			above:        sharesAbove(p.Values, labelled, e.Listed),
			aboveMatched: sharesAbove(p.Values, labelled, e.Matched),
			agreement:    correlation(p.Values, sample, func(i int) float32 { return all[i] - own[i] }),
			skewness:     cubes / float64(len(e.Listed)),
		}
	})
	return s
}

// correlation returns that of the sample's values with other(i), where both have a mean near 0.
func correlation(values []float32, sample []int, other func(i int) float32) float64 {
	var xy, xx, yy float64
	for i, v := range sample {
		x, y := float64(values[v]), float64(other(i))
		xy += x * y
		xx += x * x
		yy += y * y
	}
	return xy / math.Sqrt(xx*yy+1e-6)
}

// Facts returns what the labels outside a fold show, or all of them for [NoFold].
func (s *Summary) Facts(without int) Facts {
	var shown []int // the labels, by their number
	for i, l := range s.Labels {
		if l.Fold != without && l.Fold != NoFold {
			shown = append(shown, i)
		}
	}
	return s.factsFrom(shown)
}

func (s *Summary) factsFrom(shown []int) Facts {
	facts := Facts{Task: s.TaskFacts}
	layers := 1
	for _, p := range s.Predictions {
		layers = max(layers, p.Layer+1)
	}
	for j, share := range s.stack(shown) {
		own := s.summaries[j]
		f := PredictionFacts{s.Predictions[j].Predictor, [numFacts]float64{
			stacked:   math.Log1p(share/leastShare) / 2,
			agreement: own.agreement,
			skewness:  math.Asinh(own.skewness) / 2,
		}}
		s.addHeldOut(&f.Facts, j, shown)
		if s.Predictions[j].Unrelated {
			f.Facts[unrelated], f.Facts[unrelatedSignificance] = 1, f.Facts[significance]
			f.Facts[unrelatedToTarget] = sureScale * s.TaskFacts[modelFits]
		}
		if s.Predictions[j].Layer != whole {
			f.Facts[repeats] = math.Log(float64(layers))
		}
		facts.Predictions = append(facts.Predictions, f)
	}
	return facts
}

// addHeldOut sets the facts of prediction j that say where it put some labels. Each is a mean over
// the targets among them, which is drawn towards chance as by one more.
func (s *Summary) addHeldOut(f *[numFacts]float64, j int, shown []int) {
	var others []float64
	own, weight := s.summaries[j], 1.0
	for _, i := range shown {
		if s.Labels[i].Block != 0 {
			others = append(others, own.above[i])
			weight = min(weight, s.Labels[i].Weight)
		}
	}
	slices.Sort(others)
	m := float64(len(shown) - len(others) + 1)
	for _, i := range shown {
		if s.Labels[i].Block != 0 {
			continue
		}
		above := own.above[i]
		f[placement] += normalScore(above) / m
		f[matchedPlacement] += normalScore(own.aboveMatched[i]) / m
		f[height] -= (math.Log(above) + 1) / 2 / m
		higher, _ := slices.BinarySearch(others, above)
		notLower, _ := slices.BinarySearch(others, math.Nextafter(above, 1))
		f[separation] -= weight * math.Log((float64(higher+notLower)+1+m/5)/(float64(len(others))+1+m/5)) / m
	}
	f[significance] = math.Asinh(f[placement]*math.Sqrt(m)) / 2
}

// stack returns the share of each prediction in a logistic regression of some labels on all of them, with
// no negative coefficient (Breiman 1996). Unlike the other facts, it shows which predictions add to the rest.
func (s *Summary) stack(shown []int) []float64 {
	k := len(s.Predictions)
	if k == 0 {
		return nil
	}
	var vertices []int
	var y []bool
	var counts []float64
	for _, i := range evenly(shown, stackedLabels) {
		vertices = append(vertices, s.Labels[i].Vertex)
		y = append(y, s.Labels[i].Block == 0)
		counts = append(counts, s.Labels[i].Weight)
	}
	odds := s.Reliance / (1 - s.Reliance)
	for _, v := range evenly(s.Listed, stackedLabels/2) {
		vertices = append(vertices, v)
		y = append(y, false)
		counts = append(counts, 1/(1+odds*odds))
	}
	x := dense.New(k, len(vertices))
	for j, p := range s.Predictions {
		for i, v := range vertices {
			x.Row(j)[i] = 2 * math.Asinh(float64(p.Values[v])/2) // so that no outlier decides
		}
	}
	prior := logistic.Prior{Shares: slices.Repeat([]float64{1 / float64(k)}, k), Scale: 1, ScaleSD: 1, SD: stackSD}
	coefficients := logistic.Fit(x, y, counts, prior)
	floats.Scale(1/(floats.Sum(coefficients)+1e-9), coefficients)
	return coefficients
}
