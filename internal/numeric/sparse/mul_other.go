//go:build !amd64

package sparse

func (m *Matrix) mulFast(_, _ []float64, _, lo, _ int) (row, column int) { return lo, 0 }
