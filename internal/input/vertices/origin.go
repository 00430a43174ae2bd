package vertices

import (
	"math"
	"strconv"
)

// span is the range of the values of a numeric attribute.
type span struct {
	least, most float64
	count       int
	rounded     bool // single precision, in which attributes are held, would change some
}

func (s *span) add(x float64) {
	if math.IsNaN(x) {
		return
	} else if s.count++; s.count == 1 {
		s.least, s.most = x, x
	}
	s.least, s.most, s.rounded = min(s.least, x), max(s.most, x), s.rounded || float64(float32(x)) != x
}

// origin returns what to subtract from the values. It is 0 unless they lie so far from it,
// as timestamps do, that single precision would keep few digits of their differences.
func (s span) origin() float64 {
	const far = 1 << 10 // times the range
	if width := s.most - s.least; s.rounded && width > 0 && math.Abs(s.least) > far*width {
		return s.least
	}
	return 0
}

// shiftedName says in the name of an attribute what has been subtracted from it.
func shiftedName(name string, origin float64) string {
	if origin == 0 {
		return name
	}
	return name + " minus " + strconv.FormatFloat(origin, 'f', -1, 64)
}
