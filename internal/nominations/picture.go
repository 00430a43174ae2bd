package nominations

import (
	"fmt"
	"math"
	"slices"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// picture has the top nominees down the right of a circle, the seeds down its left, and
// their links as chords. So no label can hide another.
type picture struct {
	Dots                 []dot
	Chords               []chord
	Seeds, SeedsOfTarget int // shown, and in all
}

type dot struct {
	Name, Label string
	Seed        bool
	X, Y        float64
	Turn        float64 // of the label, in degrees
}

type chord struct {
	From, To dot
	Across   bool // between a seed and a nominee
}

func newPicture(l *List) picture {
	const most, radius, longest = 20, 200, 18
	g, nominees, links := l.Problem.Graph, l.top(most), map[int]int{}
	var seeds []int
	for _, s := range l.Problem.Seeds {
		if s.Block != 0 {
			continue
		}
		seeds = append(seeds, s.Vertex)
		for _, v := range nominees {
			if g.HasEdge(s.Vertex, v) {
				links[s.Vertex]++
			}
		}
	}
	slices.SortStableFunc(seeds, func(a, b int) int { return links[b] - links[a] })
	p := picture{Seeds: min(len(seeds), most), SeedsOfTarget: len(seeds)}
	vertices := slices.Concat(nominees, seeds[:p.Seeds])
	for i, v := range vertices {
		d := dot{Name: tabular.Plain(l.display(v)), Seed: i >= len(nominees)}
		d.Label = fmt.Sprintf("%.*s", longest, d.Name)
		if d.Label != d.Name {
			d.Label += "…"
		}
		place, count, side := i, len(nominees), 1.0
		if d.Seed {
			place, count, side = i-len(nominees), p.Seeds, -1
		} else {
			d.Label = fmt.Sprintf("%d. %s", i+1, d.Label)
		}
		degrees := 130 * ((float64(place)+0.5)/float64(count) - 0.5)
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		d.X, d.Y, d.Turn = math.Round(side*radius*cos), math.Round(radius*sin), math.Round(side*degrees)
		for j, u := range vertices[:i] {
			if g.HasEdge(u, v) {
				p.Chords = append(p.Chords, chord{p.Dots[j], d, p.Dots[j].Seed != d.Seed})
			}
		}
		p.Dots = append(p.Dots, d)
	}
	return p
}
