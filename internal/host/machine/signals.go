package machine

import (
	"os"
	"os/signal"
	"syscall"
)

// StopSignals returns the signals on which the program should wind down. A hang-up is
// among them unless it is ignored, as under nohup, since to catch it would undo that.
func StopSignals() []os.Signal {
	if signal.Ignored(syscall.SIGHUP) {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}
