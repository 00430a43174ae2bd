//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/experiments"
)

// cluster is a trial that has only a fake sbatch and squeue on its PATH.
type cluster struct{ *trial }

func newCluster(t *testing.T) cluster {
	fakes, err := filepath.Abs("testdata/fake-slurm")
	if err != nil {
		t.Fatal(err)
	}
	c := cluster{newTrial(t)}
	c.env = []string{"PATH=" + fakes}
	return c
}

func (c cluster) submit(code int, text, out string, flags ...string) string {
	c.Helper()
	return c.expect(code, text, "runexp", append([]string{"submit", "trial.toml", "--out", out}, flags...)...)
}

// args returns what sbatch was given for a job.
func (c cluster) args(job int) []string {
	return strings.Split(strings.TrimSuffix(string(c.read(fmt.Sprint("job-", job))), "\x00"), "\x00")
}

// runJob runs a task of a job from another folder, as Slurm would on three CPUs.
func (c cluster) runJob(code int, text string, job, task int) {
	c.Helper()
	if emulator != "" {
		c.Skip("a job's script starts the program without the emulator")
	}
	args := c.args(job)
	node := &trial{T: c.T, dir: c.TempDir(), env: []string{fmt.Sprint("SLURM_ARRAY_TASK_ID=", task), "SLURM_CPUS_ON_NODE=3"}}
	node.expect(code, text, "/bin/sh", args[len(args)-1])
}

func TestSubmitRunsTheConfigAsItWas(t *testing.T) {
	c := newCluster(t)
	const out = "it's 100%a \"$HOME\" `id`\n#SBATCH --wait"
	c.submit(0, "runs 2 of 2 shards", out, "--shards", "2", "--", "-p", "a b", "--dependency=afterok:99")
	c.write("trial.toml", "edited since")

	home := c.path(out) + "/slurm/1/"
	logs := "--output=" + strings.ReplaceAll(home, "%", "%%")
	for job, want := range map[int][]string{
		1: {"--parsable", "--job-name=trial", logs + "shard-%a.log", "-p", "a b", "--dependency=afterok:99", home + "array.sh"},
		2: {"--parsable", "--job-name=trial-merge", logs + "merge.log", "-p", "a b", "--dependency=afterok:99", "--dependency=afterany:1", home + "merge.sh"},
	} {
		if got := c.args(job); !slices.Equal(got, want) {
			t.Errorf("job %d: sbatch got %q, want %q", job, got, want)
		}
	}
	c.runJob(0, "", 1, 0)
	c.runJob(exitFailure, "missing: 1, 3, 5, 7, 9, 11;", 2, 0)
	c.runJob(0, "", 1, 1)
	c.runJob(0, "report.html", 2, 0)
	c.equals(out, c.complete("single", 0))
	if !strings.Contains(string(c.read(out+"/manifest.json")), `"workers": 3`) {
		t.Error("the tasks did not use the CPUs that they were granted")
	}
}

func TestSubmitFillsOnlyGaps(t *testing.T) {
	c := newCluster(t)
	c.complete("out", 7)
	c.submit(0, "runs 2 of 3 shards: 1-2\n", "out", "--shards", "3", "--nmc", "9")
	c.runJob(0, "2 of 3 replicates are stored already", 1, 1)

	for _, state := range []string{"PD", "R", "CG", "ST", "RD", "RF", "NEW"} {
		c.write("queue", "1 "+state+"\n")
		c.submit(exitFailure, "scancel 1", "out", "--shards", "3", "--nmc", "9")
	}
	c.write("queue", "1 TO\n")
	c.write("outage", "")
	c.submit(exitFailure, "cannot tell whether job 1", "out", "--shards", "3", "--nmc", "9")
	if err := os.Remove(c.path("outage")); err != nil {
		t.Fatal(err)
	}

	// Replicate 7 is only in a shard of the three, and 8 is nowhere.
	c.submit(0, "runs 1 of 7 shards: 1\n", "out", "--shards", "7", "--nmc", "9")
	c.runJob(0, "1 of 2 replicates are stored already", 3, 1)
	c.write("queue", "")
	c.submit(0, "nothing to submit", "out", "--shards", "2", "--nmc", "9")
	c.equals("out", c.complete("single", 9))
	if !exists(c.path("out/report.html")) || exists(c.path("job-5")) {
		t.Error("a finished run should get its report and no job")
	}
}

func TestSubmitRedoesFailuresWithFailFast(t *testing.T) {
	c := newCluster(t)
	single := c.complete("single", 0)
	var records []experiments.Record
	for _, row := range single.Rows {
		records = append(records, single.Records(row)...)
	}
	records[5].Status = experiments.Failed
	if err := experiments.NewResults(single.Manifest, records).Save(c.path("out")); err != nil {
		t.Fatal(err)
	}
	c.submit(0, "nothing to submit", "out", "--shards", "3", "--dry-run")
	c.submit(0, "runs 1 of 3 shards: 2\n", "out", "--shards", "3", "--fail-fast")
	c.runJob(0, "running 1 replicate", 1, 2)
}

func TestSubmitDryRun(t *testing.T) {
	c := newCluster(t)
	c.env = []string{"PATH=", "RUNEXP_DATA=data", "RUNEXP_LOCK=off"}
	printed := c.submit(0, "#SBATCH --array=0-11\n", "out", "--shards", "50", "--dry-run", "--", "--comment=a b")
	for _, want := range []string{`'--comment=a b' --dependency=afterany:`, `export RUNEXP_DATA=/.*/data\n`, `(?s)RUNEXP_LOCK=off.*RUNEXP_LOCK=off.*"\$runexp" merge`} {
		if !regexp.MustCompile(want).MatchString(printed) {
			t.Errorf("no %s in:\n%s", want, printed)
		}
	}
	c.submit(exitFailure, "sbatch is not on the PATH", "out", "--shards", "2")
	if exists(c.path("out")) {
		t.Error("the results folder was made")
	}
}

func TestSubmitRefuses(t *testing.T) {
	c := newCluster(t)
	c.complete("used", 1)
	c.submit(exitUsage, `"shards" not set`, "out")
	c.submit(exitUsage, "at least 1", "out", "--shards", "0")
	c.submit(exitUsage, "use fewer", "out", "--shards", "1000000000000")
	c.submit(exitUsage, "after --", "out", "--shards", "2", "second.toml")
	c.submit(exitUsage, "use --shards", "out", "--shards", "2", "--", "--array=1-5")
	c.submit(exitFailure, "unknown key", "out", "--shards", "2", "--set", "stpes=5")
	c.submit(exitFailure, "choose another folder", "trial.toml", "--shards", "2")
	c.submit(exitFailure, "seed was 1 and is now 2", "used", "--shards", "2", "--seed", "2")
	if exists(c.path("out")) || exists(c.path("job-1")) {
		t.Error("a refused submission wrote a folder or queued a job")
	}
	c.write("refuse-2", "invalid partition\n")
	c.submit(exitFailure, "invalid partition; when job 1 has ended, submit again", "out", "--shards", "2")
}

func TestSubmitExplainsMaxArraySize(t *testing.T) {
	c := newCluster(t)
	c.write("refuse-1", "sbatch: error: Batch job submission failed: Invalid job array specification\n")
	c.submit(exitFailure, "12 shards may be beyond this cluster's MaxArraySize", "out", "--shards", "12")
	c.write("slurm.conf", "MaxArraySize            = 10\n")
	c.submit(exitFailure, "MaxArraySize is 10, so give --shards 10 or fewer", "out", "--shards", "12")
}

func TestNothingButFailuresIsAFailure(t *testing.T) {
	c := newCluster(t)
	c.write("trial.toml", strings.Split(trialConfig, "[[scheme]]")[0]+"[[scheme]]\nname = \"extended-spectral\"\ndim = 50\nmodels = [\"VVV\"]")
	const text = "failed on every replicate"
	c.expect(exitFailure, text, "runexp", "run", "trial.toml", "--nmc", "2", "--out", "out")
	c.expect(exitFailure, text, "runexp", "merge", "--out", "merged", "out")
	c.submit(exitFailure, text, "out", "--shards", "2", "--nmc", "2")
}

func TestSubmitIgnoresTheMemoryOfThisHost(t *testing.T) {
	c := newCluster(t)
	c.expect(exitFailure, "GiB of memory", "runexp", "run", "trial.toml", "--set", "ambiguous=4e7,6e7", "--dry-run")
	c.submit(0, "runs 2 of 2 shards", "out", "--shards", "2", "--set", "ambiguous=4e7,6e7")
}
