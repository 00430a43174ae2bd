package schemes

import (
	"context"
	"math/rand/v2"
)

// A scheme may implement any of the interfaces in this file, and [Sizer]. Callers
// ask for them, and never for a scheme's type or name.

// Traits are facts about a scheme that do not depend on its settings.
type Traits struct {
	// InPaper marks the five schemes that Yoder et al. compare.
	InPaper bool
	// IgnoresModel says that the problem's Blocks, Sizes and Lambda go unused.
	IgnoresModel bool
	// HoldsOutSeeds says that the score of each seed is made without its label.
	HoldsOutSeeds bool
	// TimesItself says that Score sets the result's Elapsed, which Nominate then keeps.
	TimesItself bool
}

// Describer is a [Scheme] that has some of the [Traits].
type Describer interface{ Traits() Traits }

// TraitsOf returns the traits of s, which are all false unless it is a [Describer].
func TraitsOf(s Scheme) Traits {
	if d, ok := s.(Describer); ok {
		return d.Traits()
	}
	return Traits{}
}

// Budgeter is a [Scheme] that can run against the clock.
type Budgeter interface {
	// Budget returns the seconds that it is set to run for, or 0.
	Budget() float64
	// WithBudget returns the scheme set to run for that many seconds. It fails if
	// another setting decides how long it runs.
	WithBudget(seconds float64) (Scheme, error)
	// WithSteps returns a scheme that repeats a timed run, given its result's
	// Steps and BurnIn.
	WithSteps(steps, burnIn int) Scheme
}

// Tracer is a [Scheme] that can give its list at checkpoints along the way.
type Tracer interface {
	// CheckTrace refuses the settings that Trace would not heed.
	CheckTrace() error
	// Trace is like [Nominate], but calls visit with the result at each checkpoint.
	Trace(ctx context.Context, p Problem, rng *rand.Rand, visit func(*Result)) error
}

// SelfChecker is a [Scheme] that can do further work to tell whether its own list
// is sound. That is worth it for one list, and not for each of many replicates.
type SelfChecker interface {
	// WithChecks returns the scheme with that work turned on, unless a setting
	// has decided already.
	WithChecks() Scheme
}
