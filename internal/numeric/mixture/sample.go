package mixture

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/vertexnom/vertexnom/internal/numeric/dense"
)

// flatVariance is the variance, against the greatest mean square of any
// coordinate, up to which a coordinate is constant but for an eigensolver's noise.
const flatVariance = 1e-12

// sample is the data as all candidates share it.
type sample struct {
	points   dense.Matrix // centred, without constant coordinates
	variance []float64    // of each coordinate
	labels   []int
	classes  int // the least number of components that the labels allow

	unknown, notFirst dense.Matrix // the points with these labels
	seedMoments       dense.Matrix // the sum of the features of each class's seeds
	moments           []float64    // the sum of the features of all points
}

func newSample(points dense.Matrix, labels []int) (*sample, error) {
	if labels == nil {
		labels = slices.Repeat([]int{Unknown}, points.Cols)
	}
	if len(labels) != points.Cols {
		return nil, fmt.Errorf("the mixture has %d labels for %d points", len(labels), points.Cols)
	}
	s := &sample{labels: labels}
	unknown := make([]int, 0, len(labels))
	var notFirst, seeds, seedLabels []int
	for i, label := range labels {
		switch {
		case label == Unknown:
			unknown = append(unknown, i)
		case label == NotFirst:
			notFirst = append(notFirst, i)
			s.classes = max(s.classes, 2)
		case label >= 0 && label < len(labels):
			seeds = append(seeds, i)
			seedLabels = append(seedLabels, label)
			s.classes = max(s.classes, label+1)
		default:
			return nil, fmt.Errorf("label %d of point %d names no component", label, i)
		}
	}
	if len(unknown) == 0 {
		return nil, errors.New("the mixture needs at least one point that is not a seed")
	}
	if err := s.center(points); err != nil {
		return nil, err
	}
	s.unknown, s.notFirst = s.points.Columns(unknown), s.points.Columns(notFirst)
	width := full.features(s.dim())
	byClass := accumulator{components: s.classes, width: width, workers: 1}
	whole := accumulator{components: 1, width: width, workers: 1}
	s.seedMoments = byClass.tally(s.points.Columns(seeds), seedLabels)
	s.moments = whole.tally(s.points, make([]int, points.Cols)).Data
	return s, nil
}

// center keeps the coordinates that vary, less their means. Second moments then
// lose little to cancellation. Coordinates are not rescaled, as the spherical
// and equal-shape models would change their meaning.
func (s *sample) center(points dense.Matrix) error {
	n := float64(points.Cols)
	var scale float64
	for i := range points.Rows {
		square := floats.Dot(points.Row(i), points.Row(i)) / n
		if !finite(square) {
			return fmt.Errorf("the mixture cannot use coordinate %d: it holds NaN or values too large to square", i+1)
		}
		scale = max(scale, square)
	}
	kept := dense.New(points.Rows, points.Cols)
	for i := range points.Rows {
		row := kept.Row(len(s.variance))
		copy(row, points.Row(i))
		floats.AddConst(-dense.Sum(row)/n, row)
		if variance := floats.Dot(row, row) / n; variance > flatVariance*scale {
			s.variance = append(s.variance, variance)
		}
	}
	if len(s.variance) == 0 {
		return fmt.Errorf("%w: they all coincide; try a higher dimension or another scheme", ErrDegenerate)
	}
	s.points = kept.Slice(0, len(s.variance), 0, kept.Cols)
	return nil
}

func (s *sample) dim() int { return s.points.Rows }

// seeded reports whether component k has a seed.
func (s *sample) seeded(k int) bool { return k < s.classes && s.seedMoments.Row(k)[0] > 0 }
