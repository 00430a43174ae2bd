package experiments

import (
	"fmt"

	"github.com/vertexnom/vertexnom/internal/host/machine"
	"github.com/vertexnom/vertexnom/schemes"
	"github.com/vertexnom/vertexnom/sim"
)

// graphBytes estimates the memory of a replicate's graph.
func (g *group) graphBytes() float64 {
	if g.real != nil || g.generator != nil || g.pairing != nil {
		return g.noiseBytes()
	}
	arcs, values := g.evidence()
	bytes := g.noiseBytes() + g.model.Bytes() + 24*float64(arcs) + 8*float64(values) // arcs are listed and sorted on the way
	for _, m := range g.layers {
		bytes += m.Bytes() + 4*expectedArcs(m) // its edges are listed again for the union
	}
	return bytes
}

// noiseBytes estimates the memory of a copy of the graph with noisy edges.
func (g *group) noiseBytes() (bytes float64) {
	const perEdge, perFalseEdge = 32, 64
	if !g.noise.changesEdges() || g.generator != nil {
		return 0
	}
	for _, size := range g.layerSizes() {
		bytes += size * (perEdge + perFalseEdge*g.noise.AddEdges)
	}
	arcs, _ := g.evidence()
	return bytes + 24*float64(arcs)*(1+g.noise.AddEdges)
}

// layerCount returns the number of layers, or 0 for a single graph.
func (g *group) layerCount() int {
	if g.real != nil {
		return len(g.real.Layers)
	} else if len(g.layers) == 1 {
		return 0
	}
	return len(g.layers)
}

// evidence returns about how many arcs and values of attributes a replicate has.
func (g *group) evidence() (arcs, values int) {
	if g.real != nil {
		for _, l := range g.real.Layers {
			arcs += l.Arcs.Size()
		}
		return arcs + g.real.Arcs.Size(), g.real.Attributes.Size()
	}
	for _, m := range g.layerModels() {
		if g.marks.Direction != nil || g.marks.Weights != nil {
			arcs += int(expectedArcs(m))
		}
	}
	return arcs, g.order() * g.marks.Attributes()
}

// expectedArcs counts each edge of a model twice.
func expectedArcs(m sim.Model) float64 { return meanDegree(m.Lambda, m.Sizes) * float64(sum(m.Sizes)) }

// bytes estimates the memory that one replicate of the jobs needs.
// With a generator it is 0, and each scheme checks for itself once there is a graph. So does a matcher.
func (g *group) bytes(jobs ...job) float64 {
	if g.generator != nil || g.pairing != nil {
		return 0
	}
	most := 0.0
	for _, j := range jobs {
		most = max(most, schemes.Bytes(j.scheme, g.shape(j.parameters)))
	}
	return g.graphBytes() + most
}

// sharedBytes estimates the memory of a real graph, which all replicates share.
func (g *group) sharedBytes() float64 {
	if g.real == nil {
		return 0
	}
	arcs, values := g.evidence()
	bytes := g.real.Graph.Bytes() + 8*float64(arcs+values)
	for _, l := range g.real.Layers {
		bytes += l.Graph.Bytes()
	}
	return bytes
}

// checkMemory refuses a replicate whose graph, or one of whose jobs, cannot fit.
func (g *group) checkMemory(jobs ...job) error {
	if err := machine.CheckMemory(g.graphBytes()); err != nil {
		return fmt.Errorf("scenario %q: ambiguous: a graph of %d vertices %w; use fewer vertices or set mean_degree", g.scenario, g.order(), err)
	}
	for _, j := range jobs {
		if err := machine.CheckMemory(g.sharedBytes() + g.bytes(j)); err != nil {
			return fmt.Errorf("%s: on %d vertices it %w; allow more memory, lower a setting such as dim, or skip the graph with max_vertices", j.row, g.order(), err)
		}
	}
	return nil
}

func (p *Plan) checkMemory() error {
	for _, g := range p.groups {
		if err := g.checkMemory(g.jobs...); err != nil {
			return err
		}
	}
	return nil
}

// fitting returns how many replicates can run at once in the given memory. Each
// gets twice its estimate, which leaves room for garbage.
func (g *group) fitting(memory float64, workers int) int {
	if g.generator != nil {
		return max(1, workers)
	} else if g.pairing != nil { // a matcher holds at most a few numbers for each two vertices
		return int(max(1, min(memory/2/(64*float64(g.order())*float64(g.order())), float64(workers))))
	}
	return int(max(1, min((memory-g.sharedBytes())/2/g.bytes(g.jobs...), float64(workers))))
}
