// Package parallel spreads a loop over cores without changing its result.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// SoloOrder is the number of vertices from which one problem keeps all cores busy, so
// that problems run one at a time and memory holds only one.
const SoloOrder = 50_000

// Chunks returns the number of pieces into which For cuts a loop.
func Chunks(n, grain int) int { return (n + grain - 1) / grain }

// For calls body on consecutive pieces [lo, hi) of [0, n), each of length
// grain but the last, on up to workers goroutines; 0 means one for each core.
// The pieces do not depend on workers, so partial sums that are kept by
// lo/grain and added in order round the same way for any worker count.
//
// A panic in body is raised again in the caller, where it can be recovered.
func For(workers, n, grain int, body func(lo, hi int)) {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	workers = min(workers, Chunks(n, grain))
	if workers <= 1 {
		for lo := 0; lo < n; lo += grain {
			body(lo, min(lo+grain, n))
		}
		return
	}
	var (
		next     atomic.Int64
		panicked atomic.Pointer[any]
		wg       sync.WaitGroup
	)
	work := func() {
		defer func() {
			if v := recover(); v != nil {
				panicked.Store(&v)
			}
		}()
		for {
			lo := int(next.Add(1)-1) * grain
			if lo >= n {
				return
			}
			body(lo, min(lo+grain, n))
		}
	}
	for range workers - 1 {
		wg.Go(work)
	}
	work()
	wg.Wait()
	if v := panicked.Load(); v != nil {
		panic(*v)
	}
}
