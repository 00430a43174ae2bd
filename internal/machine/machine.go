// Package machine describes the computer that the program runs on.
package machine

import (
	"cmp"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/klauspost/cpuid/v2"
	"github.com/pbnjay/memory"
)

// CPU names the processor.
func CPU() string { return cmp.Or(cpuid.CPU.BrandName, runtime.GOARCH) }

// Memory returns the bytes of memory that the process may use, or +Inf if that
// is unknown.
func Memory() float64 {
	limit := cmp.Or(float64(memory.TotalMemory()), math.Inf(1))
	// A container sees the host's total but is held to its own limit.
	if text, err := os.ReadFile("/sys/fs/cgroup/memory.max"); err == nil {
		if bytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
			limit = min(limit, bytes)
		}
	}
	return limit
}
