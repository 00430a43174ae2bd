//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/vertexnom/vertexnom/experiments"
)

// trialConfig makes 24 records, of about a millisecond each.
const trialConfig = `name = "trial"
nmc = 12

[[scenario]]
name = "two-blocks"
lambda = [[0.5, 0.4], [0.4, 0.45]]
seeds = [4, 4]
ambiguous = [20, 30]

[[scheme]]
name = "spectral"
dim = 2

[[scheme]]
name = "canonical-sampling"
steps = 50000
`

// trial is a folder that holds trialConfig as trial.toml, in which to run processes.
type trial struct {
	*testing.T
	dir string
	env []string
}

func newTrial(t *testing.T) *trial {
	t.Parallel()
	tr := &trial{T: t, dir: t.TempDir()}
	tr.write("trial.toml", trialConfig)
	return tr
}

func (t *trial) path(name string) string { return filepath.Join(t.dir, name) }

func (t *trial) write(name, text string) {
	t.Helper()
	if err := os.WriteFile(t.path(name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// read returns nothing for a file that does not exist.
func (t *trial) read(name string) []byte {
	text, _ := os.ReadFile(t.path(name))
	return text
}

func (t *trial) command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = t.dir
	cmd.Env = append(cmd.Environ(), t.env...)
	return cmd
}

// expect runs a command, checks its exit code and that it prints some text, and
// returns all that it prints.
func (t *trial) expect(code int, text, program string, args ...string) string {
	t.Helper()
	cmd := t.command(program, args...)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != code || !strings.Contains(string(out), text) {
		t.Fatalf("%s: %v; want exit code %d and %q in:\n%s", cmd, err, code, text, out)
	}
	return string(out)
}

// start returns a run into out once it has stored that many records.
func (t *trial) start(out string, records int, flags ...string) *exec.Cmd {
	t.Helper()
	cmd := t.command("runexp", append([]string{"run", "trial.toml", "--out", out}, flags...)...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for deadline := time.Now().Add(time.Minute); t.stored(out) < records; time.Sleep(200 * time.Microsecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%s has not stored %d records", cmd, records)
		}
	}
	return cmd
}

func (t *trial) stored(out string) int {
	return bytes.Count(t.read(out+"/records.jsonl"), []byte("\n"))
}

// complete computes, in this process and without a report, what out lacks.
func (t *trial) complete(out string, nmc int) *experiments.Results {
	t.Helper()
	plan, err := experiments.Parse(t.Context(), strings.NewReader(trialConfig), "trial.toml", experiments.LoadOptions{NMC: nmc})
	if err != nil {
		t.Fatal(err)
	}
	results, err := plan.Run(t.Context(), t.path(out), experiments.RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// equals checks that out holds the records of want, each once, but for their times.
func (t *trial) equals(out string, want *experiments.Results) {
	t.Helper()
	got, err := experiments.Open(t.path(out))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range want.Rows {
		if diff := cmp.Diff(want.Records(row), got.Records(row), cmpopts.IgnoreFields(experiments.Record{}, "Seconds")); diff != "" {
			t.Fatalf("%s in %s:\n%s", row, out, diff)
		}
	}
	if lines := len(want.Rows) * want.Rows[0].NMC; t.stored(out) != lines {
		t.Fatalf("%s has %d records, want %d", out, t.stored(out), lines)
	}
}

func TestKilledRunsResume(tt *testing.T) {
	t := newTrial(tt)
	want := t.complete("unbroken", 0)
	rng := rand.New(rand.NewPCG(1, 2))
	// A kill that comes after the last record is checked too, but does not count.
	for try, broken := 0, 0; broken < 20; try++ {
		if try == 200 {
			t.Fatalf("only %d of %d kills came before the end", broken, try)
		}
		out := fmt.Sprint("killed-", try)
		cmd := t.start(out, rng.IntN(20), "--workers", "2")
		time.Sleep(time.Duration(rng.Int64N(int64(time.Millisecond))))
		_ = cmd.Process.Kill() // it may have ended
		_ = cmd.Wait()
		if t.stored(out) < 24 {
			broken++
		}
		kept := t.read(out + "/records.jsonl")
		t.complete(out, 0)
		t.equals(out, want)
		if !bytes.HasPrefix(t.read(out+"/records.jsonl"), kept[:bytes.LastIndexByte(kept, '\n')+1]) {
			t.Fatalf("%s did not keep the records from before the kill", out)
		}
	}
}

func TestInterruptEndsALongChain(tt *testing.T) {
	t := newTrial(tt)
	// The chain, which starts after the first record, would take hours.
	cmd := t.start("out", 1, "--workers", "1", "--set", "steps=1000000000000")
	t.expect(exitFailure, "in use by another run", "runexp", "run", "trial.toml", "--out", "out")
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	hung := time.AfterFunc(30*time.Second, func() { _ = cmd.Process.Kill() })
	defer hung.Stop()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitFailure {
		t.Fatalf("the interrupted run ended with %v, want exit code %d", err, exitFailure)
	}
	if n := t.stored("out"); n != 1 {
		t.Errorf("%d records, want none for the interrupted chain", n)
	}
	t.expect(0, "partial", "runexp", "report", "out")
	if !bytes.Contains(t.read("out/table.md"), []byte("Partial run")) {
		t.Error("table.md is not marked as partial")
	}
}

func TestAHangUpEndsTheProgramAndRemovesItsFolder(tt *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		tt.Skip("hang-ups are ignored, as under nohup")
	}
	t := newTrial(tt)
	t.write("trial.toml", trialConfig+`
[[scheme]]
name = "command"
run = ["sh", "-c", "read -r d; echo $$ $d > seen.log; exec sleep 600"]
`)
	cmd := t.start("out", 2, "--workers", "1", "--allow-commands")
	var (
		pid    int
		folder string
	)
	for deadline := time.Now().Add(time.Minute); folder == "" && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		_, _ = fmt.Sscan(string(t.read("seen.log")), &pid, &folder) // the file may not be there yet
	}
	if err := cmd.Process.Signal(syscall.SIGHUP); err != nil || folder == "" {
		t.Fatalf("%v; the program's folder is %q", err, folder)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitFailure {
		t.Errorf("the run ended with %v, want exit code %d", err, exitFailure)
	}
	if syscall.Kill(pid, 0) == nil {
		t.Error("the program is still running")
	}
	if _, err := os.Stat(filepath.Dir(folder)); err == nil {
		t.Errorf("%s is left", folder)
	}
}

func TestAProgramAndItsChildrenEndWithAKilledRun(tt *testing.T) {
	t := newTrial(tt)
	t.env = []string{"TMPDIR=" + t.dir} // a killed run cannot remove the program's folder
	t.write("trial.toml", trialConfig+`
[[scheme]]
name = "command"
run = ["sh", "-c", "exec 3> held.log; sleep 600 & echo started >&3; wait"]
`)
	// The pipe reaches its end when the last process that holds it has gone.
	if err := syscall.Mkfifo(t.path("held.log"), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := t.start("out", 2, "--workers", "1", "--allow-commands")
	pipe, err := os.Open(t.path("held.log"))
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close() //nolint:errcheck // only read
	var word string
	if _, err := fmt.Fscan(pipe, &word); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait() // it was killed
	ended := make(chan error, 1)
	go func() {
		_, err := io.ReadAll(pipe)
		ended <- err
	}()
	select {
	case err := <-ended:
		if err != nil {
			t.Error(err)
		}
	case <-time.After(time.Minute):
		t.Error("the program or its child is still running")
	}
}

func TestFailedWritesResume(tt *testing.T) {
	t := newTrial(tt)
	want := t.complete("unbroken", 60)
	run := []string{"runexp", "run", "trial.toml", "--out", "out", "--nmc", "60"}
	// In blocks of 512 bytes or, in some shells, 1024: the limit stops the
	// manifest, and then the records at ever later points.
	var stored []int
	for _, blocks := range []int{1, 5, 7, 11} {
		limited := fmt.Sprintf(`ulimit -f %d && exec "$@"`, blocks)
		t.expect(exitFailure, "file too large", "/bin/sh", append([]string{"-c", limited, "sh"}, run...)...)
		stored = append(stored, t.stored("out"))
	}
	if len(slices.Compact(slices.Clone(stored))) != 4 || stored[0] != 0 || stored[3] >= 120 {
		t.Fatalf("the limits left %v records, want ever more but not all", stored)
	}
	t.expect(0, "stored already", run[0], run[1:]...)
	t.equals("out", want)
}
