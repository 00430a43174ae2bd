package schemes

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/vertexnom/vertexnom/internal/numeric/kmeans"
)

// Spectral is the spectral partitioning scheme, the paper's Lᴾ. It embeds the
// graph, clusters the points by k-means without regard to the seeds, and takes
// the cluster with the most target seeds. A vertex scores minus its distance
// from that cluster's centroid.
type Spectral struct {
	// Dim is the embedding dimension. The default is the Zhu-Ghodsi elbow.
	Dim int `toml:"dim"`
	// Embedding is "adjacency", the paper's and the default, or "laplacian":
	// regularised, with rows scaled to unit length.
	Embedding string `toml:"embedding"`
	// Clusters defaults to the number of blocks if the problem gives it, and
	// otherwise to the count with the greatest mean silhouette width.
	Clusters int `toml:"clusters"`
	// Restarts is the number of k-means runs, 10 by default.
	Restarts int `toml:"restarts"`
}

// silhouetteRange is how many clusters beyond the seeded blocks are tried.
const silhouetteRange = 8

// Traits implements [Describer].
func (Spectral) Traits() Traits { return Traits{InPaper: true} }

// Check implements [Scheme].
func (s Spectral) Check(shape Shape) error {
	return cmp.Or(
		checkEmbedding(s.Embedding, s.Dim, shape),
		checkRange("clusters", s.Clusters, shape.Order),
		checkRange("restarts", s.Restarts, 1_000_000),
	)
}

// Score implements [Scheme].
func (s Spectral) Score(ctx context.Context, p *Problem, rng *rand.Rand) (*Result, error) {
	r := new(Result)
	e, err := p.embedding(ctx, s.Embedding, s.Dim, r)
	if err != nil {
		return nil, err
	}
	least := cmp.Or(s.Clusters, p.blocks())
	restarts := cmp.Or(s.Restarts, 10)
	most := least
	if least == 0 {
		least = p.leastBlocks()
		most = max(least, min(least+silhouetteRange, p.Graph.Order()-1))
	}
	key := fmt.Sprint("k-means ", cmp.Or(s.Embedding, "adjacency"), e.Points.Rows, least, most, restarts)
	clusters, err := cached(p, key, func(rng *rand.Rand) (*kmeans.Result, error) {
		if least == most {
			return kmeans.Fit(ctx, e.Points, least, restarts, rng, p.Workers)
		}
		return kmeans.ChooseK(ctx, e.Points, least, most, restarts, rng, p.Workers)
	})
	if err != nil {
		return nil, err
	}
	if least != most {
		r.notef("%d clusters, chosen by silhouette width", len(clusters.Centers))
	}

	r.Scores = make([]float64, p.Graph.Order())
	for i, c := range clusters.Centers[targetCluster(clusters, p.Seeds, rng)] {
		for v, x := range e.Points.Row(i) {
			r.Scores[v] += (x - c) * (x - c)
		}
	}
	for v, squared := range r.Scores {
		r.Scores[v] = -math.Sqrt(squared)
	}
	return r, nil
}

// targetCluster returns the cluster with the most target seeds.
func targetCluster(clusters *kmeans.Result, seeds []Seed, rng *rand.Rand) int {
	votes := make([]int, len(clusters.Centers))
	for _, s := range seeds {
		if s.Block == 0 {
			votes[clusters.Labels[s.Vertex]]++
		}
	}
	order := rng.Perm(len(votes))
	best := order[0]
	for _, c := range order {
		if votes[c] > votes[best] {
			best = c
		}
	}
	return best
}
