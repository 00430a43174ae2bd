package blockmodel

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// degreeClasses says how the edges of a graph depart from the product of the degrees.
//
// The degree-corrected model expects du·dv/Σd edges between u and v, but two hubs can have only one.
// Unless that is allowed for, the hubs seem to avoid each other, and are taken for a block.
type degreeClasses struct {
	class []uint8 // of each vertex
	// mixing has, for each two classes, the ratio of the edges between them to those expected.
	mixing dense.Matrix
}

// oneClass returns the classes of a model that makes no such allowance.
func oneClass(n int) degreeClasses {
	return degreeClasses{make([]uint8, n), dense.RowVector([]float64{1})}
}

// newDegreeClasses puts the vertices whose degrees have the same number of binary digits in one class.
func newDegreeClasses(g *graph.Graph) degreeClasses {
	c := degreeClasses{class: make([]uint8, g.Order())}
	count := 0
	for v := range c.class {
		c.class[v] = uint8(bits.Len(uint(g.Degree(v))))
		count = max(count, int(c.class[v])+1)
	}
	c.mixing = dense.New(count, count)
	volumes := make([]float64, count)
	buf := make([]int32, 0, g.Order())
	for v, own := range c.class {
		volumes[own] += float64(g.Degree(v))
		row := c.mixing.Row(int(own))
		for _, u := range g.Neighbors(buf, v) {
			row[c.class[u]]++
		}
	}
	for i, volume := range volumes {
		for j, edges := range c.mixing.Row(i) {
			if edges > 0 {
				c.mixing.Row(i)[j] = edges * 2 * float64(g.Size()) / (volume * volumes[j])
			}
		}
	}
	return c
}

// volumes returns the sum of weight·q over each class, in a row for the class and a column for each block.
func (l *layer) volumes() dense.Matrix {
	volumes := dense.New(l.mixing.Rows, l.k)
	volumes.Data = l.each(len(volumes.Data), func(p piece) {
		class, weight := l.class[p.lo:p.hi], l.weight[p.lo:p.hi]
		for a := range l.k {
			q := p.of(l.q).Row(a)
			if volumes.Rows == 1 {
				p.totals[a] = dense.Dot(weight, q)
				continue
			}
			for i, x := range q {
				p.totals[int(class[i])*l.k+a] += weight[i] * x
			}
		}
	})
	return volumes
}

// partners returns the volume of each block as the vertices of each class meet it.
func (c degreeClasses) partners(volumes dense.Matrix) dense.Matrix {
	partners := dense.New(volumes.Rows, volumes.Cols)
	dense.MulAdd(partners, c.mixing, volumes)
	return partners
}

// subtractMixing subtracts from dst the part of A·x that only the mixing of the classes explains.
func (c degreeClasses) subtractMixing(g *graph.Graph, dst, x []float64) {
	sums := dense.New(c.mixing.Rows, 1)
	for v, class := range c.class {
		sums.Data[class] += float64(g.Degree(v)) * x[v] / float64(max(2*g.Size(), 1))
	}
	met := c.partners(sums).Data
	total := dense.Sum(sums.Data)
	for v, class := range c.class {
		dst[v] -= float64(g.Degree(v)) * (met[class] - total)
	}
}

// degreeGain returns the log-likelihood that the degrees gain from a distribution of their own, over the
// binomial one of a single plain block. Each of its frequencies is penalised by ½ log(2π·count), as in
// minimum description length. With this, the evidence of a corrected model compares with a plain one's.
func degreeGain(g *graph.Graph) (gain float64) {
	n := float64(g.Order())
	counts := make([]float64, g.Order())
	for v := range counts {
		counts[g.Degree(v)]++
	}
	binomial := distuv.Binomial{N: n - 1, P: (2*float64(g.Size()) + 1) / (n*(n-1) + 2)}
	for degree, count := range counts {
		if count > 0 {
			gain += count*(math.Log(count/n)-binomial.LogProb(float64(degree))) - math.Log(2*math.Pi*count)/2
		}
	}
	return gain
}
