// Package slurm submits batch jobs through Slurm's own commands.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Job names a submitted job.
type Job struct {
	ID      string
	Cluster string // empty for the local one
}

// jobLine is what sbatch --parsable prints. A site's wrapper may print more.
var jobLine = regexp.MustCompile(`(?m)^(\d+)(?:;([\w.-]+))?\s*$`)

// ParseJob finds a job written as ID or ID;CLUSTER on a line of text.
func ParseJob(text string) (job Job, ok bool) {
	match := jobLine.FindStringSubmatch(text)
	if match == nil {
		return Job{}, false
	}
	return Job{match[1], match[2]}, true
}

// String writes the job as [ParseJob] reads it.
func (j Job) String() string { return strings.TrimSuffix(j.ID+";"+j.Cluster, ";") }

// After returns the options that hold a job until j has ended, in whatever way.
func (j Job) After() []string { return j.onCluster("--dependency=afterany:" + j.ID) }

func (j Job) onCluster(options ...string) []string {
	if j.Cluster != "" {
		options = append(options, "--clusters="+j.Cluster)
	}
	return options
}

// endStates are the codes of the states from which a task never runs again. All
// others count as active, so that a state unknown here errs on the safe side.
var endStates = []string{"BF", "CA", "CD", "DL", "F", "NF", "OOM", "PR", "RV", "TO"}

// queryTimeout is longer than Slurm's own default for a reply, so that Slurm's
// message comes first.
const queryTimeout = 30 * time.Second

// Active reports whether some task of the job has yet to end. It fails if Slurm
// does not say, which is no sign that the job has ended.
func (j Job) Active(ctx context.Context) (bool, error) {
	out, err := query(ctx, "squeue", j.onCluster("--noheader", "--format=%F %t", "--states=all", "--jobs="+j.ID)...)
	if err != nil && strings.Contains(err.Error(), "Invalid job id") {
		return false, nil // Slurm forgets a job some minutes after its end
	} else if err != nil {
		return false, err
	}
	for line := range strings.Lines(out) {
		id, state, _ := strings.Cut(strings.TrimSpace(line), " ")
		if id == j.ID && !slices.Contains(endStates, state) {
			return true, nil
		}
	}
	return false, nil
}

var maxArraySize = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)

// MaxArraySize returns the bound below which the indices of an array must stay,
// if the cluster tells.
func MaxArraySize(ctx context.Context) (size int, ok bool) {
	out, _ := query(ctx, "scontrol", "show", "config") // a failure prints no size
	match := maxArraySize.FindStringSubmatch(out)
	if match == nil {
		return 0, false
	}
	size, err := strconv.Atoi(match[1])
	return size, err == nil
}

// query returns what one of Slurm's commands prints.
func query(ctx context.Context, program string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = environ("SQUEUE_")
	cmd.WaitDelay = time.Second
	var messages bytes.Buffer
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", program, cmp.Or(ctx.Err(), err), bytes.TrimSpace(messages.Bytes()))
	}
	return string(out), nil
}

// Available returns an error unless jobs can be submitted from this host.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH")
	}
	return nil
}

// Submit queues the script, and passes sbatch's warnings on to log.
func Submit(ctx context.Context, script string, options []string, log io.Writer) (Job, error) {
	cmd := exec.CommandContext(ctx, "sbatch", slices.Concat([]string{"--parsable"}, options, []string{script})...)
	// These would do what the options that CheckOptions refuses do.
	cmd.Env = environ("SBATCH_ARRAY_INX=", "SBATCH_WAIT=")
	var messages bytes.Buffer
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil {
		return Job{}, fmt.Errorf("sbatch failed (%w): %s", err, bytes.TrimSpace(messages.Bytes()))
	}
	fmt.Fprint(log, messages.String())
	job, ok := ParseJob(string(out))
	if !ok {
		return Job{}, fmt.Errorf("sbatch printed %q and no job number; see with squeue whether it queued a job", out)
	}
	return job, nil
}

// environ returns the environment without the entries that have one of the prefixes.
func environ(prefixes ...string) []string {
	return slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(entry, prefix) })
	})
}
