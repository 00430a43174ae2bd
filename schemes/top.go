package schemes

import "github.com/vertexnom/vertexnom/graph"

// tie returns how many vertices, from a position of the list on, have the same score.
func (r *Result) tie(position int) int {
	count := 1
	order := r.order()
	for position+count < len(r.Ranking) && order[r.Ranking[position+count]] == order[r.Ranking[position]] {
		count++
	}
	return count
}

// checkTop warns if the top of a list is the work of chance, or of a degenerate fit.
func (r *Result) checkTop(g *graph.Graph, seeds []Seed) {
	const least = 10 // vertices; a shorter top is read whole
	depth := min(100, len(r.Ranking)/10)
	if depth < least {
		return
	}
	for lo := 0; lo < depth; {
		size := r.tie(lo)
		if 2*(min(lo+size, depth)-lo) >= depth {
			remedy := "the scheme auto seldom gives ties"
			if r.Steps > 0 {
				remedy = "if that order matters, give the sampler more steps"
			}
			r.warnf("the top of the list is one large tie: %d vertices, starting at rank %d, share the score %.6g, so their order among themselves is random; %s", size, lo+1, r.Scores[r.Ranking[lo]], remedy)
			return
		}
		lo += size
	}
	leaves := func(vertices []int) (count float64) {
		for _, v := range vertices {
			if g.Degree(v) <= 1 {
				count++
			}
		}
		return count / float64(max(len(vertices), 1))
	}
	var targets []int
	for _, s := range seeds {
		if s.Block == 0 {
			targets = append(targets, s.Vertex)
		}
	}
	if share := leaves(r.Ranking[:depth]); share >= 1.0/3 && share > 2*max(leaves(targets), leaves(r.Ranking)) {
		r.warnf("the top of the list looks degenerate: %.0f%% of the top %d have degree 1 or 0, against %.0f%% of the target's seeds; try another scheme", 100*share, depth, 100*leaves(targets))
	}
}
