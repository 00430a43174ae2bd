package main

import (
	"encoding/binary"
	"fmt"
	"strings"

	"golang.org/x/arch/arm64/arm64asm"
)

// vector is a register with its arrangement in Arm's notation, such as "2d", or one lane of it, such as "s[1]".
type vector struct {
	number int
	shape  string
}

func doubles(n int) vector { return vector{n, "2d"} }
func singles(n int) vector { return vector{n, "4s"} }
func octets(n int) vector  { return vector{n, "16b"} }

func (v vector) lane(i int) vector {
	return vector{v.number, fmt.Sprintf("%s[%d]", v.shape[len(v.shape)-1:], i)}
}

// String gives Go's notation.
func (v vector) String() string {
	kind := strings.TrimLeft(v.shape, "0123456789")
	return fmt.Sprintf("V%d.%s%s", v.number, strings.ToUpper(kind), strings.TrimSuffix(v.shape, kind))
}

// list names consecutive registers, for a load or a store.
func list(first vector, count int) string {
	var names []string
	for i := range count {
		names = append(names, vector{first.number + i, first.shape}.String())
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// The instructions that Go's assembler lacks, as encoded with every register 0 and single precision
// (Arm Architecture Reference Manual, section C7.2).
var (
	encodings = map[string]uint32{
		"fadd": 0x4e20d400, "fsub": 0x4ea0d400, "fmul": 0x6e20dc00, "fdiv": 0x6e20fc00, "faddp": 0x6e20d400,
		"fmax": 0x4e20f400, "fmin": 0x4ea0f400, "fcmge": 0x6e20e400, "fcmgt": 0x6ea0e400,
		"saddw": 0x0e201000, "saddw2": 0x4e201000, "ssubw": 0x0e203000, "ssubw2": 0x4e203000,
	}
	encodingsByLane = map[string]uint32{"fmla": 0x4f801000, "fmul": 0x4f809000}
)

// op emits an instruction on three vectors, in Arm's notation and order. If it has to encode
// that itself, a disassembler must read the word back as the same text.
func (f *file) op(name string, d, n, m vector) {
	word, missing := encodings[name]
	if _, index, byLane := strings.Cut(m.shape, "["); byLane {
		lane := uint32(index[0] - '0')
		if d.shape == "2d" {
			lane *= 2
		}
		word, missing = encodingsByLane[name]|lane>>1<<11|lane&1<<21, true
	}
	if !missing {
		f.emit("V%s %v, %v, %v", strings.ToUpper(name), m, n, d)
		return
	}
	if d.shape == "2d" {
		word |= 1 << 22
	}
	word |= uint32(m.number<<16 | n.number<<5 | d.number)
	text := fmt.Sprintf("%s v%d.%s, v%d.%s, v%d.%s", name, d.number, d.shape, n.number, n.shape, m.number, m.shape)
	decoded, err := arm64asm.Decode(binary.LittleEndian.AppendUint32(nil, word))
	if err != nil || arm64asm.GNUSyntax(decoded) != text {
		panic(fmt.Sprintf("%s was encoded as %#x, which is %v", text, word, decoded))
	}
	f.emit("WORD $%#08x // %s", word, text)
}

func (f *file) zero(n int)        { f.emit("VMOVI $0, %v", octets(n)) }
func (f *file) move(to, from int) { f.emit("VMOV %v, %v", octets(from), octets(to)) }

// load and store take one vector at an offset in bytes.
func (f *file) load(n int, base string, offset int)  { f.emit("FMOVQ %d(%s), F%d", offset, base, n) }
func (f *file) store(n int, base string, offset int) { f.emit("FMOVQ F%d, %d(%s)", n, offset, base) }

// constant sets both halves of a vector.
func (f *file) constant(n int, bits uint64) { f.emit("VMOVQ $%#x, $%#[1]x, V%d", bits, n) }
