package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/host/slurm"
	"github.com/vertexnom/vertexnom/internal/job"
)

func submitCommand() *cobra.Command {
	var (
		config        job.Config
		s             submission
		out           string
		dryRun, allow bool
	)
	cmd := &cobra.Command{
		Use:   "submit NAME|FILE.toml --shards N [flags] [-- SBATCH_OPTIONS]",
		Short: "Run an experiment on a Slurm cluster",
		Long: `Run an experiment on a Slurm cluster. The replicates are split into shards, and each
shard is one task of a job array. A last job merges the shards and writes the report.
Any options after -- are passed to sbatch.

Only unfinished shards are submitted, so the same command completes a run in which some
tasks failed. If all are finished, they are merged at once. The nodes must see the
results folder, this program and the graphs at the same paths as this machine does.

Do not change this program or the graphs until the jobs have ended; the config is copied.
The folder slurm/ in the results has each submission's scripts and logs. A new submission
is refused while the last is queued or running. A --dependency applies only to the array.
The options --array, --wrap, --wait, --quiet and --test-only are refused. To compare
times, ask for one kind of node with --constraint.`,
		Example: `  runexp submit figure4 --shards 20 -- --cpus-per-task=8 --time=30`,
		Args: func(cmd *cobra.Command, args []string) error {
			if dash := cmd.ArgsLenAtDash(); dash != 1 && (dash >= 0 || len(args) != 1) {
				return errors.New("give one config, and any options for sbatch after --")
			}
			return slurm.CheckOptions(args[1:])
		},
		ValidArgsFunction: completeConfig,
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			// Loading also fetches the data sets, which the nodes may be unable to.
			options := config.Options(newClient(cmd))
			options.Elsewhere = true
			if s.plan, err = experiments.Load(cmd.Context(), args[0], options); err != nil {
				return err
			}
			s.plan.AllowCommands = allow
			if err := s.plan.CheckCommands(); err != nil {
				return err
			}
			if _, err := experiments.ParseShard(fmt.Sprint("0/", s.shards)); err != nil {
				return job.Usagef("--shards %d: that is more than a run can have replicates; use fewer", s.shards)
			}
			s.options = args[1:]
			if err := s.survey(cmd.Context(), cmp.Or(out, job.DefaultDir(s.plan.Name)), dryRun); err != nil {
				return err
			}
			switch {
			case len(s.pending) == 0:
				return s.mergeNow(cmd, dryRun)
			case dryRun:
				s.print(cmd.OutOrStdout())
				return nil
			}
			return s.submit(cmd)
		},
	}
	declare(cmd, &config)
	allowCommandsFlag(cmd, &allow)
	redoFlag(cmd, &s.redo)
	flags := cmd.Flags()
	flags.Var(count{&s.shards, 1}, "shards", "split the replicates into `N` shards")
	flags.StringVar(&out, "out", "", "save the results in the folder `DIR` (default: a folder in results/)")
	flags.BoolVar(&s.failFast, "fail-fast", false, "stop a task as soon as a scheme fails, and retry the replicates that failed earlier")
	flags.BoolVar(&dryRun, "dry-run", false, "print the job scripts, and neither save nor submit them")
	require(cmd, "shards")
	return cmd
}

// submission is one call of submit.
type submission struct {
	plan     *experiments.Plan
	shards   int
	failFast bool
	redo     []string
	options  []string // the user's, for sbatch

	// These paths are absolute.
	program string
	dir     string // of the results
	home    string // of this submission's config, scripts and logs

	folders []string // the results folder and those of its shards
	stored  *experiments.Results
	pending []int // the shards with work left
}

// The files in the home of a submission.
const (
	configFile = "config.toml"
	arrayFile  = "array.sh"
	mergeFile  = "merge.sh"
	jobFile    = "array.id"
)

// survey finds out what the results folder lacks, and writes nothing.
func (s *submission) survey(ctx context.Context, dir string, dryRun bool) (err error) {
	if s.program, err = os.Executable(); err != nil {
		return err
	}
	if s.dir, err = filepath.Abs(dir); err != nil {
		return err
	}
	entries, err := os.ReadDir(s.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%w; choose another folder with --out", err)
	}
	s.folders = []string{s.dir}
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), "shard-") {
			s.folders = append(s.folders, filepath.Join(s.dir, entry.Name()))
		}
	}

	var last string
	for n := 1; ; n++ {
		s.home = filepath.Join(s.dir, "slurm", fmt.Sprint(n))
		if !exists(s.home) {
			break
		}
		last = filepath.Join(s.home, jobFile)
	}
	// Asking first means that a job cannot end, with more records, after they are read.
	var active bool
	var unknown error
	id, _ := os.ReadFile(last) // without it, no job is known
	job, known := slurm.ParseJob(string(id))
	if known && !dryRun {
		active, unknown = job.Active(ctx)
	}
	if active {
		return fmt.Errorf("job %s is still filling %s; wait for it, or end it with 'scancel %[1]s', and submit again", job.ID, dir)
	}
	if s.stored, err = s.plan.GatherExcept(s.redo, s.folders...); err != nil {
		return err
	}
	s.pending = s.gaps()
	if unknown != nil && len(s.pending) > 0 {
		return fmt.Errorf("cannot tell whether job %s is still filling %s, as %w; try again or, if you know that it has ended, delete %s", job.ID, dir, unknown, last)
	}
	return nil
}

// gaps returns the shards that have work left, in order.
func (s *submission) gaps() []int {
	gaps := s.stored.Missing()
	for _, row := range s.stored.Rows {
		for _, record := range s.stored.Records(row) {
			if record.Status != experiments.OK && (s.failFast || row.StartsProgram()) {
				gaps = append(gaps, record.Replicate)
			}
		}
	}
	for i := range gaps {
		gaps[i] %= s.shards
	}
	slices.Sort(gaps)
	return slices.Compact(gaps)
}

func (s *submission) mergeNow(cmd *cobra.Command, dryRun bool) error {
	fmt.Fprintf(cmd.ErrOrStderr(), "%s: all replicates are stored already, so there is nothing to submit\n", s.plan.Name)
	if dryRun {
		return nil
	}
	if err := s.stored.Save(s.dir); err != nil {
		return err
	}
	if err := publish(cmd, s.stored, s.dir); err != nil {
		return err
	}
	return job.CheckFailures(newClient(cmd).Log, s.stored)
}

func (s *submission) submit(cmd *cobra.Command) error {
	if err := slurm.Available(); err != nil {
		return fmt.Errorf("%w; submit from a login node of a Slurm cluster, or use 'runexp run --shard' and 'runexp merge' with another scheduler", err)
	}
	if err := s.write(); err != nil {
		return err
	}
	array, err := slurm.Submit(cmd.Context(), filepath.Join(s.home, arrayFile), s.arrayOptions(), cmd.ErrOrStderr())
	if err != nil {
		return s.explainRefusal(cmd.Context(), err)
	}
	out := cmd.OutOrStdout()
	fmt.Fprintf(out, "Job %s runs %d of %d shards: %s\n", array.ID, len(s.pending), s.shards, formatRanges(s.pending))
	noted := os.WriteFile(filepath.Join(s.home, jobFile), fmt.Appendln(nil, array), 0o666)
	merge, err := slurm.Submit(cmd.Context(), filepath.Join(s.home, mergeFile), s.mergeOptions(array), cmd.ErrOrStderr())
	if err != nil {
		return fmt.Errorf("the merge job was not queued: %w; when job %s has ended, submit again to merge", err, array.ID)
	}
	fmt.Fprintf(out, "Job %s then merges them and writes %s\nLogs: %s\n", merge.ID, filepath.Join(s.dir, "report.html"), s.home)
	return noted
}

// explainRefusal adds the remedy if sbatch refused the array for its size.
func (s *submission) explainRefusal(ctx context.Context, err error) error {
	const remedy = "each shard then takes more replicates, and stored ones are kept"
	if size, ok := slurm.MaxArraySize(ctx); ok && size > 0 && slices.Max(s.pending) >= size {
		return fmt.Errorf("%w; this cluster's MaxArraySize is %d, so give --shards %[2]d or fewer: %s", err, size, remedy)
	}
	if strings.Contains(err.Error(), "Invalid job array specification") {
		return fmt.Errorf("%w; %d shards may be beyond this cluster's MaxArraySize, so give fewer with --shards: %s", err, s.shards, remedy)
	}
	return err
}

// write stores all that the jobs read. The records so far go into the results
// folder itself, where a task finds them however they were sharded before.
func (s *submission) write() error {
	// The tasks do not discard for themselves, since a requeued one would do so again.
	if err := s.plan.Discard(s.redo, s.folders...); err != nil {
		return err
	}
	if err := s.stored.Save(s.dir); err != nil {
		return err
	}
	// Mkdir fails if a simultaneous submission has taken the number.
	if err := errors.Join(os.MkdirAll(filepath.Dir(s.home), 0o777), os.Mkdir(s.home, 0o777)); err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(s.home, configFile), []byte(s.plan.Config), 0o666),
		os.WriteFile(filepath.Join(s.home, arrayFile), []byte(s.arrayScript()), 0o777),
		os.WriteFile(filepath.Join(s.home, mergeFile), []byte(s.mergeScript()), 0o777))
}
