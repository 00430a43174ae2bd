package main

import (
	"bytes"
	"fmt"
	"strings"
)

// file is Go assembly, and the declarations of its functions.
type file struct {
	text, stubs bytes.Buffer

	// These belong to the current function.
	offsets           map[string]int // of its parameters
	registers, labels int            // that are taken
}

func (f *file) emit(format string, args ...any) { fmt.Fprintf(&f.text, "\t"+format+"\n", args...) }

// function emits one without results. Each parameter must have its own type.
func (f *file) function(name, parameters string, body func()) {
	f.offsets = map[string]int{}
	f.registers = 0
	f.labels = 0
	size := 0
	for parameter := range strings.SplitSeq(parameters, ", ") {
		name, kind, _ := strings.Cut(parameter, " ")
		width := 8
		if kind == "float32" {
			width = 4
		}
		f.offsets[name] = (size + width - 1) / width * width
		size = f.offsets[name] + width
	}
	fmt.Fprintf(&f.stubs, "\n//go:noescape\nfunc %s(%s)\n", name, parameters)
	fmt.Fprintf(&f.text, "\n// func %s(%s)\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d\n", name, parameters, size)
	body()
	f.emit("RET")
}

// register returns a general register that is not in use.
func (f *file) register() string {
	const platform, lastFree = 18, 26
	if f.registers == platform {
		f.registers++
	}
	if f.registers > lastFree {
		panic("out of registers")
	}
	f.registers++
	return fmt.Sprint("R", f.registers-1)
}

// clone returns a new register that holds an operand.
func (f *file) clone(operand string) string {
	r := f.register()
	f.emit("MOVD %s, %s", operand, r)
	return r
}

func (f *file) operand(parameter string) string {
	return fmt.Sprintf("%s+%d(FP)", parameter, f.offsets[parameter])
}

func (f *file) param(name string) string { return f.clone(f.operand(name)) }

// stride loads a number of float64s as one of bytes.
func (f *file) stride(name string) string {
	r := f.param(name)
	f.emit("LSL $3, %s", r)
	return r
}

// rows returns registers with the addresses of some rows.
func (f *file) rows(first, stride string, count int) []string {
	rows := []string{f.clone(first)}
	for i := 1; i < count; i++ {
		rows = append(rows, f.register())
		f.emit("ADD %s, %s, %s", stride, rows[i-1], rows[i])
	}
	return rows
}

func (f *file) newLabel() string {
	f.labels++
	return fmt.Sprint("label", f.labels)
}

func (f *file) place(label string) { fmt.Fprintf(&f.text, "\n%s:\n", label) }

// repeat runs body for as long as a positive count lasts, of which each turn uses up a step.
func (f *file) repeat(count string, step int, body func()) {
	left := f.clone(count)
	top := f.newLabel()
	f.place(top)
	body()
	f.emit("SUBS $%d, %s", step, left)
	f.emit("BGT %s", top)
}

// unlessZero runs body if a register is not 0.
func (f *file) unlessZero(r string, body func()) {
	end := f.newLabel()
	f.emit("CBZ %s, %s", r, end)
	body()
	f.place(end)
}
