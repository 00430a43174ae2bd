package schemes

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/vertexnom/vertexnom/internal/host/machine"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
)

// Scheme is a way to score vertices. Use it through [Nominate].
type Scheme interface {
	// Check refuses settings that are invalid or cannot work on a problem
	// of the given shape. The error starts with the setting's config key.
	Check(Shape) error
	// Score fills in the Scores of a result for a problem that is valid
	// and has passed Check. It must be safe for concurrent use.
	Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error)
}

// Shape is what is known of a problem before its graph is drawn.
type Shape struct {
	Order int // vertices
	// Ambiguous counts the vertices of each block that are not seeds.
	// It is nil if the sizes are unknown.
	Ambiguous []int
	// SeededBlocks is one more than the highest block with a seed.
	SeededBlocks int
	// NoTargetSeed says that block 0 has none.
	NoTargetSeed bool
	// Arcs counts the arcs that have a direction or a weight, and Attributes the
	// values of the vertices, as far as either is known.
	Arcs, Attributes int
	// Edges is their number, or 0 if that is unknown.
	Edges int
	// Layers is their number, or 0 for a single graph.
	Layers int
}

// Result is a nomination list with what the scheme has to say about it.
type Result struct {
	// Ranking lists the ambiguous vertices, or the candidates among them, best first.
	Ranking []int
	// Scores has an entry for each vertex, and higher is better. The entries
	// of seeds have no meaning.
	Scores []float64
	// Notes say what was estimated or chosen. Warnings give cause for doubt.
	Notes, Warnings []string
	// Elapsed is the time taken. Work found in the cache counts at its
	// original cost.
	Elapsed time.Duration
	// Steps and BurnIn are those of each chain, if the scheme ran any.
	Steps, BurnIn int

	// HeldOut is nil unless seeds were held out, as by [Auto] or for [Explain].
	HeldOut *HeldOut
	// Probabilities and Reasons are indexed like Scores, and nil unless the problem
	// has Explain. The probability of being in the target never rises down the list;
	// if there can be none, a note says why.
	Probabilities []float64
	Reasons       []string

	trials *trust.Trials // which Nominate drops, as they are large
	// logOdds, unless nil, orders the Scores, which are probabilities and may round to 1.
	logOdds []float64
}

// order returns the numbers by which the vertices are ranked.
func (r *Result) order() []float64 {
	if r.logOdds != nil {
		return r.logOdds
	}
	return r.Scores
}

func (r *Result) notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Result) warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// Nominate ranks the ambiguous vertices of p by the scores of s. Ties are
// broken at random, so the order of the vertices says nothing. It fails at once
// if the work plainly cannot fit in the memory that the process may use.
func Nominate(ctx context.Context, s Scheme, p Problem, rng *rand.Rand) (*Result, error) {
	ties, err := p.begin(s, rng)
	if err != nil {
		return nil, err
	}
	r, err := s.Score(ctx, &p, rng)
	if err != nil {
		return nil, err
	}
	if r.Ranking, err = p.rank(r.order(), ties); err != nil {
		return nil, err
	}
	if p.Graph.Size() == 0 && r.trials == nil {
		r.warnf("the graph has no edges, so the order is arbitrary")
	} else {
		r.checkTop(p.Graph, p.Seeds)
	}
	p.noteSides(r)
	p.noteHitRate(r)
	if p.Explain != nil {
		if err := p.explain(ctx, s, r, ties); err != nil {
			return nil, err
		}
	}
	r.trials = nil
	if !TraitsOf(s).TimesItself {
		r.Elapsed = p.meter.elapsed()
	}
	return r, nil
}

// begin checks p, starts its clock and returns a stream for breaking ties
// that does not depend on how much of rng the scheme goes on to use.
func (p *Problem) begin(s Scheme, rng *rand.Rand) (ties *rand.Rand, err error) {
	p.meter = newMeter()
	p.Seeds, p.appended = slices.Concat(p.Seeds, p.Checked), len(p.Checked)
	if err := p.validate(); err != nil {
		return nil, err
	}
	shape := Shape{Order: p.Graph.Order(), NoTargetSeed: p.needTargetSeed() != nil}
	for _, seed := range p.Seeds {
		shape.SeededBlocks = max(shape.SeededBlocks, seed.Block+1)
	}
	shape.Arcs = p.Arcs.Size()
	shape.Attributes = p.Attributes.Size()
	shape.Edges = p.Graph.Size()
	shape.Layers = len(p.Layers)
	for _, l := range p.Layers {
		shape.Arcs += l.Arcs.Size()
	}
	if p.Sizes != nil {
		shape.Ambiguous = p.freeSizes(p.Sizes)
	}
	if err := s.Check(shape); err != nil {
		return nil, err
	}
	if err := machine.CheckMemory(p.Graph.Bytes() + Bytes(s, shape)); err != nil {
		return nil, fmt.Errorf("on %d vertices it %w; allow more memory, lower a setting such as dim, or use a leaner scheme such as pagerank", shape.Order, err)
	}
	if seed := rng.Uint64(); p.Cache == nil {
		p.Cache = NewCache(seed)
	}
	return split(rng), p.Cache.bind(p)
}

// rank orders the ambiguous vertices by falling score.
func (p *Problem) rank(scores []float64, ties *rand.Rand) ([]int, error) {
	if len(scores) != p.Graph.Order() {
		return nil, fmt.Errorf("the scheme gave %d scores for %d vertices", len(scores), p.Graph.Order())
	}
	type entry struct {
		score  float64
		tie    uint32
		vertex int32
	}
	ranking := p.listed()
	entries := make([]entry, len(ranking))
	for i, v := range ranking {
		if math.IsNaN(scores[v]) {
			return nil, fmt.Errorf("the scheme gave vertex %d a score that is not a number; try another scheme", v)
		}
		entries[i] = entry{scores[v], ties.Uint32(), int32(v)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		switch {
		case a.score > b.score:
			return -1
		case a.score < b.score:
			return 1
		}
		return cmp.Compare(a.tie, b.tie)
	})
	for i, e := range entries {
		ranking[i] = int(e.vertex)
	}
	return ranking, nil
}

// split returns a new stream seeded from rng.
func split(rng *rand.Rand) *rand.Rand {
	return rand.New(rand.NewPCG(rng.Uint64(), rng.Uint64()))
}

// AveragePrecision returns the mean of the precisions at depths 1 to t, where
// hits[i] says whether position i of a list is in the target and t is the
// number of hits. This is the paper's measure, not the usual one of information
// retrieval. It is NaN for a list without hits.
func AveragePrecision(hits []bool) float64 { return ranking.AveragePrecision(hits) }
