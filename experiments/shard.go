package experiments

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is the slice of a plan whose replicates leave the remainder Index when
// divided by Count. All schemes of a replicate are in the same shard. The zero
// value is the whole plan.
type Shard struct {
	Index, Count int
}

// ParseShard reads a shard written as I/N, where I counts from 0.
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, errI := strconv.Atoi(i)
	count, errN := strconv.Atoi(n)
	if errI != nil || errN != nil || index < 0 || index >= count || count > maxNMC {
		return Shard{}, fmt.Errorf("shard %q: write it as I/N with I from 0 to N-1, such as 0/4", text)
	}
	return Shard{index, count}, nil
}

// Has reports whether the replicate is in the shard.
func (s Shard) Has(replicate int) bool { return replicate%max(s.Count, 1) == s.Index }

// count returns how many of the first nmc replicates are in the shard.
func (s Shard) count(nmc int) int {
	n := max(s.Count, 1)
	return (nmc + n - 1 - s.Index) / n
}
