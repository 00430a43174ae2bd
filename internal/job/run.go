package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/report"
)

// Config changes a config as it is loaded.
type Config struct {
	NMC  int      `toml:"nmc" least:"1" help:"use N Monte Carlo replicates (default: as in the config)"`
	Seed *int     `toml:"seed" help:"start the random number generator from N (default: as in the config)"`
	Set  []string `toml:"set" list:"true" help:"change a key of the config, as KEY=VALUE, or as NAME.KEY=VALUE for one scheme or scenario; may be repeated"`
}

// Options returns those that load a config so.
func (f Config) Options(c Client) experiments.LoadOptions {
	o := experiments.LoadOptions{Set: f.Set, NMC: f.NMC, Log: c.Log, Dir: c.Dir}
	if f.Seed != nil {
		o.Set = append(slices.Clip(o.Set), fmt.Sprint("seed=", *f.Seed))
	}
	return o
}

// Execution says where and how a plan runs.
type Execution struct {
	Out      string   `toml:"out" path:"true" help:"save the results in the folder DIR (default: a folder in results/)"`
	Workers  int      `toml:"workers" help:"use N cores (default: all)"`
	FailFast bool     `toml:"fail_fast" help:"stop as soon as a scheme fails, and retry the replicates that failed earlier"`
	Redo     []string `toml:"redo" list:"true" help:"discard the stored results of the scheme or scenario NAME, and compute them again; may be repeated"`
	DryRun   bool     `toml:"dry_run" help:"print what would be run, and run nothing"`
}

// Run runs an experiment.
type Run struct {
	Config
	Execution
	AllowCommands bool     `toml:"allow_commands" help:"allow the config to start the outside programs that it names"`
	Shard         string   `toml:"shard" help:"split the replicates into shards and run only one, written I/N for shard I of N, with I counted from 0"`
	Reuse         []string `toml:"reuse" path:"true" list:"true" help:"copy the results of another run of this config from the folder DIR; may be repeated"`
}

// Do runs a built-in experiment or a file, and prints its table to w. It returns the report, unless nothing was run.
func (j Run) Do(ctx context.Context, c Client, w io.Writer, config string) (_ *report.Report, err error) {
	c.anchor(&j)
	options := experiments.RunOptions{Reuse: j.Reuse}
	if j.Shard != "" {
		if options.Shard, err = experiments.ParseShard(j.Shard); err != nil {
			return nil, UsageError{err}
		}
	}
	plan, err := experiments.Load(ctx, config, j.Options(c))
	if err != nil {
		return nil, err
	}
	plan.AllowCommands = j.AllowCommands
	dir := DefaultDir(plan.Name)
	if s := options.Shard; j.Shard != "" {
		dir = filepath.Join(dir, fmt.Sprintf("shard-%d-of-%d", s.Index, s.Count))
	}
	return j.run(ctx, c, w, plan, dir, options)
}

// run carries out a plan in e.Out, or else in dir, and reports.
func (e Execution) run(ctx context.Context, c Client, w io.Writer, plan *experiments.Plan, dir string, options experiments.RunOptions) (*report.Report, error) {
	dir = cmp.Or(e.Out, dir)
	if e.DryRun {
		return nil, printPlan(w, plan, options.Shard, dir)
	}
	for _, source := range options.Reuse {
		if _, err := os.Stat(source); errors.Is(err, fs.ErrNotExist) {
			c.Log(message.Setting.Warnf("there is no folder %s, so nothing is reused from it", source))
		}
	}
	update, end := c.Progress(plan.Name, "replicates")
	options.Workers = e.Workers
	options.FailFast = e.FailFast
	options.Redo = e.Redo
	options.Progress = update
	results, err := plan.Run(ctx, dir, options)
	end()
	if errors.Is(err, context.Canceled) {
		command := "the same command"
		if e.Redo != nil {
			command += " without `redo`"
		}
		return nil, fmt.Errorf("interrupted; %s resumes, and 'runexp report %s' shows the part that is done", command, dir)
	} else if err != nil {
		return nil, err
	}
	r, err := Publish(c.Log, w, results, dir, e.Out == "" && options.Shard.Count == 0)
	if err != nil {
		return nil, err
	}
	return r, CheckFailures(c.Log, results)
}

// Publish prints the table of a run and writes its report. The parent folder
// gets an index only if asked, or if it has one to bring up to date.
func Publish(log message.Log, w io.Writer, results *experiments.Results, dir string, index bool) (*report.Report, error) {
	r := report.New(results)
	parent := filepath.Join(dir, "..")
	if index {
		_ = report.WriteIndex(parent) // so that the report can link to it; an error comes again below
	}
	if err := errors.Join(r.Print(w), r.Write(dir)); err != nil {
		return nil, err
	}
	for _, warning := range r.Warnings {
		log(message.Scheme.Warnf("%s", warning))
	}
	if _, err := os.Stat(filepath.Join(parent, "index.html")); index || err == nil {
		if err := report.WriteIndex(parent); err != nil && index {
			log(message.Output.Warnf("%v", err))
		}
	}
	log(message.Output.Notef("Report: %s", filepath.Join(dir, "report.html")))
	return r, nil
}

// CheckFailures fails if all the records of some row are failures. Otherwise it warns of the
// cause of the first failure, if there is one.
func CheckFailures(log message.Log, results *experiments.Results) error {
	var first string
	for _, row := range results.Rows {
		records := results.Records(row)
		i := slices.IndexFunc(records, func(r experiments.Record) bool { return !succeeded(r) })
		if i < 0 {
			continue
		}
		cause := plainLines(records[i].Error)
		if !slices.ContainsFunc(records, succeeded) {
			remedy := "`fail_fast` tries them again"
			if row.StartsProgram() {
				remedy = "the next run tries them again"
			}
			return fmt.Errorf("%s failed on every replicate (%s), first with: %s", row, remedy, cause)
		}
		first = cmp.Or(first, fmt.Sprintf("%s, on replicate %d: %s", row, records[i].Replicate, cause))
	}
	if first != "" {
		log(message.Scheme.Warnf("the first failure was %s", first))
	}
	return nil
}

// plainLines keeps a program's output from steering the terminal.
func plainLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = tabular.Plain(line)
	}
	return strings.Join(lines, "\n")
}

func succeeded(r experiments.Record) bool { return r.Status == experiments.OK }

func printPlan(out io.Writer, plan *experiments.Plan, shard experiments.Shard, dir string) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "row\tvertices\tnmc")
	for _, row := range plan.Rows {
		vertices := strconv.Itoa(row.Vertices)
		if row.Vertices == 0 {
			vertices = "generated"
		}
		fmt.Fprintf(w, "%s\t%s\t%d\n", row, vertices, row.NMC)
	}
	replicates, records := plan.Size(shard)
	fmt.Fprintf(w, "\n%s, seed %d: %d rows, %d replicates and %d records, which would be saved in %s\n", plan.Name, plan.Seed, len(plan.Rows), replicates, records, dir)
	return w.Flush()
}
