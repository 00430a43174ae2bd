package main

import (
	"fmt"
	"math"
)

func cavityKernels(f *file) {
	for _, width := range []int{4, 8, 16, 24} {
		pass{f, width / 4}.function()
	}
}

// pass emits the kernel that updates the messages of some vertices, in the steps of the Go twin passGo. It rounds
// exactly as the kernels for AVX2 do, since EM can magnify an error of single precision into another fit.
type pass struct {
	*file
	vectors int // in a row
}

// The registers of a pass. Each of the first four is the start of a row.
const (
	theirs, ours, heard, said = 0, 6, 12, 18
	first, second, steps      = 24, 25, 26
	step, kept                = 27, 28
	exponentBits, unity       = 29, 30
)

func (p pass) rowBytes() int { return 16 * p.vectors }

func (p pass) function() {
	const parameters = "messages *float32, neighbours *int32, offsets *int, vertices int, own *float32, beliefs *float32, factors *float32, " +
		"step float32, kept float32, products *float32, pairs *float32"
	const ahead = 16 // neighbours
	p.file.function(fmt.Sprint("pass", 4*p.vectors, "NEON"), parameters, func() {
		messages := p.param("messages")
		neighbours := p.param("neighbours")
		offsets := p.param("offsets")
		own := p.param("own")
		beliefs := p.param("beliefs")
		factors := p.param("factors")
		products := p.param("products")
		pairs := p.param("pairs")
		rowBytes := p.clone(fmt.Sprint("$", p.rowBytes()))
		start := p.register()
		degree := p.register()
		other := p.register()
		later := p.register()
		p.emit("FMOVS %s, F%d", p.operand("step"), step)
		p.emit("VDUP %v, %v", singles(step).lane(0), singles(step))
		p.emit("FMOVS %s, F%d", p.operand("kept"), kept)
		p.constant(exponentBits, 0xff800000_ff800000)
		p.constant(unity, uint64(math.Float32bits(1))*(1<<32+1))
		p.emit("LDP (%s), (%s, %s)", offsets, start, degree)
		p.emit("ADD %s<<2, %s", start, neighbours)
		p.repeat(p.operand("vertices"), 1, func() {
			p.zero(first)
			for v := range p.vectors {
				p.store(unity, products, 16*v)
				p.store(first, products, p.rowBytes()+16*v)
			}
			p.emit("LDP (%s), (%s, %s)", offsets, start, degree)
			p.emit("SUB %s, %s", start, degree)
			p.unlessZero(degree, func() {
				p.repeat(degree, 1, func() {
					p.emit("MOVWU %d(%s), %s", 4*ahead, neighbours, later)
					p.emit("MOVWU.P 4(%s), %s", neighbours, other)
					p.emit("MADD %s, %s, %s, %[3]s", rowBytes, beliefs, later)
					p.emit("MADD %s, %s, %s, %[3]s", rowBytes, beliefs, other)
					p.emit("PRFM (%s), PLDL1KEEP", later)
					p.quotients(messages, own, other)
					p.applyFactors(factors)
					p.update(messages, products)
					p.unlessZero(pairs, func() { p.count(pairs) })
					p.emit("ADD $%d, %s", 2*p.rowBytes(), messages)
				})
			})
			p.emit("ADD $8, %s", offsets)
			p.emit("ADD $%d, %s", p.rowBytes(), own)
			p.emit("ADD $%d, %s", 2*p.rowBytes(), products)
		})
	})
}

// quotients divides the beliefs of both ends by their messages, and leaves the step over the sum of
// theirs in lane 0 of steps, and over that of ours in lane 1.
func (p pass) quotients(messages, own, other string) {
	for v := range p.vectors {
		p.load(theirs+v, other, 16*v)
		p.load(ours+v, own, 16*v)
		p.load(first, messages, p.rowBytes()+16*v)
		p.load(second, messages, 16*v)
		p.op("fdiv", singles(theirs+v), singles(theirs+v), singles(first))
		p.op("fdiv", singles(ours+v), singles(ours+v), singles(second))
	}
	p.sums(singles(steps), p.fold(theirs, heard), p.fold(ours, said))
	p.op("fdiv", singles(steps), singles(step), singles(steps))
}

// fold adds up the vectors of a row in two spare registers: the even ones, the odd ones, and then both.
func (p pass) fold(row, spare int) vector {
	if p.vectors == 1 {
		return singles(row)
	}
	halves := [2]vector{singles(row), singles(row + 1)}
	for v := 2; v < p.vectors; v++ {
		p.op("fadd", singles(spare+v%2), halves[v%2], singles(row+v))
		halves[v%2] = singles(spare + v%2)
	}
	p.op("fadd", singles(spare), halves[0], halves[1])
	return singles(spare)
}

// sums sets the even lanes of dst to (x₀ + x₂) + (x₁ + x₃), and the odd ones to that for y.
func (p pass) sums(dst, x, y vector) {
	p.op("zip1", doubles(first), doubles(x.number), doubles(y.number))
	p.op("zip2", doubles(second), doubles(x.number), doubles(y.number))
	p.op("fadd", dst, singles(first), singles(second))
	p.op("faddp", dst, dst, dst)
}

// entry returns that of a row for a block.
func entry(row, block int) vector { return singles(row + block/4).lane(block % 4) }

// applyFactors multiplies both quotients by the symmetric matrix of factors.
func (p pass) applyFactors(factors string) {
	for block := range 4 * p.vectors {
		name, odd := "fmla", 0
		if p.vectors == 1 { // four blocks are summed as two and two
			odd = block % 2
		}
		if block == odd {
			name = "fmul"
		}
		for v := range p.vectors {
			p.load(first, factors, block*p.rowBytes()+16*v)
			p.op(name, singles(heard+v+odd), singles(first), entry(theirs, block))
			p.op(name, singles(said+v+odd), singles(first), entry(ours, block))
		}
	}
	if p.vectors == 1 {
		p.op("fadd", singles(heard), singles(heard), singles(heard+1))
		p.op("fadd", singles(said), singles(said), singles(said+1))
	}
}

// update moves both messages by a step, and multiplies the vertex's product by the one that comes in.
func (p pass) update(messages, products string) {
	blend := func(row, lane, offset int) {
		p.load(first, messages, offset)
		p.op("fmul", singles(first), singles(first), singles(kept).lane(0))
		p.op("fmla", singles(first), singles(row), singles(steps).lane(lane))
		p.store(first, messages, offset)
	}
	for v := range p.vectors {
		blend(said+v, 1, p.rowBytes()+16*v)
		blend(heard+v, 0, 16*v)
		p.multiply(products, 16*v)
	}
}

// multiply multiplies the mantissas at an address by first, and adds the exponents to the sums a row further on.
func (p pass) multiply(base string, offset int) {
	p.load(second, base, offset)
	p.op("fmul", singles(first), singles(first), singles(second))
	p.load(second, base, offset+p.rowBytes())
	p.emit("VUSRA $23, %v, %v", singles(first), singles(second))
	p.op("bit", octets(first), octets(unity), octets(exponentBits))
	p.store(first, base, offset)
	p.store(second, base, offset+p.rowBytes())
}

// count adds the outer product of the quotients over Z to the sums of the pairs, and multiplies their product by Z.
func (p pass) count(pairs string) {
	for v := range p.vectors {
		p.op("fmul", singles(heard+v), singles(heard+v), singles(ours+v))
	}
	z := singles(steps)
	terms := p.fold(heard, said)
	p.sums(z, terms, terms)
	p.move(first, steps)
	p.multiply(pairs, 4*p.vectors*p.rowBytes())
	for v := range p.vectors {
		p.op("fdiv", singles(ours+v), singles(ours+v), z)
		for block := range 4 * p.vectors {
			p.load(first, pairs, block*p.rowBytes()+16*v)
			p.op("fmla", singles(first), singles(ours+v), entry(theirs, block))
			p.store(first, pairs, block*p.rowBytes()+16*v)
		}
	}
}
