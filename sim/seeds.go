package sim

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// DrawSeeds returns counts[k] vertices of each block k, drawn uniformly without
// replacement, in rising order. Vertex v is in block blocks[v], and is never
// drawn if that is negative or has no count. It fails if a block is too small,
// and its message counts blocks from 1.
func DrawSeeds(rng *rand.Rand, blocks, counts []int) ([]int, error) {
	members := make([][]int, len(counts))
	for v, k := range blocks {
		if k >= 0 && k < len(counts) {
			members[k] = append(members[k], v)
		}
	}
	var seeds []int
	for k, pool := range members {
		if counts[k] < 0 || counts[k] > len(pool) {
			return nil, fmt.Errorf("cannot draw %d seeds from block %d: ask for 0 to %d, its size", counts[k], k+1, len(pool))
		}
		for i := range counts[k] {
			j := i + rng.IntN(len(pool)-i)
			pool[i], pool[j] = pool[j], pool[i]
		}
		seeds = append(seeds, pool[:counts[k]]...)
	}
	slices.Sort(seeds)
	return seeds, nil
}
