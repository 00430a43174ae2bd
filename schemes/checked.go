package schemes

import (
	"cmp"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/internal/infer/trust"
)

func countTargets(seeds []Seed) (count int) {
	for _, s := range seeds {
		if s.Block == 0 {
			count++
		}
	}
	return count
}

// checksBeatChance reports whether the checks so far show a signal, which held-out seeds then
// need not. Chance is the target's share of the seeds, unless they are all of the target.
func (p *Problem) checksBeatChance() bool {
	const unknownChance = 0.1
	chance := unknownChance
	if seeds := countTargets(p.sampled()); seeds < len(p.sampled()) {
		chance = float64(seeds+1) / float64(len(p.sampled())+2)
	}
	binomial := distuv.Binomial{N: float64(p.appended), P: chance}
	return p.appended >= trust.LeastChecks && binomial.Survival(float64(countTargets(p.Checked)-1)) < 0.01
}

func (p *Problem) noteHitRate(r *Result) {
	if found := countTargets(p.Checked); p.appended > 0 {
		r.notef("the hit rate so far is %.0f%%: the target has %d of the %d checked vertices", 100*float64(found)/float64(p.appended), found, p.appended)
	}
}

// noteNextRound says how many targets to expect next. It returns how many are left, or 0 if that is unknown.
func (p *Problem) noteNextRound(r *Result, size trust.Size) (left float64) {
	if r.Probabilities == nil {
		return 0
	}
	round := min(cmp.Or(max(p.Explain.Round, 0), 20), len(r.Ranking))
	next := 0.0
	for i, v := range r.Ranking {
		left += r.Probabilities[v]
		if i < round {
			next = left
		}
	}
	r.notef("expect about %.1f targets among the next %d vertices", next, round)
	if size.Count == 0 {
		r.notef("the probabilities are estimated from the checked vertices, so they are reliable only near the top of the list; give `target_size` to improve the rest")
		return 0
	}
	if size.LogSD > 0 {
		r.notef("the probabilities assume that the seeds are a random sample, which with your checks implies that about %.0f targets remain to be found; if they are not a random sample, give `target_size`", left)
	}
	return left
}
