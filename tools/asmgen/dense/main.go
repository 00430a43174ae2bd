// Command dense generates the AVX2 and AVX-512 kernels of internal/numeric/dense.
//
// Every kernel takes matrices as a pointer and a stride in elements, and a
// positive number of columns that is a multiple of eight.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// isa is an instruction set.
type isa struct {
	name      string
	lanes     int
	registers int
	spec      reg.Spec
}

func main() {
	for _, s := range []isa{{"AVX2", 4, 16, reg.S256}, {"AVX512", 8, 32, reg.S512}} {
		for rows := 1; rows <= 4; rows++ {
			s.mulAdd(rows)
			if 5*rows+1 <= s.registers {
				s.mulT(rows)
			}
		}
		s.scaleColumns()
		s.softmax()
		s.nearest()
		if s.lanes == 4 { // these also serve AVX-512
			s.log()
			s.transpose()
		}
	}
	build.Generate()
}

// vec returns vector register i. They are numbered by hand because AVX2 code
// must keep to the first sixteen.
func (s isa) vec(i int) reg.Register { return reg.Vector.Lookup(reg.Index(i), s.spec) }

// offset moves an address by whole vectors.
func (s isa) offset(m operand.Mem, vectors int) operand.Mem { return m.Offset(8 * s.lanes * vectors) }

func (s isa) zero(i int) { build.VXORPD(s.vec(i), s.vec(i), s.vec(i)) }

// overColumns emits tile for as long as widest vectors of columns remain, and
// then for single vectors. The cursors move right with it.
func (s isa) overColumns(cols reg.Register, widest int, cursors []reg.Register, tile func(vectors int)) {
	for _, vectors := range []int{widest, 1} {
		countDown(cols, vectors*s.lanes, func() {
			tile(vectors)
			for _, p := range cursors {
				build.ADDQ(operand.U32(8*s.lanes*vectors), p)
			}
		})
		if widest == 1 {
			return
		}
	}
}
