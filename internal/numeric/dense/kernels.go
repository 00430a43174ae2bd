package dense

import "github.com/vertexnom/vertexnom/internal/host/simd"

//go:generate go run -C ../../../tools/asmgen ./dense -out ../../internal/numeric/dense/kernels_amd64.s -stubs ../../internal/numeric/dense/kernels_amd64.go -pkg dense
//go:generate go run -C ../../../tools/asmgen ./neon ../../internal/numeric/dense

// kernelSet is the assembly for one instruction set. Each kernel needs a
// positive number of columns that is a multiple of Lanes, and checks no bounds.
// The kernels log and transpose may be nil.
type kernelSet struct {
	mulAdd, mulT []productKernel // for 1, 2, … rows of dst
	scaleColumns func(dst *float64, dstStride int, a *float64, aStride int, x *float64, rows, cols int)
	nearest      func(labels *int32, best, second, points *float64, pointStride int, centers *float64, centerStride, k, dim, cols int)
	log          func(x *float64, count int)
	transpose    func(dst *float64, dstStride, dstStep int, src *float64, srcStride, srcStep, blocks int)
	softmax      func(m *float64, stride, rows, cols int) (tops, products [Lanes]float64)
}

type productKernel func(dst *float64, dstStride int, a *float64, aStride int, b *float64, bStride, bRows, cols int)

// kernelsFor returns the active kernels, and how many columns of m they should
// take. The Go twins take the rest.
func kernelsFor(m Matrix) (*kernelSet, int) {
	if simd.Active == simd.Go || m.Rows == 0 {
		return nil, 0
	}
	return &kernels[simd.Active], m.Cols - m.Cols%Lanes
}

// base returns the address of the first element, having checked that the last
// one exists too.
func (m Matrix) base() *float64 {
	_ = m.Data[(m.Rows-1)*m.Stride+m.Cols-1]
	return &m.Data[0]
}

// from returns the columns from j on.
func (m Matrix) from(j int) Matrix { return m.Slice(0, m.Rows, j, m.Cols) }
