package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/nominations"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/tally"
	"github.com/vertexnom/vertexnom/schemes"
)

type nominateFlags struct {
	query                          study.Query
	scheme                         string
	set                            []string
	out                            string
	top, seed, workers, targetSize int
	json, explain, allTargets      bool
}

// nominateEnds is where a nomination gets its input and sends its lists, which is all
// that differs between the commands nominate and serve.
type nominateEnds struct {
	open    func(q study.Query, log io.Writer) (*study.Input, error)
	printer func(nominations.Columns, io.Writer) nominations.Writer
	respell func(message string) string
	memory  *nominations.Memory
	read    string // what was said of the input before open
}

func nominateCommand() *cobra.Command {
	f := new(nominateFlags)
	cmd := f.command()
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		ends := nominateEnds{open: study.Query.Open, printer: nominations.Columns.CSV}
		ends.respell = func(message string) string { return asFlags(cmd, message) }
		if f.json {
			ends.printer = nominations.Columns.JSON
		}
		return f.nominate(cmd, ends)
	}
	return cmd
}

// command returns a command whose flags set f.
func (f *nominateFlags) command() *cobra.Command {
	f.seed = 1
	cmd := &cobra.Command{
		Use:   "nominate --graph FILE --seeds FILE [--target LABEL]",
		Short: "Rank the vertices of your graph",
		Long: `Rank the vertices of your graph, so that those most likely to be in the target
class come first. The list goes to standard output as CSV. Notes on what was read
and on how far to trust the list go to standard error.

The seeds are the vertices whose class you know. Their file is either a plain list
of vertices in the target, or has rows of vertex,label. The label "!suspect" marks
a vertex that is known only to be outside the class "suspect".

After you have checked the top of a list, you can get a better one by passing the
results to --checked. The web page that --out writes can save that file for you.`,
		Example: `  runexp nominate --graph edges.csv --seeds seeds.csv --target suspect --top 20 --explain`,
		Args:    cobra.NoArgs,
	}
	declare(cmd, &f.query)
	flags := cmd.Flags()
	flags.StringVar(&f.scheme, "scheme", "", "rank with the scheme `NAME`: "+strings.Join(schemes.Names(), ", ")+" (default: auto, or canonical-sampling with --model)")
	flags.StringArrayVar(&f.set, "set", nil, "change a setting of the scheme, as `KEY=VALUE` ('runexp list' shows the keys); may be repeated")
	flags.Var(count{&f.top, 1}, "top", "print only the first `N` vertices of the list")
	flags.Var(count{&f.seed, 0}, "seed", "start the random number generator from `N`")
	flags.Var(count{&f.workers, 0}, "workers", "use `N` cores (default: all)")
	flags.BoolVar(&f.json, "json", false, "print JSON instead of CSV")
	flags.BoolVar(&f.explain, "explain", false, "add each vertex's probability of being in the target, and a reason for its rank")
	flags.Var(count{&f.targetSize, 1}, "target-size", "compute the probabilities for a target of about `N` vertices, seeds included")
	flags.BoolVar(&f.allTargets, "all-targets", false, "make one list for each label or set in the seeds file")
	flags.StringVar(&f.out, "out", "", "also save the list in the folder `DIR`, as a web page, CSV and JSON")
	cmd.MarkFlagsMutuallyExclusive("target", "all-targets")
	complete(cmd, "scheme", schemes.Names()...)
	require(cmd, "graph", "seeds")
	return cmd
}

func (f *nominateFlags) nominate(cmd *cobra.Command, ends nominateEnds) error {
	if err := study.CheckInput(&f.query); err != nil {
		return usageError{err}
	}
	scheme, err := f.newScheme()
	if err != nil {
		return usageError{err}
	}
	if f.out != "" || f.allTargets { // the files or the warnings come after the lists
		surviveClosedPipes()
	}
	var read strings.Builder
	in, err := ends.open(f.query, io.MultiWriter(messages(cmd), &read))
	if err != nil {
		return err
	}
	if f.query.Model != "" && schemes.TraitsOf(scheme).IgnoresModel {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: the scheme %s ignores --model\n", f.scheme)
	}
	columns := nominations.Columns{Top: f.top, Target: f.allTargets, Explain: f.explain}
	request := nominations.Request{Scheme: scheme, Seed: f.seed, Workers: f.workers, Memory: ends.memory}
	switch {
	case f.explain:
		request.Explain = &schemes.Explain{TargetSize: f.targetSize, Depth: f.top, Round: f.top}
	case f.out != "":
		request.Explain = &schemes.Explain{TargetSize: f.targetSize, Depth: columns.Shown(), Round: f.top}
	case f.query.Checked != "": // for the note on what to expect of the next round
		request.Explain = &schemes.Explain{TargetSize: f.targetSize, Depth: 1, Round: f.top}
	case f.targetSize > 0:
		fmt.Fprintln(cmd.ErrOrStderr(), "warning: --target-size has no effect without --explain, --out or --checked")
	}
	rank := f.rankOne
	if f.allTargets {
		rank = f.rankAll
	}
	each := func(stdout io.Writer, add func(*nominations.List) error) error {
		printer := ends.printer(columns, stdout)
		err := rank(cmd, request, in, func(l *nominations.List) error { return errors.Join(printer.Add(l), add(l)) })
		if err != nil {
			return err
		}
		return printer.Close()
	}
	if f.out == "" {
		return unlessReaderLeft(each(cmd.OutOrStdout(), func(*nominations.List) error { return nil }))
	}
	folder := nominations.Folder{Dir: f.out, Columns: columns, Respell: ends.respell, Log: cmd.ErrOrStderr()}
	folder.Run = nominations.Run{Scheme: f.scheme, Seed: f.seed, Read: nominations.Lines(ends.respell(ends.read + read.String()))}
	stdout := &sideOutput{w: cmd.OutOrStdout()}
	if err := folder.Write(func(add func(*nominations.List) error) error { return each(stdout, add) }); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Page:", filepath.Join(f.out, "nominations.html"))
	return unlessReaderLeft(stdout.err)
}

func (f *nominateFlags) rankOne(cmd *cobra.Command, r nominations.Request, in *study.Input, add func(*nominations.List) error) error {
	log := messages(cmd)
	return r.Each(cmd.Context(), in, []string{f.query.Target}, func(l *nominations.List) error {
		printLines(log, "", l.Read)
		if l.Err != nil && l.Problem.Graph != nil {
			return fmt.Errorf("%s: %w", f.scheme, l.Err)
		} else if l.Err != nil {
			return l.Err
		}
		fmt.Fprintf(log, "%s: ranked %d vertices from %s\n", f.scheme, len(l.Result.Ranking), l.Evidence())
		printLines(log, f.scheme+": ", l.Result.Notes)
		printLines(log, "warning: ", l.Result.Warnings)
		return add(l)
	})
}

// rankAll goes on past a target that cannot be ranked, and fails only if none can.
func (f *nominateFlags) rankAll(cmd *cobra.Command, r nominations.Request, in *study.Input, add func(*nominations.List) error) error {
	targets, err := in.Targets()
	if err != nil {
		return err
	}
	bar, at, failed := newProgress(cmd.ErrOrStderr(), f.scheme, "targets"), experiments.Progress{Total: len(targets), Left: -1}, 0
	log, start := respeller{cmd, bar}, time.Now()
	var warnings tally.Tally
	bar.update(at)
	err = r.Each(cmd.Context(), in, targets, func(l *nominations.List) error {
		if errors.As(l.Err, new(study.CheckedError)) {
			return l.Err
		}
		notes, own := l.Messages()
		if l.Err != nil {
			failed++
			own = append(own, "no list: "+l.Err.Error())
		}
		printLines(log, tabular.Plain(l.Target)+": ", notes)
		warnings.Add(l.Target, own...)
		at.Done++
		at.Left = time.Since(start) / time.Duration(at.Done) * time.Duration(at.Total-at.Done)
		bar.update(at)
		return add(l)
	})
	bar.close()
	printTargetWarnings(messages(cmd), &warnings, at.Done)
	if err == nil && failed == len(targets) {
		return errors.New("no target could be ranked")
	} else if err == nil && failed > 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: no list for %d of the %d targets\n", failed, len(targets))
	}
	return err
}

func printLines(w io.Writer, prefix string, lines []string) {
	for _, line := range lines {
		fmt.Fprintln(w, prefix+line)
	}
}

func (f *nominateFlags) newScheme() (schemes.Scheme, error) {
	if f.query.Model != "" {
		f.scheme = cmp.Or(f.scheme, "canonical-sampling")
	}
	f.scheme = cmp.Or(f.scheme, "auto")
	scheme, err := schemes.New(f.scheme)
	if err != nil {
		return nil, err
	}
	for _, assignment := range f.set {
		a, err := settings.ParseAssignment(assignment)
		if err == nil {
			err = settings.Decode(settings.Table{a.Key: a.Value(false, scheme)}, scheme)
		}
		if err != nil {
			return nil, fmt.Errorf("--set %s for %s: %w", assignment, f.scheme, err)
		}
	}
	if s, ok := scheme.(schemes.SelfChecker); ok {
		scheme = s.WithChecks()
	}
	return scheme, nil
}
