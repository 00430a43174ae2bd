package ranking

import (
	"math"
	"slices"
	"testing"
)

func TestPlacementsCountTiesAsHalf(t *testing.T) {
	got := Placements([]float64{5, 1, 2, 2, 3, 4, 0}, []bool{true, false, true, false, false, false, true})
	if want := []float64{1, 0.375, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := Placements([]float64{1, 2}, []bool{true, true}); len(got) > 0 {
		t.Errorf("got %v with no negative example", got)
	}
}

func TestAveragePrecision(t *testing.T) {
	// Three hits, so the depths are 1 to 3: 1/1, 1/2 and 2/3.
	if got, want := AveragePrecision([]bool{true, false, true, false, true}), (1+0.5+2.0/3)/3; math.Abs(got-want) > 1e-15 {
		t.Errorf("got %v, want %v", got, want)
	}
}
