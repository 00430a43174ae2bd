package ensemble

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/infer/diffuse"
	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// spectrum returns that of the regularised Laplacian, or nil where the edges say nothing, as in [job.survey].
func (j job) spectrum() *blockmodel.Spectrum {
	if isUniform(j.graph()) || j.survey().labels == nil {
		return nil
	}
	return view(j, "spectrum", func(j job) *blockmodel.Spectrum {
		length := j.eigenvectors
		if j.layer != whole {
			length = min(length, j.singularVectors)
		}
		s, err := blockmodel.NewSpectrum(j.ctx, j.graph(), length, j.tolerance, j.rng, j.Workers)
		j.fail(err)
		return s
	})
}

// embedding returns the view of the first eigenvectors, with each point at unit length.
func embedding(dim int) func(job) points {
	return func(j job) points {
		if s := j.spectrum(); s != nil {
			return s.Points(dim, true)
		}
		return points{}
	}
}

// roles has the roots of the shares of each vertex's edges that go to each fine block, and its degree.
func (j job) roles() points {
	return view(j, "roles", func(j job) points {
		fine := j.fineBlocks()
		if fine.labels == nil {
			return points{}
		}
		g := j.graph()
		k := fine.marginals.Rows
		roles := dense.New(k, g.Order())
		buf := make([]int32, 0, g.Order())
		for v := range g.Order() {
			for _, u := range g.Neighbors(buf, v) {
				roles.Row(fine.labels[u])[v]++
			}
			for a := range k {
				roles.Row(a)[v] = math.Sqrt(roles.Row(a)[v] / diffuse.Weight(g, v))
			}
		}
		degrees := dense.RowVector(j.logDegrees())
		centre(degrees)
		floats.Scale(roleDegree*math.Sqrt(float64(g.Order()))/(floats.Norm(degrees.Data, 2)+1), degrees.Data)
		return dense.Stack(roles, degrees)
	})
}

// fewVectors is the number of coordinates that a graph of this size can support.
func (j job) fewVectors() int {
	return min(j.singularVectors, max(8, int(math.Sqrt(float64(j.Graph.Order()))/2)))
}

func centre(x points) {
	for i := range x.Rows {
		floats.AddConst(-dense.Sum(x.Row(i))/float64(x.Cols), x.Row(i))
	}
}

// allViews joins the views of the position, the role, the arcs and the attributes, each with the same spread.
// It leaves out those that are unrelated to the graph.
func (j job) allViews() points {
	return view(j, "all views", func(j job) points {
		var parts []points
		views := []points{embedding(j.fewVectors())(j), j.roles()}
		if !j.unrelated(arcs) {
			views = append(views, j.arcDirections(), j.weightedEmbedding())
		}
		if !j.unrelated(attributes) {
			views = append(views, j.leadingAttributes())
		}
		for _, x := range views {
			if x.Rows > 0 {
				x = dense.Stack(x)
				centre(x)
				floats.Scale(1/(floats.Norm(x.Data, 2)+1e-9), x.Data)
				parts = append(parts, x)
			}
		}
		if parts == nil {
			return points{}
		}
		return dense.Stack(parts...)
	})
}
