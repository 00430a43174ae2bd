package lap

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
	"github.com/vertexnom/vertexnom/internal/numeric/sparse"
)

// best tries every assignment of the rows from one on. A row may stay alone, unless alone is nil.
func best(profit dense.Matrix, alone []float64, row int, taken uint) float64 {
	if row == profit.Rows {
		return 0
	}
	most := math.Inf(-1)
	if alone != nil {
		most = alone[row] + best(profit, alone, row+1, taken)
	}
	for column, x := range profit.Row(row) {
		if taken>>column&1 == 0 {
			most = max(most, x+best(profit, alone, row+1, taken|1<<column))
		}
	}
	return most
}

func total(t *testing.T, profit dense.Matrix, alone []float64, columns []int) (sum float64) {
	t.Helper()
	taken := map[int]bool{}
	for row, column := range columns {
		if column == None {
			sum += alone[row]
			continue
		} else if taken[column] {
			t.Fatalf("two rows have one column in %v", columns)
		}
		taken[column] = true
		sum += profit.Row(row)[column]
	}
	return sum
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	rng, solver := rand.New(rand.NewPCG(1, 1)), new(Solver)
	for trial := range 600 {
		n := 1 + trial/80
		profit := dense.New(n, n)
		for i := range profit.Data {
			if profit.Data[i] = rng.NormFloat64() + float64(i%n*(i/n)); trial%2 == 0 {
				profit.Data[i] = float64(rng.IntN(3)) // many ties
			}
		}
		if got, want := total(t, profit, nil, solver.Solve(profit)), best(profit, nil, 0, 0); math.Abs(got-want) > 1e-9 {
			t.Fatalf("got %v, want %v for %v", got, want, profit)
		}
	}
}

func TestSparseAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		profit := dense.New(1+rng.IntN(6), 1+rng.IntN(6))
		alone := make([]float64, profit.Rows)
		for i := range profit.Data {
			if profit.Data[i], alone[i/profit.Cols] = math.Inf(-1), float64(rng.IntN(4)); rng.IntN(3) > 0 {
				profit.Data[i] = float64(rng.IntN(9))
			}
		}
		entries := sparse.FromEntries(profit.Rows, profit.Cols, func(add func(i, j int32, value float32)) {
			for i, x := range profit.Data {
				if x >= 0 {
					add(int32(i/profit.Cols), int32(i%profit.Cols), float32(x))
				}
			}
		})
		if got, want := total(t, profit, alone, Sparse(entries, alone)), best(profit, alone, 0, 0); got != want {
			t.Fatalf("got %v, want %v for %v and %v", got, want, profit, alone)
		}
	}
}
