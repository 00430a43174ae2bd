package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/slurm"
	"github.com/vertexnom/vertexnom/internal/job"
)

// No text of the user's goes in a #SBATCH line, where it cannot be quoted safely.
const (
	arrayTemplate = `#!/bin/sh
#SBATCH --array=%s
#SBATCH --requeue
#SBATCH --open-mode=append
# Runs one shard. A requeued task resumes from the shard's records.
set -eu
runexp=%s
config=%s
dir=%s
shards=%d
%sexport GOMAXPROCS="${SLURM_CPUS_ON_NODE:-${SLURM_CPUS_PER_TASK:-1}}"
exec "$runexp" run "$config" --shard "$SLURM_ARRAY_TASK_ID/$shards" --workers "$GOMAXPROCS" \
	--out "$dir/shard-$SLURM_ARRAY_TASK_ID-of-$shards" --reuse "$dir"%s
`
	mergeTemplate = `#!/bin/sh
#SBATCH --requeue
#SBATCH --open-mode=append
# Merges the shards that were started, writes the report, and names what is missing.
set -eu
runexp=%s
dir=%s
%sset -- "$dir"
for i in %s; do
	shard="$dir/shard-$i-of-%d"
	if [ -f "$shard/manifest.json" ]; then set -- "$@" "$shard"; fi
done
exec "$runexp" merge --out "$dir" "$@"
`
)

func (s *submission) arrayScript() string {
	flags := ""
	if s.failFast {
		flags = " --fail-fast"
	}
	if s.plan.AllowCommands {
		flags += " --allow-commands"
	}
	return fmt.Sprintf(arrayTemplate, strings.Join(ranges(s.pending), ","), slurm.Quote(s.program),
		slurm.Quote(filepath.Join(s.home, configFile)), slurm.Quote(s.dir), s.shards, dataExports()+lockExport(), flags)
}

func (s *submission) mergeScript() string {
	return fmt.Sprintf(mergeTemplate, slurm.Quote(s.program), slurm.Quote(s.dir), lockExport(), strings.Trim(fmt.Sprint(s.pending), "[]"), s.shards)
}

// dataExports tells a task where this host found the data sets, since it may
// get another working directory, or none of this environment.
func dataExports() (lines string) {
	cache, _ := os.UserCacheDir() // empty if there is none
	for _, v := range [][2]string{{"RUNEXP_DATA", os.Getenv("RUNEXP_DATA")}, {"XDG_CACHE_HOME", cache}} {
		if path, err := filepath.Abs(v[1]); err == nil && v[1] != "" {
			lines += fmt.Sprintf("export %s=%s\n", v[0], slurm.Quote(path))
		}
	}
	return lines
}

// lockExport tells a job if the results are on a file system without locks.
func lockExport() string {
	if os.Getenv("RUNEXP_LOCK") == "off" {
		return "export RUNEXP_LOCK=off\n"
	}
	return ""
}

// jobOptions puts the user's options after the defaults, as the last one wins.
func (s *submission) jobOptions(suffix, log string) []string {
	name := filepath.Base(job.DefaultDir(s.plan.Name)) + suffix
	return slices.Concat([]string{"--job-name=" + name, slurm.Output(s.home, log)}, s.options)
}

func (s *submission) arrayOptions() []string { return s.jobOptions("", "shard-%a.log") }

func (s *submission) mergeOptions(array slurm.Job) []string {
	return slices.Concat(s.jobOptions("-merge", "merge.log"), array.After())
}

// print shows the scripts, each under the command that would submit it.
func (s *submission) print(w io.Writer) {
	show := func(options []string, file, script string) {
		fmt.Fprintf(w, "$ sbatch %s %s\n%s", slurm.Quote(options...), slurm.Quote(filepath.Join(s.home, file)), script)
	}
	show(s.arrayOptions(), arrayFile, s.arrayScript())
	fmt.Fprintln(w)
	show(s.mergeOptions(slurm.Job{ID: "ARRAY_JOB"}), mergeFile, s.mergeScript())
}
