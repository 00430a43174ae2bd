package parallel_test

import (
	"slices"
	"testing"

	"github.com/vertexnom/vertexnom/internal/host/parallel"
)

func TestPiecesDoNotDependOnWorkers(t *testing.T) {
	for n, want := range map[int][][2]int{0: {}, 3: {{0, 3}}, 8: {{0, 4}, {4, 8}}, 9: {{0, 4}, {4, 8}, {8, 9}}} {
		for _, workers := range []int{0, 1, 2, 8} {
			got := make([][2]int, parallel.Chunks(n, 4))
			parallel.For(workers, n, 4, func(lo, hi int) {
				got[lo/4][0] += lo
				got[lo/4][1] += hi
			})
			if !slices.Equal(got, want) {
				t.Errorf("n=%d, %d workers: pieces %v, want %v", n, workers, got, want)
			}
		}
	}
}

func TestPiecesRunAtTheSameTime(t *testing.T) {
	meet := make(chan int)
	parallel.For(2, 2, 1, func(lo, _ int) {
		select {
		case meet <- lo:
		case other := <-meet:
			if other == lo {
				t.Errorf("piece %d ran twice", lo)
			}
		}
	})
}

// Helpers pass from one loop to the next, of the same caller or another.
func TestNestedAndSuccessiveLoopsRunEachPieceOnce(t *testing.T) {
	counts := make([]int, 64)
	parallel.For(4, len(counts), 8, func(first, end int) {
		for range 200 {
			parallel.For(3, end-first, 1, func(i, _ int) { counts[first+i]++ })
		}
	})
	if want := slices.Repeat([]int{200}, len(counts)); !slices.Equal(counts, want) {
		t.Errorf("the pieces ran %v times", counts)
	}
}

func TestPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if v := recover(); v != "piece 7" {
			t.Errorf("recovered %v", v)
		}
	}()
	parallel.For(4, 20, 1, func(lo, _ int) {
		if lo == 7 {
			panic("piece 7")
		}
	})
}
