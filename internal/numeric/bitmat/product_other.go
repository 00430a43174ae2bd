//go:build !amd64

package bitmat

func chooseMethod() *method { return &portable }

// fixedPoint is a method that only AVX2 has.
type fixedPoint struct{}

func (*fixedPoint) load([]float64, int, int) bool              { return false }
func (*fixedPoint) multiply([]float64, int, *Matrix, int, int) {}
