package schemes

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/infer/reason"
	"github.com/vertexnom/vertexnom/internal/infer/trust"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/text/words"
)

// Explain asks [Nominate] for a probability and a reason for each vertex. With a scheme
// other than [Auto], that takes five further runs, each without a fifth of the seeds.
type Explain struct {
	// Names are those of the vertices, for the reasons. If nil, numbers from 0 serve.
	Names []string
	// TargetSize is about how many vertices the target has, seeds included. If it is
	// 0, it comes from the problem's Sizes, or else from the target's share of the
	// seeds. If they cannot be a random sample, there are then no probabilities.
	TargetSize int
	// Depth, unless it is 0, gives reasons only to that many vertices at the top.
	Depth int
	// Round is how many vertices will be checked next, or 0 for 20. If the problem has
	// Checked, a note says how many targets to expect among them.
	Round int
}

// HeldOut says where the seeds of the target came when they were ranked among the
// ambiguous vertices, by scores made without them.
type HeldOut struct {
	// Ranks are their positions from 1, in rising order, with any checked vertices put back.
	// Among more than 32768 ambiguous vertices they are estimated from a sample.
	Ranks []int `json:"ranks"`
	// Found of them came in the top Depth, where chance would put Chance.
	Found  int     `json:"found"`
	Depth  int     `json:"depth"`
	Chance float64 `json:"chance"`
}

func (e *Explain) validate(p *Problem) error {
	if e == nil {
		return nil
	}
	n := p.Graph.Order()
	if e.Names != nil && len(e.Names) != n {
		return fmt.Errorf("there are %d names for %d vertices", len(e.Names), n)
	}
	seeds, _ := p.seedCounts()
	least := max(seeds[0], countTargets(p.sampled())+1) // checking may have found them all
	if most := len(p.listed()) + seeds[0]; e.TargetSize != 0 && (e.TargetSize < least || e.TargetSize > most) {
		return fmt.Errorf("`target_size` is %d; it counts the target's %d seeds too, so it must be from %d to %d", e.TargetSize, seeds[0], least, most)
	}
	return p.needTargetSeed()
}

// assess records the trials of a list, and says what they show.
func (p *Problem) assess(r *Result, trials *trust.Trials) {
	r.trials = trials
	listed := trials.Ambiguous
	trials.RestoreChecked()
	if ranks := trials.Ranks(); len(ranks) > 0 {
		h := &HeldOut{Ranks: ranks, Depth: trials.Depth()}
		h.Found, _ = slices.BinarySearch(ranks, h.Depth+1)
		h.Chance = float64(len(ranks)*h.Depth) / float64(trials.Ambiguous+1)
		digits := max(1, -int(math.Floor(math.Log10(h.Chance))))
		r.HeldOut = h
		deeper := ""
		if percent, needed := trust.MedianPercent(ranks, h.Found, trials.Ambiguous); needed {
			deeper = fmt.Sprintf("; half of them were in the top %.0f%% of the list", percent)
		}
		if trials.Ambiguous > listed {
			deeper += "; the checked vertices were put back into the list for this test"
		}
		r.notef("in cross-validation, %d of %s ranked in the top %d, against %.*f expected by chance%s", h.Found, words.Count(len(ranks), "held-out seed"), h.Depth, digits, h.Chance, deeper)
	}
	if warning := trials.Warning(); warning != "" && !p.checksBeatChance() {
		r.Warnings = append(r.Warnings, warning)
		trials.DoubtSignal()
	}
}

// explain adds the probabilities and the reasons to a result.
func (p *Problem) explain(ctx context.Context, s Scheme, r *Result, rng *rand.Rand) error {
	if r.trials == nil {
		trials, err := p.holdOut(ctx, s, rng)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			r.notef("no probabilities are given, because the scheme fails when some seeds are held out: %v", err)
		default:
			p.assess(r, trials)
		}
	}
	size, ok := p.targetSize(r)
	likely := size.Count
	if ok && r.trials != nil {
		r.setProbabilities(r.trials.Probabilities(size))
	}
	if p.appended > 0 {
		likely = p.noteNextRound(r, size)
	}
	return p.giveReasons(ctx, s, r, cmp.Or(int(likely), min(100, len(r.Ranking)/10)))
}

// giveReasons takes that many vertices at the top of the list for likely targets.
func (p *Problem) giveReasons(ctx context.Context, s Scheme, r *Result, top int) error {
	l := reason.List{Graph: p.Graph, Layers: []graph.Layer{{Graph: p.Graph}}, Names: p.Explain.Names, Checked: p.appended > 0, Ranking: r.Ranking, Top: min(top, len(r.Ranking))}
	for _, seed := range p.Seeds {
		if seed.Block == 0 {
			l.Seeds = append(l.Seeds, seed.Vertex)
		} else {
			l.Others = append(l.Others, seed.Vertex)
		}
	}
	// A fact that the scheme never saw is no reason for its list.
	if s, ok := s.(interface {
		addEvidence(*Problem, *reason.List) error
	}); ok {
		if err := s.addEvidence(p, &l); err != nil {
			return err
		}
	}
	reasons, err := reason.Reasons(ctx, l, min(cmp.Or(max(p.Explain.Depth, 0), math.MaxInt), len(r.Ranking)))
	r.Reasons = make([]string, len(r.Scores))
	for i, text := range reasons {
		r.Reasons[r.Ranking[i]] = text
	}
	return err
}

// targetSize returns how many of the listed and the checked vertices are in the target, and
// whether enough is known for probabilities.
func (p *Problem) targetSize(r *Result) (size trust.Size, ok bool) {
	seeds := countTargets(p.sampled())
	found := countTargets(p.Checked)
	switch {
	case p.Explain.TargetSize > 0:
		return trust.Size{Count: float64(p.Explain.TargetSize - seeds)}, true
	case p.Sizes != nil:
		share := float64(len(r.Ranking)) / float64(p.Graph.Order()-len(p.Seeds)) // that are candidates
		return trust.Size{Count: float64(p.Sizes[0]-seeds-found)*share + float64(found)}, true
	case r.trials != nil && r.trials.RandomSample() && seeds > 0:
		size = trust.Size{Count: float64(len(r.Ranking)+p.appended) * float64(seeds) / float64(len(p.sampled())), LogSD: 1 / math.Sqrt(float64(seeds))}
		if p.appended == 0 {
			r.notef("the probabilities assume that the seeds are a random sample, which implies that about %.0f targets remain to be found; if they are not a random sample, give `target_size`", size.Count)
		}
		return size, true
	case p.appended >= trust.LeastChecks:
		return size, true
	case seeds == len(p.sampled()):
		r.notef("no probabilities are given, because the target's size cannot be estimated when all seeds are in the target; give `target_size` to get them")
	case r.trials != nil:
		r.notef("no probabilities are given, because the seeds outside the target are too few, or too unlike a random sample, to estimate the target's size; give `target_size` to get them")
	}
	return size, false
}

// setProbabilities takes one for each position, and evens them out over ties.
func (r *Result) setProbabilities(byPosition []float64) {
	r.Probabilities = make([]float64, len(r.Scores))
	for lo, hi, last := 0, 0, 1.0; lo < len(r.Ranking); lo = hi {
		hi = lo + r.tie(lo)
		last = min(last, dense.Sum(byPosition[lo:hi])/float64(hi-lo))
		for _, v := range r.Ranking[lo:hi] {
			r.Probabilities[v] = last
		}
	}
}
