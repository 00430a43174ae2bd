package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// function emits a function whose body is emitted by body.
func function(name, signature string, body func()) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
	labels = 0
	body()
	build.VZEROUPPER()
	build.RET()
}

// param loads an argument into a new register.
func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// stride loads a count of float64s as a count of bytes.
func stride(name string) reg.Register {
	r := param(name)
	build.SHLQ(operand.U8(3), r)
	return r
}

func clone(r reg.Register) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}

func at(p reg.Register) operand.Mem { return operand.Mem{Base: p} }

// rowStride addresses up to four rows from one pointer.
type rowStride struct{ one, three reg.Register }

func newRowStride(name string) rowStride {
	s := rowStride{stride(name), build.GP64()}
	build.LEAQ(operand.Mem{Base: s.one, Index: s.one, Scale: 2}, s.three)
	return s
}

func (s rowStride) row(p reg.Register, i int) operand.Mem {
	switch i {
	case 0:
		return at(p)
	case 3:
		return operand.Mem{Base: p, Index: s.three, Scale: 1}
	}
	return operand.Mem{Base: p, Index: s.one, Scale: uint8(i)}
}

var labels int

func newLabel(prefix string) string {
	labels++
	return fmt.Sprint(prefix, labels)
}

// countDown emits: for ; count >= step; count -= step { body }.
func countDown(count reg.Register, step int, body func()) {
	done := newLabel("done")
	build.CMPQ(count, operand.U32(step))
	build.JL(operand.LabelRef(done))
	top := newLabel("loop")
	build.Label(top)
	body()
	build.SUBQ(operand.U32(step), count)
	build.CMPQ(count, operand.U32(step))
	build.JGE(operand.LabelRef(top))
	build.Label(done)
}

// repeat emits body in a loop that runs as often as the named argument says,
// which must be at least once.
func repeat(name string, body func()) {
	count := param(name)
	top := newLabel("loop")
	build.Label(top)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(top))
}
