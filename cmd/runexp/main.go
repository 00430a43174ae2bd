// Runexp runs vertex nomination experiments and nominates on a graph of your
// own. See "runexp help".
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"
)

// grace is how long interrupted work may take to wind down. Leaving earlier is
// safe, as records are stored when made and other files are replaced atomically.
const grace = 1500 * time.Millisecond

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second signal kills at once
		time.Sleep(grace)
		fmt.Fprintln(os.Stderr, "runexp: interrupted")
		os.Exit(exitFailure)
	})
	// The untouched ballast takes no memory. It makes collections rare when
	// the heap is small, so the collector can be eager when it is large.
	ballast := make([]byte, 128<<20)
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
	code := execute(ctx, os.Args[1:], os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}
