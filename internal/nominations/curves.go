package nominations

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A bend is how far the control point of a curve lies to the side of its chord. At a share t of
// the way, the curve is then 2t(1−t) times as far from the chord.
const layerBend = 7

// detour returns the least bend with which the links of a pair keep clear of the other vertices, so
// that none seems to end there. If there is no such bend, it returns the one that comes closest.
func detour(at []r2.Vec, p pair) (bend float64) {
	const enough, step, steps = 19, 12, 14
	chord := r2.Sub(at[p.b], at[p.a])
	length := r2.Norm(chord)
	width := float64(len(p.links)-1) * layerBend / 2
	best := math.Inf(-1)
	for i := 1; i < 2*steps && best < enough; i++ {
		tried, room := float64(i/2*(i%2*2-1)*step), math.Inf(1) // 0, −1, 1, −2, … steps
		if math.Abs(tried) > 0.7*length {
			break
		}
		for v, point := range at {
			offset := r2.Sub(point, at[p.a])
			t := r2.Dot(offset, chord) / (length * length)
			side := r2.Cross(chord, offset) / length
			if v != p.a && v != p.b && 0 < t && t < 1 {
				slope := (2 - 4*t) * tried / length
				room = min(room, math.Abs(side-2*t*(1-t)*tried)/math.Hypot(1, slope)-width)
			}
		}
		if room > best {
			bend, best = tried, room
		}
	}
	return bend
}

// linkPath returns the SVG path of a curve from a to b, with any arrowheads for the ways that it leads.
func linkPath(a, b r2.Vec, bend float64, leads [2]bool, directed bool) string {
	const gap, barb, spread = 12, 7, 0.4
	along := r2.Unit(r2.Sub(b, a))
	control := r2.Add(r2.Scale(0.5, r2.Add(a, b)), r2.Scale(bend, r2.Vec{X: -along.Y, Y: along.X}))
	format := func(p r2.Vec) string { return fmt.Sprintf("%.0f %.0f", p.X, p.Y) }
	var tips [2]string
	var heads string
	for way, end := range []r2.Vec{b, a} {
		back := r2.Unit(r2.Sub(control, end))
		tip := r2.Add(end, r2.Scale(gap, back))
		tips[way] = format(tip)
		if directed && leads[way] {
			base := r2.Add(tip, r2.Scale(barb, back))
			heads += "M" + format(r2.Rotate(base, spread, tip)) + "L" + tips[way] + "L" + format(r2.Rotate(base, -spread, tip))
		}
	}
	return "M" + tips[1] + "Q" + format(control) + " " + tips[0] + heads
}
