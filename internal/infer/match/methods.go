package match

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
)

// Methods are those that an experiment can compare, by name.
var Methods = map[string]func(context.Context, *Problem, *rand.Rand) (*Result, error){
	"match":        Solve,
	"faq":          func(ctx context.Context, p *Problem, _ *rand.Rand) (*Result, error) { return FAQ(ctx, p, false) },
	"bisected-faq": func(ctx context.Context, p *Problem, _ *rand.Rand) (*Result, error) { return FAQ(ctx, p, true) },
}

// Names returns the names of the Methods, in order.
func Names() []string { return slices.Sorted(maps.Keys(Methods)) }
