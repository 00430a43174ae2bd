package nominations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/mds"
)

// The sizes of a picture, in pixels.
const (
	pictureWidth = 960
	boxHeight    = 42  // of a vertex with its label
	longestEdge  = 170 // so that a small graph is not stretched over the whole width
)

// layOut places boxes of the given widths so that linked ones are near and none overlap.
// Those with no edge go in rows at the bottom. It returns the centres and the height used.
func layOut(widths []float64, edges [][2]int) (at []r2.Vec, height float64) {
	var linked []int
	for _, e := range edges {
		linked = append(linked, e[:]...)
	}
	slices.Sort(linked)
	linked = slices.Compact(linked)
	at = make([]r2.Vec, len(widths))
	if len(linked) > 0 {
		var own []float64
		area := 0.0
		for _, v := range linked {
			own = append(own, widths[v])
			area += widths[v] * boxHeight
		}
		const filled = 0.3 // the share of the picture that boxes may cover
		points := stressLayout(distances(linked, edges))
		fit(points, slices.Max(own), max(520, area/filled/pictureWidth))
		height = separate(points, own)
		for i, v := range linked {
			at[v] = points[i]
		}
	}
	x := math.Inf(1)
	for v, width := range widths {
		if slices.Contains(linked, v) {
			continue
		}
		if x+width > pictureWidth {
			x, height = 0, height+boxHeight+8
		}
		at[v] = r2.Vec{X: x + width/2, Y: height - boxHeight/2}
		x += width + 8
	}
	return at, height
}

// distances returns the lengths of the shortest paths among the vertices, by the method of
// Floyd and Warshall. Separate components are put a little further apart than anything else.
func distances(vertices []int, edges [][2]int) *mat.SymDense {
	n := len(vertices)
	far := math.Inf(1)
	degrees := map[int]float64{}
	for _, e := range edges {
		degrees[e[0]]++
		degrees[e[1]]++
	}
	d := slices.Repeat([]float64{far}, n*n)
	for _, e := range edges {
		i := slices.Index(vertices, e[0])
		j := slices.Index(vertices, e[1])
		// Longer edges between busy vertices give the dense parts room.
		d[i*n+j] = math.Pow(degrees[e[0]]*degrees[e[1]], 0.3)
		d[j*n+i] = d[i*n+j]
		d[i*n+i], d[j*n+j] = 0, 0
	}
	for k := range n {
		for i := range n {
			for j := range n {
				d[i*n+j] = min(d[i*n+j], d[i*n+k]+d[k*n+j])
			}
		}
	}
	diameter := slices.Max(slices.DeleteFunc(slices.Clone(d), func(x float64) bool { return x == far }))
	for i := range d {
		if d[i] == far {
			d[i] = 0.7*diameter + 1
		}
	}
	return mat.NewSymDense(n, d)
}

// stressLayout minimises the sum of (|xᵢ − xⱼ| − dᵢⱼ)² / dᵢⱼ² by majorization, starting from
// classical scaling (Gansner, Koren and North, 2004). The layouts in gonum's graph/layout
// stop at that start or begin at random, and depend on the order of a map.
func stressLayout(d *mat.SymDense) []r2.Vec {
	const sweeps = 60
	var start mat.Dense
	dimensions, _ := mds.TorgersonScaling(&start, nil, d)
	at := make([]r2.Vec, d.SymmetricDim())
	for i := range at {
		// Vertices with the same neighbours would otherwise start at one point.
		sin, cos := math.Sincos(float64(i))
		at[i] = r2.Vec{X: cos / 10, Y: sin / 10}
		if dimensions > 0 {
			at[i].X += start.At(i, 0)
		}
		if dimensions > 1 {
			at[i].Y += start.At(i, 1)
		}
	}
	for range sweeps {
		for i := range at {
			var sum r2.Vec
			total := 0.0
			for j := range at {
				away := r2.Sub(at[i], at[j])
				if length := math.Sqrt(r2.Norm2(away)); length > 0 {
					ideal := d.At(i, j)
					weight := 1 / (ideal * ideal)
					sum = r2.Add(sum, r2.Scale(weight, r2.Add(at[j], r2.Scale(ideal/length, away))))
					total += weight
				}
			}
			at[i] = r2.Scale(1/total, sum)
		}
	}
	return at
}

// fit scales the points to the picture's width, less a margin, and to at most a height.
func fit(at []r2.Vec, margin, height float64) {
	low, high := at[0], at[0]
	for _, p := range at {
		low = r2.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = r2.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	xScale := min(longestEdge, (pictureWidth-margin)/(high.X-low.X))
	yScale := min(longestEdge/2, height/(high.Y-low.Y))
	for i, p := range at {
		at[i] = r2.Vec{X: pictureWidth/2 + xScale*(p.X-(low.X+high.X)/2), Y: yScale * (p.Y - low.Y)}
	}
}

// separate pushes overlapping boxes apart, and moves them all to the top of the picture.
// It returns the height that they take, which grows as needed.
func separate(at []r2.Vec, widths []float64) (height float64) {
	const mostSweeps = 500
	for sweep, moved := 0, true; moved && sweep < mostSweeps; sweep++ {
		moved = false
		for i := range at {
			for j := range i {
				apart := r2.Sub(at[i], at[j])
				overlapX := (widths[i]+widths[j])/2 - math.Abs(apart.X)
				overlapY := boxHeight - math.Abs(apart.Y)
				if overlapX <= 0 || overlapY <= 0 {
					continue
				}
				// The width is limited, so in the end only the height can give way.
				push := r2.Vec{Y: math.Copysign(overlapY/2+1, apart.Y)}
				if overlapX < overlapY && sweep < mostSweeps/5 {
					push = r2.Vec{X: math.Copysign(overlapX/2+1, apart.X)}
				}
				at[i], at[j], moved = r2.Add(at[i], push), r2.Sub(at[j], push), true
			}
		}
		for i, width := range widths {
			at[i].X = max(width/2, min(at[i].X, pictureWidth-width/2))
		}
	}
	top := math.Inf(1)
	for _, p := range at {
		top = min(top, p.Y-boxHeight/2)
	}
	for i := range at {
		at[i].Y -= top
		height = max(height, at[i].Y+boxHeight/2)
	}
	return height
}
