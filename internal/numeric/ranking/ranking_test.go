package ranking

import (
	"math"
	"testing"
)

func TestAveragePrecision(t *testing.T) {
	// Three hits, so the depths are 1 to 3: 1/1, 1/2 and 2/3.
	if got, want := AveragePrecision([]bool{true, false, true, false, true}), (1+0.5+2.0/3)/3; math.Abs(got-want) > 1e-15 {
		t.Errorf("got %v, want %v", got, want)
	}
}
