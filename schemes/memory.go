package schemes

import (
	"cmp"

	"github.com/vertexnom/vertexnom/internal/infer/blockmodel"
	"github.com/vertexnom/vertexnom/internal/infer/cavity"
	"github.com/vertexnom/vertexnom/internal/infer/embed"
	"github.com/vertexnom/vertexnom/internal/infer/ensemble"
)

// Sizer is a [Scheme] that can say how much memory it will need, so that work
// which cannot fit is refused before it starts.
type Sizer interface {
	// Bytes estimates the most memory that Score holds at once, beside the graph.
	Bytes(Shape) float64
}

// Bytes estimates the memory that [Nominate] needs beside the graph. For a
// scheme that is no [Sizer], it allows for a few numbers a vertex.
func Bytes(s Scheme, shape Shape) float64 {
	bytes := shape.columns(12) // the scores, the list, and a sparse graph's tiles
	if sizer, ok := s.(Sizer); ok {
		bytes += sizer.Bytes(shape)
	}
	return bytes
}

// columns returns the bytes of that many float64 for each vertex.
func (s Shape) columns(count int) float64 { return 8 * float64(s.Order) * float64(count) }

func (s Shape) blocks() int { return max(len(s.Ambiguous), s.SeededBlocks, 2) }

// estimationBytes is for the mixture that stands in for blocks without seeds.
func (s Shape) estimationBytes() float64 {
	if s.Ambiguous != nil || s.SeededBlocks > 1 {
		return 0
	}
	return ExtendedSpectral{}.Bytes(s)
}

// Bytes implements [Sizer].
func (s Spectral) Bytes(shape Shape) float64 {
	return shape.columns(embed.Columns(shape.Order, s.Dim))
}

// Bytes implements [Sizer].
func (s ExtendedSpectral) Bytes(shape Shape) float64 {
	components := cmp.Or(s.MaxComponents, max(s.MinComponents, shape.blocks()))
	return shape.columns(max(embed.Columns(shape.Order, s.Dim), 2*s.Dim+components))
}

// Bytes implements [Sizer].
func (s CanonicalSampling) Bytes(shape Shape) float64 {
	return max(shape.estimationBytes(), shape.columns(shape.blocks()+max(s.Chains, 1)))
}

// Bytes implements [Sizer].
func (Likelihood) Bytes(shape Shape) float64 {
	return max(shape.estimationBytes(), shape.columns(6*shape.blocks()))
}

// Bytes implements [Sizer].
func (MeanField) Bytes(shape Shape) float64 {
	fits := shape.columns(3 * shape.blocks())
	if shape.Ambiguous != nil {
		return fits
	}
	return fits + shape.columns(embed.Columns(shape.Order, blockmodel.SpectrumLength(shape.Order)))
}

// Bytes implements [Sizer].
func (BeliefPropagation) Bytes(shape Shape) float64 {
	blocks := shape.blocks()
	if shape.Ambiguous == nil {
		blocks++ // it tries at least one more
	}
	bytes := shape.columns((8 + 2*max(shape.Layers, 1)) * blocks)
	if blockmodel.SuitsPropagation(shape.Order, shape.Edges/max(shape.Layers, 1)) {
		bytes += cavity.Bytes(float64(shape.Edges), blocks)
	}
	if shape.Ambiguous != nil {
		return bytes
	}
	return bytes + shape.columns(embed.Columns(shape.Order, blocks+2))
}

// Bytes implements [Sizer].
func (Auto) Bytes(shape Shape) float64 {
	columns := ensemble.Columns(shape.Order)
	if shape.Arcs > 0 {
		columns += 40 // their embeddings and features
	}
	columns += 20 * min(shape.Layers, ensemble.MaxLayers) // the spectrum, the features and the messages of each
	// Attributes are held with their means over one step, two and many.
	columns += 4 * min(shape.Attributes/max(shape.Order, 1), 32)
	messages := 0.0
	if blockmodel.SuitsPropagation(shape.Order, shape.Edges/max(shape.Layers, 1)) {
		messages = cavity.Bytes(float64(shape.Edges), shape.blocks()+1)
	}
	return shape.columns(columns) + messages + 48*float64(shape.Arcs) + 8*float64(shape.Attributes)
}
