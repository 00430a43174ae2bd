// Package simd decides which vector instructions the kernels use.
package simd

import (
	"fmt"
	"os"
	"runtime"
	"slices"

	"golang.org/x/sys/cpu"
)

// Level is an instruction set. On one architecture, each includes those below it.
type Level int

// The levels, in rising order.
const (
	Go     Level = iota // no assembly
	NEON                // every arm64 processor has it
	AVX2                // with FMA and POPCNT
	AVX512              // F, BW, DQ and VL
)

// Env names the environment variable that caps the level.
const Env = "RUNEXP_KERNELS"

var names = []string{"go", "neon", "avx2", "avx512"}

func (l Level) String() string { return names[l] }

// Active is the level in use. Only tests and benchmarks assign to it.
var Active, errEnv = choose(os.Getenv(Env))

// Err reports a value of Env that was not understood.
func Err() error { return errEnv }

// Supported lists the levels that this processor runs, in rising order.
func Supported() []Level {
	levels := []Level{Go}
	if runtime.GOARCH == "arm64" {
		levels = append(levels, NEON)
	}
	if x := cpu.X86; x.HasAVX2 && x.HasFMA && x.HasPOPCNT && runtime.GOARCH == "amd64" {
		levels = append(levels, AVX2)
		if x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL {
			levels = append(levels, AVX512)
		}
	}
	return levels
}

func choose(limit string) (Level, error) {
	best := slices.Max(Supported())
	if limit == "" {
		return best, nil
	}
	i := slices.Index(names, limit)
	if i < 0 {
		return best, fmt.Errorf("%s=%q: use go, neon, avx2 or avx512, or unset it", Env, limit)
	}
	return slices.Max(slices.DeleteFunc(Supported(), func(l Level) bool { return l > Level(i) })), nil
}
