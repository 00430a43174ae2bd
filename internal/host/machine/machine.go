// Package machine describes the computer that the program runs on.
package machine

import (
	"cmp"
	"runtime"

	"github.com/klauspost/cpuid/v2"
)

// CPU names the processor.
func CPU() string { return cmp.Or(cpuid.CPU.BrandName, runtime.GOARCH) }
