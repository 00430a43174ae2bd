// Package slurm submits batch jobs through Slurm's own commands.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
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

// Active reports whether Slurm says that some task of the job has yet to end.
// Slurm forgets old jobs and answers with an error, so any failure means no.
func (j Job) Active(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, 15*time.Second)
	defer cancel()
	cmd := exec.CommandContext(ctx, "squeue", j.onCluster("--noheader", "--format=%F", "--states=PD,CF,R,S,RQ,RH", "--jobs="+j.ID)...)
	cmd.Env = environ("SQUEUE_")
	out, err := cmd.Output()
	return err == nil && slices.Contains(strings.Fields(string(out)), j.ID)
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
