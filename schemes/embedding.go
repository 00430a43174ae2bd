package schemes

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/infer/embed"
)

// maxDim bounds the embedding, whose cost grows with the square of it.
const maxDim = 1000

func checkEmbedding(name string, dim int, shape Shape) error {
	if shape.NoTargetSeed {
		return errNoTargetSeed
	}
	if dim > shape.Order {
		return fmt.Errorf("dim = %d: the graph has only %d vertices; lower it", dim, shape.Order)
	}
	return cmp.Or(checkRange("dim", dim, maxDim), checkChoice("embedding", name, "adjacency", "laplacian"))
}

// embedding returns the named embedding of the graph, choosing the dimension
// if dim is 0.
func (p *Problem) embedding(ctx context.Context, name string, dim int, r *Result) (*embed.Embedding, error) {
	kind := embed.Adjacency
	if name == "laplacian" {
		kind = embed.Laplacian
	}
	if dim == 0 {
		var err error
		dim, err = cached(p, fmt.Sprint("elbow ", int(kind)), func(rng *rand.Rand) (int, error) {
			return embed.ChooseDim(ctx, p.Graph, kind, rng, p.Workers)
		})
		if err != nil {
			return nil, err
		}
		r.notef("embedded in %d dimensions, chosen by the elbow rule of Zhu and Ghodsi", dim)
	}
	return cached(p, fmt.Sprint("embedding ", int(kind), dim), func(rng *rand.Rand) (*embed.Embedding, error) {
		return embed.Compute(ctx, p.Graph, kind, dim, rng, p.Workers)
	})
}
