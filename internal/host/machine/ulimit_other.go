//go:build !linux

package machine

func ulimits() []limit { return nil }

// Supervise has nothing to do where ulimit does not bound the heap.
func Supervise() (exitCode int, done bool) { return 0, false }
