package dense

import (
	"math"
	"math/bits"
)

// negligible is the exponent below which Softmax takes exp to be zero. It keeps
// later products clear of subnormal numbers, which are slow.
const negligible = -500

// Softmax replaces each column x of m by exp(x)/Σexp(x), and returns the total
// over the columns of log Σexp(x). Entries may be −Inf, but each column needs a
// finite maximum.
func Softmax(m Matrix) float64 {
	// A kernel multiplies together a sum, at most m.Rows, from every fourth
	// column or fewer. Taking this many at a time keeps that below 2⁵¹².
	batch := 4 * 512 / bits.Len(uint(m.Rows)|1) / Lanes * Lanes
	total := logSum{product: 1}
	set, cols := kernelsFor(m)
	for lo := 0; lo < cols; lo += batch {
		part := m.Slice(0, m.Rows, lo, min(lo+batch, cols))
		tops, products := set.softmax(part.base(), part.Stride, part.Rows, part.Cols)
		for lane, top := range tops {
			total.add(top, products[lane])
		}
	}
	softmaxGo(m.from(cols), &total)
	return total.sum + math.Log(total.product)
}

// logSum holds sum + log(product), so that one logarithm serves many terms.
type logSum struct{ sum, product float64 }

// add adds x + log(y), for y between 1 and 2⁵¹².
func (s *logSum) add(x, y float64) {
	s.sum += x
	if s.product *= y; s.product > 0x1p500 {
		s.sum, s.product = s.sum+math.Log(s.product), 1
	}
}

func softmaxGo(m Matrix, total *logSum) {
	for j := range m.Cols {
		column := m.Data[j : j+(m.Rows-1)*m.Stride+1]
		top := column[0]
		for i := m.Stride; i < len(column); i += m.Stride {
			top = max(top, column[i])
		}
		var sum float64
		for i := 0; i < len(column); i += m.Stride {
			switch x := column[i] - top; {
			case x == 0:
				column[i] = 1
			case x < negligible:
				column[i] = 0
			default:
				column[i] = math.Exp(x)
			}
			sum += column[i]
		}
		scale := 1 / sum
		for i := 0; i < len(column); i += m.Stride {
			column[i] *= scale
		}
		total.add(top, sum)
	}
}
