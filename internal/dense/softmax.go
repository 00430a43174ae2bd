package dense

import "math"

// negligible is the exponent below which Softmax takes exp to be zero. It keeps
// later products clear of subnormal numbers, which are slow.
const negligible = -500

// Softmax replaces each column x of m by exp(x)/Σexp(x), and returns the total
// over the columns of log Σexp(x). Entries may be −Inf, but each column needs a
// finite maximum.
func Softmax(m Matrix) float64 {
	return softmaxGo(m)
}

func softmaxGo(m Matrix) float64 {
	// One logarithm serves many columns: each sum lies between 1 and m.Rows.
	total, product := 0.0, 1.0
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
		total += top
		if product *= sum; product > 1e200 {
			total, product = total+math.Log(product), 1
		}
	}
	return total + math.Log(product)
}
