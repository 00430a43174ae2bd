package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/sim"
)

// modelKeys are the keys of a scenario that simulates its graphs.
type modelKeys struct {
	Lambda          [][]float64   `toml:"lambda"`
	LayerLambdas    [][][]float64 `toml:"layer_lambdas"`
	LastLayerSignal *float64      `toml:"last_layer_signal"`
	Alpha           *float64      `toml:"alpha"`
	Ambiguous       []int         `toml:"ambiguous"`
	AmbiguousTotal  *int          `toml:"ambiguous_total"`
	MeanDegree      *float64      `toml:"mean_degree"`
	DegreeExponent  float64       `toml:"degree_exponent"`

	Direction       [][]float64 `toml:"direction"`
	Weights         [][]float64 `toml:"weights"`
	AttributeMeans  [][]float64 `toml:"attribute_means"`
	NoiseAttributes int         `toml:"noise_attributes"`
}

// simulate sets g up to draw its graphs from a block model.
func (g *group) simulate(keys modelKeys) error {
	switch {
	case keys.LayerLambdas != nil && keys.Lambda != nil:
		return errors.New("layer_lambdas: it takes the place of lambda; give only one of them")
	case keys.LayerLambdas != nil:
		keys.Lambda = keys.LayerLambdas[0] // for the number of blocks
	case keys.LastLayerSignal != nil:
		return errors.New("last_layer_signal: this key needs layer_lambdas; remove it")
	}
	ambiguous, err := keys.ambiguous(g.task.Seeds)
	if err != nil {
		return err
	}
	if err := g.setSeeds(g.task.Seeds); err != nil {
		return err
	}
	sizes := make([]int, len(ambiguous))
	for k, size := range ambiguous {
		sizes[k] = size + g.seeds[k]
	}
	g.classes = numberedClasses(len(sizes))
	if sum(sizes) > graph.MaxOrder {
		return fmt.Errorf("ambiguous: %d vertices are too many for memory; the limit is %d", sum(sizes), graph.MaxOrder)
	}
	if keys.DegreeExponent != 0 && keys.DegreeExponent <= 2 {
		return fmt.Errorf("degree_exponent = %v: it must be above 2", keys.DegreeExponent)
	}
	if keys.LayerLambdas == nil {
		g.model, err = keys.model(sizes)
	} else if g.layers, err = keys.layers(sizes); err == nil {
		g.model = g.layers.Union()
		g.model.DegreeExponent = keys.DegreeExponent
	}
	if err != nil {
		return err
	}
	g.eligible = g.model.Sizes
	g.marks = sim.Marks{Direction: keys.Direction, Weights: keys.Weights, AttributeMeans: keys.AttributeMeans, NoiseAttributes: keys.NoiseAttributes}
	if err := cmp.Or(g.model.Validate(), g.marks.Validate(len(g.model.Sizes))); err != nil {
		return err
	}
	g.task.Parameters = cmp.Or(g.task.Parameters, trueParameters)
	return nil
}

// numberedClasses returns the names "1" to count.
func numberedClasses(count int) (names []string) {
	for k := range count {
		names = append(names, strconv.Itoa(k+1))
	}
	return names
}

// model returns the block model that the keys give to blocks of these sizes.
func (keys modelKeys) model(sizes []int) (sim.Model, error) {
	lambda, err := keys.lambda(sizes)
	m := sim.Model{Lambda: lambda, Sizes: sizes, DegreeExponent: keys.DegreeExponent}
	if keys.MeanDegree != nil && keys.DegreeExponent != 0 {
		m.MeanDegree = *keys.MeanDegree
	}
	return m, err
}

// ambiguous returns the ambiguous vertices of each block.
func (keys modelKeys) ambiguous(seeds []int) ([]int, error) {
	ambiguous, k := keys.Ambiguous, len(keys.Lambda)
	switch {
	case k == 0:
		return nil, errors.New("lambda is missing; a scenario needs lambda, seeds and ambiguous, or else graph, dataset or generator")
	case k < 2:
		return nil, errors.New("lambda: a model needs at least two blocks")
	case len(seeds) != k:
		return nil, fmt.Errorf("seeds has %d entries but lambda has %d rows; give one for each block", len(seeds), k)
	case len(ambiguous) != k:
		return nil, fmt.Errorf("ambiguous has %d entries but lambda has %d rows; give one for each block", len(ambiguous), k)
	case slices.Min(ambiguous) < 0:
		return nil, fmt.Errorf("ambiguous = %v: no count may be negative", ambiguous)
	case slices.Max(ambiguous) > graph.MaxOrder:
		return nil, fmt.Errorf("ambiguous = %v: too many vertices for memory; the limit is %d", ambiguous, graph.MaxOrder)
	}
	if total := keys.AmbiguousTotal; total != nil && ambiguous[0] > 0 {
		if *total < 1 || *total > graph.MaxOrder {
			return nil, fmt.Errorf("ambiguous_total = %d: it must be from 1 to %d", *total, graph.MaxOrder)
		}
		ambiguous = apportion(*total, ambiguous)
	}
	if ambiguous[0] == 0 {
		return nil, fmt.Errorf("ambiguous = %v: the first block needs an ambiguous vertex, or there is nothing to find", ambiguous)
	}
	return ambiguous, nil
}

// lambda returns Λ once alpha and mean_degree have been applied.
func (keys modelKeys) lambda(sizes []int) ([][]float64, error) {
	if err := (sim.Model{Lambda: keys.Lambda, Sizes: sizes}).Validate(); err != nil {
		return nil, err
	}
	alpha := *cmp.Or(keys.Alpha, new(1.0))
	if alpha < 0 || alpha > 1 {
		return nil, fmt.Errorf("alpha = %v: it must be from 0 to 1", alpha)
	}
	lambda := make([][]float64, len(sizes))
	for i, row := range keys.Lambda {
		for _, p := range row {
			// The conversions keep every processor from fusing these steps.
			p = float64(alpha*p) + float64((1-alpha)*0.5)
			lambda[i] = append(lambda[i], p)
		}
	}
	if keys.MeanDegree == nil {
		return lambda, nil
	}
	degree := meanDegree(lambda, sizes)
	for _, row := range lambda {
		for j := range row {
			row[j] *= *keys.MeanDegree / degree
			if !(row[j] > 0 && row[j] < 1) {
				return nil, fmt.Errorf("mean_degree = %v: it cannot be reached, because it puts an entry of lambda at %.3g, outside (0, 1); change it or the sizes", *keys.MeanDegree, row[j])
			}
		}
	}
	return lambda, nil
}

// meanDegree returns the expected mean degree of a block model.
func meanDegree(lambda [][]float64, sizes []int) (degree float64) {
	for i, row := range lambda {
		for j, p := range row {
			others := sizes[j]
			if i == j {
				others--
			}
			degree += float64(p * float64(others) * float64(sizes[i]) / float64(sum(sizes)))
		}
	}
	return degree
}
