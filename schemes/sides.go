package schemes

import "github.com/vertexnom/vertexnom/graph"

// noteSides says so if the graph is bipartite and the seeds are all on one side, since the
// two sides are then usually different kinds of vertex.
func (p *Problem) noteSides(r *Result) {
	if p.Candidates != nil || p.Graph.Size() == 0 || len(p.Seeds) == 0 {
		return
	}
	sides := twoColour(p.Graph)
	if sides == nil {
		return
	}
	seeded := map[int32]bool{}
	for _, s := range p.Seeds {
		seeded[sides[s.Vertex]] = true
		if seeded[-sides[s.Vertex]] {
			return
		}
	}
	top := r.Ranking[:min(100, len(r.Ranking))]
	opposite := 0
	for _, v := range top {
		if seeded[-sides[v]] {
			opposite++
		}
	}
	r.notef("the graph is bipartite, and all the seeds lie on one side; the other side has %d of the top %d. To rank one kind of vertex only, list those in `candidates`", opposite, len(top))
}

// twoColour returns c or −c for each vertex, by its side of the c-th component. It returns nil
// if the graph is not bipartite.
func twoColour(g *graph.Graph) []int32 {
	sides := make([]int32, g.Order())
	buf := make([]int32, 0, g.Order())
	var pending []int32
	for start := range int32(len(sides)) {
		if sides[start] == 0 {
			sides[start] = start + 1
			pending = append(pending, start)
		}
		for ; len(pending) > 0; pending = pending[1:] {
			v := pending[0]
			for _, u := range g.Neighbors(buf, int(v)) {
				switch sides[u] {
				case sides[v]:
					return nil
				case 0:
					sides[u] = -sides[v]
					pending = append(pending, u)
				}
			}
		}
	}
	return sides
}
