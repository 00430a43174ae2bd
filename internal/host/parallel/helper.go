package parallel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// Waking a core that sleeps can take longer than a short loop does, above all in a virtual
// machine. So a goroutine that has run out of work stays awake for a moment, in case more comes.

const patience = 300 * time.Microsecond

// await reports whether done became true within the patience. Other goroutines run meanwhile.
func await(done func() bool) bool {
	for start := time.Now(); !done(); runtime.Gosched() {
		if time.Since(start) > patience {
			return false
		}
	}
	return true
}

var (
	// idle has the inbox of each helper that is waiting, and of some that have since left.
	idle = make(chan *atomic.Pointer[loop], 256)
	// left is what a helper puts in its own inbox when it leaves.
	left = new(loop)
)

// share gives a loop to a waiting helper, or else to a new one.
func share(l *loop) {
	for {
		select {
		case inbox := <-idle:
			if inbox.CompareAndSwap(nil, l) {
				return
			}
		default:
			go help(l)
			return
		}
	}
}

// help works on a loop, and then on any that it is given in time.
func help(l *loop) {
	for l != nil {
		l.work()
		inbox := new(atomic.Pointer[loop])
		select {
		case idle <- inbox:
			await(func() bool { return inbox.Load() != nil })
			l = inbox.Swap(left)
		default:
			return
		}
	}
}
