package job

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/infer/match"
	"github.com/vertexnom/vertexnom/internal/nominations"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Match finds the counterparts of a graph's vertices.
type Match struct {
	study.Matching
	Top     int  `toml:"top" least:"1" help:"print the N likeliest counterparts of each vertex, instead of a one-to-one assignment"`
	Seed    *int `toml:"seed" help:"start the random number generator from N (default: 1)"`
	Workers int  `toml:"workers" help:"use N cores (default: all)"`
}

// Do returns the rows for the vertices that are in no known pair, in the order of the graph.
func (j Match) Do(ctx context.Context, c Client) (nominations.Counterparts, error) {
	if j.Files() == nil || (j.Other == nil) == (j.Sides == "") {
		return nil, Usagef("give `graph`, and either `other` or `sides`")
	} else if err := checkInput(&j); err != nil {
		return nil, err
	}
	c.anchor(&j)
	graphs, err := j.Read(c.Log)
	if err != nil {
		return nil, err
	}
	seed := uint64(*cmp.Or(j.Seed, new(1)))
	p, vertices, err := graphs.Problem(seed)
	if err != nil {
		return nil, err
	}
	p.Workers, p.Depth = j.Workers, j.Top
	message.Tell(c.Log, unusedEvidence(graphs, p)...)
	r, err := match.Solve(ctx, p, stream.New(seed, "match"))
	if err != nil {
		return nil, err
	}
	check, err := match.Hide(ctx, p, stream.New(seed, "check"))
	if err != nil {
		return nil, err
	}
	open := unknown(graphs, p, vertices[0])
	message.Tell(c.Log, describeMatching(p, r, check, open)...)
	return j.rows(graphs, vertices, r, open), nil
}

// unknown returns the problem's numbers of the vertices that need a counterpart, in the order of the graph.
func unknown(graphs *study.TwoGraphs, p *match.Problem, vertices []int) (open []int) {
	isKnown := make([]bool, len(vertices))
	for _, pair := range p.Known {
		isKnown[pair.A] = true
	}
	for i, v := range vertices {
		if _, wanted := slices.BinarySearch(graphs.Candidates, v); !isKnown[i] && (wanted || graphs.Candidates == nil) {
			open = append(open, i)
		}
	}
	slices.SortFunc(open, func(i, k int) int { return vertices[i] - vertices[k] })
	return open
}

func (j Match) rows(graphs *study.TwoGraphs, vertices [2][]int, r *match.Result, open []int) (rows nominations.Counterparts) {
	for _, i := range open {
		found := []int{r.Matches[i]}
		if ranking := r.Ranking(i); j.Top > 0 && len(ranking) > 0 {
			found = ranking[:min(j.Top, len(ranking))]
		}
		for rank, k := range found {
			row := nominations.Counterpart{Vertex: graphs.Networks[0].Names[vertices[0][i]], Rank: rank + 1}
			if k != match.None {
				row.Match = &graphs.Networks[1].Names[vertices[1][k]]
				row.Probability = nominations.FormatProbability(math.Round(1e6*r.Score(match.Pair{A: i, B: k})) / 1e6)
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// unusedEvidence warns of what only one graph has.
func unusedEvidence(graphs *study.TwoGraphs, p *match.Problem) (warnings []message.Message) {
	a, b := graphs.Networks[0], graphs.Networks[1]
	if a.Attributes != nil && p.Attributes[0].Cols == 0 {
		warnings = append(warnings, message.Input.Warnf("the graphs share no attribute, so none is used; give the columns the same names"))
	}
	if most := max(len(a.Layers), len(b.Layers), 1); a != b && len(p.Relations) < most {
		warnings = append(warnings, message.Input.Warnf("only %d of %s have edges in both graphs under one name, and the rest are not used", len(p.Relations), words.Count(most, "layer")))
	}
	if a.Layers == nil && b.Layers == nil && (a.Arcs != nil && a.Arcs.Directed()) != (b.Arcs != nil && b.Arcs.Directed()) {
		warnings = append(warnings, message.Input.Warnf("only one graph was read as directed, so directions are not used; give `directed` if both are"))
	}
	return warnings
}

// describeMatching says how far to trust it.
func describeMatching(p *match.Problem, r *match.Result, check match.Check, open []int) []message.Message {
	matched, expected := 0, 0.0
	for _, i := range open {
		if r.Matches[i] != match.None {
			matched++
			expected += r.Score(match.Pair{A: i, B: r.Matches[i]})
		}
	}
	all := []message.Message{message.Scheme.Notef("matched %d of %s from %s; about %.0f are expected to be right",
		matched, words.Plural(len(open), "vertex", "vertices"), words.Count(len(p.Known), "known pair"), expected)}
	if check.Hidden > 0 {
		all = append(all, message.Scheme.Notef("a check found %d of %s again", check.Found, words.Count(check.Hidden, "hidden pair")))
	}
	// Chance finds hardly any hidden pair, so a few that are found outweigh the decoys.
	looksRandom := r.Signal < 0.5 || expected < 0.05*float64(min(len(open), p.Orders[1]-len(p.Known)))
	switch {
	case looksRandom && 2*check.Found < max(check.Hidden, 5):
		all = append(all, message.Scheme.Warnf("the graphs match no better than chance, so the pairs may mean nothing; more known `pairs` may help"))
	case check.Hidden >= 3 && 3*check.Found < check.Hidden:
		all = append(all, message.Scheme.Warnf("most hidden pairs were not found again; some of the known `pairs` may be wrong, or the graphs match no better than chance"))
	case r.Rivalled:
		all = append(all, message.Scheme.Warnf("a quite different matching fits nearly as well, as the mirror image of a symmetric animal does; a few known `pairs` would decide"))
	}
	return all
}
