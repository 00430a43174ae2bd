package machine

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// ulimits returns what the limits on address space and on data leave to use.
func ulimits() (limits []limit) {
	var size, data, other float64 // in pages
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(text), &size, &other, &other, &other, &other, &data) // unread, they stay 0
	}
	for _, r := range []struct {
		resource int
		used     float64
		source   string
	}{{unix.RLIMIT_AS, size, "ulimit -v leaves"}, {unix.RLIMIT_DATA, data, "ulimit -d leaves"}} {
		var l unix.Rlimit
		if unix.Getrlimit(r.resource, &l) == nil && l.Cur != unix.RLIM_INFINITY {
			const firstArena = 32 << 20 // what the heap has at hand of the space in use
			limits = append(limits, limit{max(float64(l.Cur)-r.used*float64(os.Getpagesize()), firstArena), r.source})
		}
	}
	return limits
}

// stderrVariable gives a supervised process the descriptor of its real standard error.
const stderrVariable = "RUNEXP_SUPERVISED"

// outOfMemory matches the dumps that follow a refused allocation. The runtime does not
// check all of its own, and then faults near address 0 on its own stack, that of
// goroutine 0. A nil pointer in our code is a panic, which does not match.
var outOfMemory = regexp.MustCompile(`(?m)^(fatal error|runtime|runtime/cgo): .*(out of memory|(cannot|failed to) allocate|create new OS thread|pthread_create failed)` +
	`|^(SIGSEGV: .*\n|\[signal SIGSEGV: ).*addr=0x[0-9a-f]{1,3}\b.*\n\n(goroutine 0 .*|runtime stack:)\nruntime\.`)

// Supervise runs the program again as a child if a ulimit bounds its memory, and
// then returns the exit code and true. Go answers a refused allocation with a
// dump that cannot be caught, and only another process can put a message in its
// place. In the child, and without such a limit, it returns false.
func Supervise() (exitCode int, done bool) {
	if fd, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil && os.Unsetenv(stderrVariable) == nil {
		unix.CloseOnExec(fd)
		runtimeOnly = os.Stderr
		os.Stderr = os.NewFile(uintptr(fd), "/dev/stderr")
		return 0, false
	}
	if len(ulimits()) == 0 {
		return 0, false
	}
	stderr, err := unix.Dup(unix.Stderr)
	if err != nil {
		return 0, false
	}
	var dump bytes.Buffer
	child := exec.Cmd{
		Path: "/proc/self/exe", Args: os.Args, Env: append(os.Environ(), fmt.Sprint(stderrVariable, "=", stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &dump,
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, StopSignals()...)
	defer signal.Stop(signals)
	runtime.LockOSThread() // Pdeathsig follows the thread
	defer runtime.UnlockOSThread()
	if child.Start() != nil {
		return 0, false
	}
	go func() { _ = child.Process.Signal(<-signals) }() // it may have ended
	_ = child.Wait()                                    // the state tells all

	if outOfMemory.Match(dump.Bytes()) {
		l := tightest()
		fmt.Fprintf(os.Stderr, "runexp: out of memory: %s %s; raise that limit, or use fewer workers or a smaller graph\n", l.source, gibibytes(l.bytes))
		return 1, true
	}
	fmt.Fprint(os.Stderr, dump.String())
	if status, ok := child.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal()), true
	}
	return child.ProcessState.ExitCode(), true
}

// runtimeOnly keeps the collector from closing descriptor 2, on which Go dumps.
var runtimeOnly *os.File //nolint:unused // only held
