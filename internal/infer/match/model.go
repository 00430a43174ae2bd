package match

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/vertexnom/vertexnom/internal/host/machine"
)

// model is a problem with what all its solutions need.
type model struct {
	*Problem
	limits
	products  []product
	strengths [2][]float64
	// strength is their mean.
	strength float64
	// edgeEvidence is the log-likelihood ratio of an edge that a pair has in common, which is about −log(density).
	edgeEvidence float64
	damping      [2][]float64
	known        [2][]bool
	// avoided, unless nil, has for each vertex a counterpart that annealing must not give it.
	avoided []int
}

func newModel(p *Problem) (m *model, err error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	m = &model{Problem: p}
	if m.limits, err = limitsFor(p.shape(), machine.Memory()); err != nil {
		return nil, err
	}
	m.products = productsOf(levelled(p.Relations))
	m.strengths = strengths(m.products, p.Orders)
	m.strength = max(stat.Mean(slices.Concat(m.strengths[:]...), nil), 1e-3)
	m.edgeEvidence = evidenceShare * math.Log(2+2*math.Sqrt(float64(p.Orders[0])*float64(p.Orders[1]))/max(m.strength, 1))
	for side, all := range m.strengths {
		m.known[side] = make([]bool, len(all))
		mean := stat.Mean(all, nil) + 1e-9
		for _, strength := range all {
			m.damping[side] = append(m.damping[side], math.Pow((strength/mean+dampingFloor)/(1+dampingFloor), dampingPower)/2)
		}
	}
	for _, pair := range p.Known {
		m.known[0][pair.A], m.known[1][pair.B] = true, true
	}
	return m, nil
}

// damped divides an agreement by about the pair's strength over the usual one. Its edges are far from
// independent, so a hub's count for less, and a vertex with few is still placed by those that it has.
func (m *model) damped(i, j int, agreement float64) float64 {
	return agreement / (m.damping[0][i] + m.damping[1][j])
}

// shape is the size of a problem.
type shape struct {
	Orders [2]int
	// Arcs counts those of both graphs, with two for each undirected edge.
	Arcs, Known int
}

// shape returns that of the problem. A directed arc counts twice too, as it is followed both ways.
func (p *Problem) shape() shape {
	s := shape{Orders: p.Orders, Known: len(p.Known)}
	for _, r := range p.Relations {
		arcs := len(r.Weights[0].Index) + len(r.Weights[1].Index)
		s.Arcs += arcs
		if r.Directed {
			s.Arcs += arcs
		}
	}
	return s
}

// limits bound the time and the memory. Each is a budget divided by the work of one piece, within a range.
type limits struct {
	// anneals says that the starts come from all pairs, and not from the known ones alone.
	anneals               bool
	starts, decoys, draws int
	// together is how many pieces of work fit in memory at once.
	together int
}

func limitsFor(s shape, memory float64) (l limits, err error) {
	n := float64(max(s.Orders[0], s.Orders[1], 1))
	arcs := float64(s.Arcs)
	share := func(least, budget, work, most float64) int { return int(max(least, min(budget/work, most))) }
	annealing, step := annealSteps*n*(arcs+30*n), arcs*arcs/(4*n)+400*n
	held, sparseBytes, denseBytes := 40*arcs, 4*arcs+2000*n, 40*n*n
	l = limits{starts: 1, decoys: 1, draws: share(4, 6e7, step, 48)}
	// Beyond a minute or so, annealing is only for want of known pairs.
	l.anneals = s.Known == 0 || annealing < 3e11 && held+denseBytes < memory/2
	if l.anneals {
		l.starts = max(share(1, 2.5e9, annealing, 32), share(1, 1e11, annealing, 4))
		l.decoys = (l.starts + 3) / 4
		sparseBytes += denseBytes
	}
	if held+sparseBytes > memory {
		remedy := "allow more memory"
		if l.anneals {
			remedy = "give some known `pairs`, from which far larger graphs can be matched"
		}
		return l, fmt.Errorf("matching %d vertices with %d needs %.1f GiB of memory, and %.1f GiB are available; %s",
			s.Orders[0], s.Orders[1], (held+sparseBytes)/(1<<30), memory/(1<<30), remedy)
	}
	l.together = share(1, min(memory-held, 8<<30)/2, sparseBytes, 1<<10)
	return l, nil
}
