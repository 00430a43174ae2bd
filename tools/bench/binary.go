package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/vertexnom/vertexnom/experiments"
)

// program is a build of runexp.
type program struct{ name, path string }

// usage is what one command cost.
type usage struct {
	seconds, mib float64
	stdout       []byte
}

// measure runs a command to its end.
func measure(cmd *exec.Cmd) (u usage, err error) {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	done := make(chan error)
	if err := cmd.Start(); err != nil {
		return u, err
	}
	go func() { done <- cmd.Wait() }()
	// The peak that the system reports at the end would include that of this process.
	for tick := time.Tick(20 * time.Millisecond); ; {
		select {
		case <-tick:
			u.mib = max(u.mib, peakMiB(cmd.Process.Pid))
		case err := <-done:
			u.seconds = time.Since(start).Seconds()
			u.stdout = stdout.Bytes()
			if err != nil {
				err = fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
			}
			return u, err
		}
	}
}

// peakMiB returns the most memory that a process has used so far. It is 0 unless the system is Linux.
func peakMiB(pid int) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	var kib float64
	_, _ = fmt.Sscan(peak, &kib)
	return kib / 1024
}

// build returns runexp as it is at a commit, or in the working tree if commit is "".
func (b *bench) build(commit string) (program, error) {
	p := program{commit, filepath.Join(b.dir, "runexp-"+commit)}
	source := "."
	if commit == "" {
		p.name = "ours"
	}
	if _, err := os.Stat(p.path); err == nil {
		return p, nil
	}
	if commit != "" {
		source = filepath.Join(b.dir, "source-"+commit)
		if _, err := measure(exec.CommandContext(b.ctx, "sh", "-c", `git archive --prefix=source-"$1"/ "$1" | tar -x -C "$2"`, "sh", commit, b.dir)); err != nil {
			return p, err
		}
	}
	_, err := measure(exec.CommandContext(b.ctx, "go", "build", "-C", source, "-o", p.path, "./cmd/runexp"))
	return p, err
}

// both returns our build and that of the release.
func (b *bench) both() ([]program, error) {
	if b.release == "" {
		return nil, errors.New("it compares with a release; run it through make bench, or give -release COMMIT")
	}
	ours, err := b.build("")
	if err != nil {
		return nil, err
	}
	theirs, err := b.build(b.release)
	return []program{ours, theirs}, err
}

// experiment runs a config into a new folder, and returns its results.
func (b *bench) experiment(p program, config string, flags ...string) (*experiments.Results, usage, error) {
	dir, err := os.MkdirTemp(b.dir, config)
	if err != nil {
		return nil, usage{}, err
	}
	u, err := measure(exec.CommandContext(b.ctx, p.path, append([]string{"run", config, "--fail-fast", "--out", dir}, flags...)...))
	if err != nil {
		return nil, u, err
	}
	results, err := experiments.Open(dir)
	return results, u, err
}

// means returns the mean time and the MAP of a row.
func means(results *experiments.Results, row experiments.Row) (seconds, precision float64) {
	records := results.Records(row)
	for _, r := range records {
		seconds += r.Seconds / float64(len(records))
		precision += r.AP / float64(len(records))
	}
	return seconds, precision
}
