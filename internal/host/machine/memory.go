package machine

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/pbnjay/memory"
)

// limit is a bound on memory, with what sets it.
type limit struct {
	bytes  float64
	source string
}

// tightest is found once, since what a ulimit leaves shrinks as the heap grows.
var tightest = sync.OnceValue(func() limit {
	least := limit{math.Inf(1), ""}
	group, _ := memlimit.FromCgroup() // 0 where there is no such limit
	for _, l := range append(ulimits(),
		limit{float64(memory.TotalMemory()), "this machine has"},
		limit{float64(group), "the job or container is granted"},
	) {
		if l.bytes > 0 && l.bytes < least.bytes {
			least = l
		}
	}
	return least
})

// Memory returns the bytes of memory that the process may use, or +Inf if that
// is unknown. It is the least of what the machine has, what the process's
// control group or any above it allows, and what ulimit -v and -d leave.
func Memory() float64 { return tightest().bytes }

// CheckMemory fails if the bytes needed are more than [Memory]. The error reads
// on from the name of what needs them.
func CheckMemory(needed float64) error {
	if l := tightest(); needed > l.bytes {
		return fmt.Errorf("needs about %s of memory, and %s %s", gibibytes(needed), l.source, gibibytes(l.bytes))
	}
	return nil
}

func gibibytes(bytes float64) string { return fmt.Sprintf("%.2f GiB", bytes/(1<<30)) }

// TuneCollector suits the garbage collector to [Memory], unless the environment
// has settings for it. The caller must keep the result alive.
func TuneCollector() (ballast []byte) {
	const (
		// Some of the limit goes to what the collector does not count or cannot reuse.
		heapShare = 0.8
		// The untouched ballast takes address space but no memory. It makes collections
		// rare when the heap is small, so the collector can be eager when it is large.
		ballastBytes = 128 << 20
	)
	most := Memory()
	if os.Getenv("GOMEMLIMIT") == "" && !math.IsInf(most, 1) {
		debug.SetMemoryLimit(int64(heapShare * most))
	}
	if os.Getenv("GOGC") == "" {
		boundGarbage(50)
	}
	return make([]byte, int(min(ballastBytes, most/32)))
}

// boundGarbage sets the collector's percentage, and sets it again after each collection so that
// garbage stays near 300 MiB. A large heap is mostly numbers, which cost the collector little.
func boundGarbage(percent int) {
	const garbage, least, most = 300 << 20, 10, 50
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*int), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		boundGarbage(int(max(least, min(most, 100*garbage/(live[0].Value.Uint64()+1)))))
	}, struct{}{})
}
