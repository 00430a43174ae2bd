package transport

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// best tries every placement.
func best(profit []float64, room []int) float64 {
	if len(profit) == 0 {
		return 0
	}
	most := math.Inf(-1)
	for k := range room {
		if room[k] > 0 {
			room[k]--
			most = max(most, profit[k]+best(profit[len(room):], room))
			room[k]++
		}
	}
	return most
}

func TestSolveMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.IntRange(0, 2), 2, 4).Draw(t, "sizes")
		k, n := len(sizes), 0
		for _, size := range sizes {
			n += size
		}
		solver := NewSolver(sizes)
		for range 3 { // later problems start from earlier prices
			// Few distinct profits make many ties.
			profit := rapid.SliceOfN(rapid.SampledFrom([]float64{-2, 0, 0.5, 1, 3, 7}), n*k, n*k).Draw(t, "profit")
			for i := range n {
				if rapid.IntRange(0, 3).Draw(t, "forbid") == 3 {
					profit[i*k] = math.Inf(-1)
				}
			}
			want := best(profit, slices.Clone(sizes))
			bins, err := solver.Solve(t.Context(), profit)
			if (err != nil) != math.IsInf(want, -1) {
				t.Fatalf("error %v where the best profit is %v", err, want)
			} else if err != nil {
				continue
			}
			got, counts := 0.0, make([]int, k)
			for i, bin := range bins {
				got += profit[i*k+bin]
				counts[bin]++
			}
			if got != want || !slices.Equal(counts, sizes) {
				t.Fatalf("profit %v with sizes %v, want %v with %v", got, counts, want, sizes)
			}
		}
	})
}
