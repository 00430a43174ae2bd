package main

// exchange emits the kernel that adds the bits of v less those of u to the counts in a, and
// subtracts them from those in b. It spreads two bytes of a word over the 16 lanes of a vector.
func exchange(f *file) {
	const ofA, ofB, pick, bits, wordU, wordV, maskU, maskV = 0, 8, 16, 20, 21, 22, 23, 27
	f.function("exchangeNEON", "a *uint16, b *uint16, u *uint64, v *uint64, words int", func() {
		const everyByte = 0x0101010101010101
		for i := range 4 {
			f.emit("VMOVQ $%#x, $%#x, V%d", 2*i*everyByte, (2*i+1)*everyByte, pick+i)
		}
		f.constant(bits, 0x8040201008040201)
		a := f.param("a")
		b := f.param("b")
		u := f.param("u")
		v := f.param("v")
		f.repeat(f.operand("words"), 1, func() {
			f.emit("FMOVD.P 8(%s), F%d", u, wordU)
			f.emit("FMOVD.P 8(%s), F%d", v, wordV)
			for i := range 4 {
				for _, from := range [][2]int{{wordU, maskU + i}, {wordV, maskV + i}} {
					mask := octets(from[1])
					f.emit("VTBL %v, %s, %v", octets(pick+i), list(octets(from[0]), 1), mask)
					f.op("cmtst", mask, mask, octets(bits))
				}
				change := octets(maskU + i)
				f.op("sub", change, change, octets(maskV+i)) // a mask is −1 where the bit is set
				update := func(name, p string, first int) {
					low := vector{first, "8h"}
					high := vector{first + 1, "8h"}
					f.emit("FLDPQ %d(%s), (F%d, F%d)", 32*i, p, low.number, high.number)
					f.op(name, low, low, vector{change.number, "8b"})
					f.op(name+"2", high, high, change)
					f.emit("FSTPQ (F%d, F%d), %d(%s)", low.number, high.number, 32*i, p)
				}
				update("saddw", a, ofA+2*i)
				update("ssubw", b, ofB+2*i)
			}
			f.emit("ADD $128, %s", a)
			f.emit("ADD $128, %s", b)
		})
	})
}
