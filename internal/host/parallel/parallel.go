// Package parallel spreads a loop over cores without changing its result.
package parallel

import (
	"runtime"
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
	l := &loop{n: n, grain: grain, body: body, finished: make(chan struct{})}
	l.unfinished.Store(int64(Chunks(n, grain)))
	for range workers - 1 {
		share(l)
	}
	l.work()
	if !await(func() bool { return l.unfinished.Load() == 0 }) {
		<-l.finished
	}
	if v := l.panicked.Load(); v != nil {
		panic(*v)
	}
}

// loop is one call of For.
type loop struct {
	n, grain int
	body     func(lo, hi int)

	taken, unfinished atomic.Int64 // pieces
	finished          chan struct{}
	panicked          atomic.Pointer[any]
}

// work takes pieces until none is left.
func (l *loop) work() {
	for {
		lo := int(l.taken.Add(1)-1) * l.grain
		if lo >= l.n {
			return
		}
		l.run(lo)
	}
}

func (l *loop) run(lo int) {
	defer func() {
		if v := recover(); v != nil {
			l.panicked.Store(new(v))
		}
		if l.unfinished.Add(-1) == 0 {
			close(l.finished)
		}
	}()
	l.body(lo, min(lo+l.grain, l.n))
}
