package eigen

import (
	"context"
	"math"
	"slices"
)

// missRate is about the chance that a probe overlooks a repeated eigenvalue. It is the
// tolerance if that is more, as a rough answer needs no long search.
const missRate = 1e-4

// copyTolerance is the loosest at which copies are sought. Beyond it, the last pairs are
// mixtures of many, and a search would only refine them.
const copyTolerance = 0.05

// addCopies replaces the last of the eigenpairs in values and the first rows of
// the basis for as long as a better one lies outside their span.
func (s *solver) addCopies(ctx context.Context, values []float64) error {
	k, patience := len(values), 2*s.products+20
	for range k {
		last := s.ranking(values)[k-1]
		bar := s.merit(values[last]) + 5*s.allowance(values[last]) // clearly better
		if found, err := s.probe(ctx, values, bar, patience); !found {
			return err
		}
		next, err := s.lanczos(ctx, k, 1)
		if err != nil || s.merit(next[0]) <= s.merit(values[last]) {
			return err
		}
		values[last] = next[0]
		copy(s.basis.Row(last), s.basis.Row(k))
	}
	return nil
}

// probe reports whether an eigenvalue with merit above bar lies outside the
// span of the eigenvectors found. It could only be a copy of one of theirs.
//
// The probe is a bare Lanczos recurrence from a random vector. Its polynomials
// p are orthonormal for that vector's spectral weights, so the weight at λ is
// at most 1/Σp(λ)², and λ is absent once that is far below the 1/n expected.
// Conversely p changes sign at bar as soon as a Ritz value passes it.
func (s *solver) probe(ctx context.Context, values []float64, bar float64, patience int) (bool, error) {
	var suspects []polynomial
	for _, value := range values {
		if s.merit(value) > bar {
			suspects = append(suspects, polynomial{at: value, value: 1})
		}
	}
	if len(suspects) == 0 {
		return false, nil
	}
	b := s.basis
	k := len(values)
	miss := max(missRate, s.Tolerance)
	b.randomise(k, s.rng)
	s.rounding = probeRounding
	clear(b.Row(k + 1))
	// Ratios of successive polynomials at ±bar, which cannot overflow.
	above, below := math.Inf(1), math.Inf(-1)
	var previous float64
	for j := 0; j < patience && len(suspects) > 0; j++ {
		// Rows k and k+1 take turns as the newest vector.
		newest := k + j%2
		if err := s.multiply(ctx, b.Row(k+2), b.Row(newest)); err != nil {
			return false, err
		}
		components, beta := b.project(k+2, 0, k+2)
		alpha := components[newest]
		above = bar - alpha - previous*previous/above
		below = -bar - alpha - previous*previous/below
		if above < 0 || below > 0 && !s.Algebraic {
			return true, nil
		}
		if beta < 1e-3*s.norm {
			beta = b.orthogonalise(k + 2) // much has cancelled
		}
		if beta <= negligible*s.norm {
			break
		}
		b.scale(k+2, 1/beta)
		copy(b.Row(k+(j+1)%2), b.Row(k+2))
		for i := range suspects {
			suspects[i].advance(alpha, previous, beta)
		}
		suspects = slices.DeleteFunc(suspects, func(p polynomial) bool {
			return p.squares > float64(s.n)/(miss*miss)
		})
		previous = beta
	}
	return false, nil
}

// polynomial follows the Lanczos polynomials at one point.
type polynomial struct{ at, value, before, squares float64 }

func (p *polynomial) advance(alpha, previousBeta, beta float64) {
	p.value, p.before = ((p.at-alpha)*p.value-previousBeta*p.before)/beta, p.value
	p.squares += p.value * p.value
}
