// Runexp runs vertex nomination experiments and nominates on a graph of your
// own. See "runexp help".
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"time"

	"github.com/vertexnom/vertexnom/internal/host/atomicfile"
	"github.com/vertexnom/vertexnom/internal/host/machine"
)

// grace is how long interrupted work may take to wind down. Leaving earlier is
// safe, as records are stored when made and other files are replaced atomically.
const grace = 1500 * time.Millisecond

func main() {
	if code, done := machine.Supervise(); done {
		os.Exit(code)
	}
	ballast := machine.TuneCollector()
	ctx, stop := signal.NotifyContext(context.Background(), machine.StopSignals()...)
	context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		atomicfile.Abandon()
		fmt.Fprintln(os.Stderr, "runexp: interrupted")
		os.Exit(exitFailure)
	})
	code := execute(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	runtime.KeepAlive(ballast)
	os.Exit(code)
}
