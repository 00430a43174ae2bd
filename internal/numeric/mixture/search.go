// Package mixture fits Gaussian mixtures to partly labelled points and chooses
// among them by BIC: the ssMclust of Yoder et al., "Vertex nomination: The
// canonical sampling and the extended spectral nomination schemes".
package mixture

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/kmeans"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// The labels of points whose component is not given.
const (
	Unknown  = kmeans.Unknown  // an ambiguous point
	NotFirst = kmeans.NotFirst // a quasi-seed: in any component but 0
)

// ErrDegenerate is wrapped by the error of a Search whose options were sound
// but whose points support none of the candidates.
var ErrDegenerate = errors.New("no Gaussian mixture fits the points")

// manyPoints is the size from which workers share one candidate, which bounds
// the memory in use, instead of taking a candidate each.
const manyPoints = 1 << 17

// Options says which candidates Search tries.
type Options struct {
	// Models are taken from Names; empty means all that apply. In one dimension
	// a multivariate name stands for E or V, and with one component every name
	// stands for its X form.
	Models []string

	// MinComponents and MaxComponents bound the number of components, which is
	// never below what the labels need. MinComponents 0 means 2, or 1 if
	// MaxComponents is 1 or all Models are X forms. MaxComponents 0 means the
	// least number.
	MinComponents, MaxComponents int

	// Weights, if not nil, fixes the mixing weights (up to a common factor) and
	// with them the number of components. They then count as no parameters.
	Weights []float64

	// OrdinaryBIC charges log n for a parameter, where BIC′ charges log(n−m),
	// n−m being the number of Unknown points.
	OrdinaryBIC bool

	// Workers bounds the goroutines in use; 0 means one for each core. The
	// result does not depend on it.
	Workers int
}

// candidate is one mixture to try.
type candidate struct {
	model      *model
	components int
}

// Search fits each candidate by EM, from a semi-supervised k-means++ start of
// its own, and returns the one with the greatest BIC.
//
// A point is a column of points. labels[i] is the component of point i if it
// is a seed, and otherwise Unknown or NotFirst; nil means all Unknown. Constant
// coordinates are ignored. A candidate whose covariance becomes singular, or
// which loses a component, is skipped; if all are, the error is ErrDegenerate.
func Search(ctx context.Context, points dense.Matrix, labels []int, opt Options, rng *rand.Rand) (*Fit, error) {
	data, err := newSample(points, labels)
	if err != nil {
		return nil, err
	}
	candidates, err := opt.candidates(data)
	if err != nil {
		return nil, err
	}
	outer, inner := opt.Workers, 1
	if points.Cols >= manyPoints {
		outer, inner = 1, opt.Workers
	}
	stream := rng.Uint64()
	fits := make([]*Fit, len(candidates))
	errs := make([]error, len(candidates))
	parallel.For(outer, len(candidates), 1, func(i, _ int) {
		if ctx.Err() == nil {
			e := newEM(data, candidates[i], opt.Weights, inner)
			errs[i] = e.run(ctx, rand.New(rand.NewPCG(stream, uint64(i))))
			if errs[i] == nil {
				fits[i] = e.fit(opt)
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	fits = slices.DeleteFunc(fits, func(f *Fit) bool { return f == nil })
	if len(fits) == 0 {
		return nil, fmt.Errorf("%w: every candidate failed (%d tried; in %s with %d components, %w); "+
			"try a lower dimension, fewer components, or a model with a shared covariance such as EII",
			ErrDegenerate, len(candidates), candidates[0].model.name, candidates[0].components, errs[0])
	}
	best := slices.MaxFunc(fits, func(a, b *Fit) int { return cmp.Compare(a.BIC, b.BIC) })
	best.Skipped = len(candidates) - len(fits)
	return best, nil
}

func (opt Options) candidates(data *sample) ([]candidate, error) {
	names := opt.Models
	if len(names) == 0 {
		names = Names()
	}
	var asked []*model
	for _, name := range names {
		m := lookup(name)
		if m == nil {
			return nil, fmt.Errorf("unknown covariance model %q: %s", name, suggest.Hint(name, Names()))
		}
		asked = append(asked, m)
	}
	onlySingle := !slices.ContainsFunc(asked, func(m *model) bool { return !m.single() })
	least, most, err := opt.componentRange(data, onlySingle)
	if err != nil {
		return nil, err
	}
	var list []candidate
	for k := least; k <= most; k++ {
		for _, m := range asked {
			if c := (candidate{m.formFor(data.dim(), k), k}); c.model != nil && !slices.Contains(list, c) {
				list = append(list, c)
			}
		}
	}
	if len(list) == 0 {
		return nil, fmt.Errorf("none of the covariance models %v applies in %d dimensions with %d to %d components: "+
			"E, V and X need one dimension, and the X forms one component", names, data.dim(), least, most)
	}
	return list, nil
}

func (opt Options) componentRange(data *sample, onlySingle bool) (least, most int, err error) {
	least, most = opt.MinComponents, opt.MaxComponents
	if opt.Weights != nil {
		if len(opt.Weights) == 0 || slices.ContainsFunc(opt.Weights, func(w float64) bool { return w < 0 || !finite(w) }) ||
			slices.Max(opt.Weights) == 0 {
			return 0, 0, fmt.Errorf("the mixing weights %v must be finite, not negative and not all zero", opt.Weights)
		}
		least, most = len(opt.Weights), len(opt.Weights)
	}
	if least < 0 || most < 0 || most > 0 && least > most {
		return 0, 0, fmt.Errorf("%d to %d is not a range of component counts", least, most)
	}
	if least == 0 && most != 1 && !onlySingle {
		least = 2
	}
	least = max(least, data.classes, 1)
	if most == 0 {
		most = least
	}
	if most < least {
		return 0, 0, fmt.Errorf("the seeds need %d components but at most %d are allowed: allow more", least, most)
	}
	if n := data.points.Cols; least > n {
		return 0, 0, fmt.Errorf("%d components are too many for %d points: ask for fewer", least, n)
	}
	return least, min(most, data.points.Cols), nil
}
