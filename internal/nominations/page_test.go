package nominations

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestTheScriptsHashIgnoresLineEnds(t *testing.T) {
	if policy("a;\r\nb;\r\n") != policy("a;\nb;\n") || policy("a;\n") == policy("b;\n") {
		t.Error("the policy must depend on the script, and not on its line ends")
	}
}

func TestALinkGoesRoundAVertexInItsWay(t *testing.T) {
	at := []r2.Vec{{X: 0}, {X: 200}, {X: 100, Y: 80}}
	p := pair{a: 0, b: 1, links: make([]link, 1)}
	if bend := detour(at, p); bend != 0 {
		t.Errorf("a free link bends by %v", bend)
	}
	for _, y := range []float64{-10, 0, 4} {
		at[2].Y = y
		if gap := math.Abs(detour(at, p)/2 - y); gap < 19 || gap > 30 { // the middle of the curve
			t.Errorf("the link passes a vertex at %v with a gap of %v", y, gap)
		}
	}
}
