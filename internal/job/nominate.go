package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/nominations"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/tally"
	"github.com/vertexnom/vertexnom/schemes"
)

// Nominate ranks the vertices of a graph.
type Nominate struct {
	study.Query
	Scheme     string   `toml:"scheme" help:"rank with the scheme NAME (default: auto, or canonical-sampling with a model)"`
	Set        []string `toml:"set" list:"true" help:"change a setting of the scheme, as KEY=VALUE ('runexp list' shows the keys); may be repeated"`
	Top        int      `toml:"top" least:"1" help:"print only the first N vertices of the list"`
	Seed       *int     `toml:"seed" help:"start the random number generator from N (default: 1)"`
	Workers    int      `toml:"workers" help:"use N cores (default: all)"`
	Explain    bool     `toml:"explain" help:"add each vertex's probability of being in the target, and a reason for its rank"`
	TargetSize string   `toml:"target_size" help:"compute the probabilities for a target of about N vertices, seeds included, or give a file with rows of target,size"`
	AllTargets bool     `toml:"all_targets" help:"make one list for each label or set in the seeds file"`
	Assign     bool     `toml:"assign" help:"instead of the lists of all targets, print each vertex's likeliest class and its probability"`
	Out        string   `toml:"out" path:"true" help:"also save the list in the folder DIR, as a web page, CSV and JSON"`
}

// Choices returns the values that a key takes, or nil if they are not few.
func (j *Nominate) Choices(key string) []string {
	if key == "scheme" {
		return schemes.Names()
	}
	return j.Query.Choices(key)
}

// Network is a graph that has been read once, to be ranked many times.
type Network struct {
	*study.Input
	read   []message.Message
	memory nominations.Memory
}

// Open reads the graph, its names and its attributes.
func (j Nominate) Open(c Client) (*Network, error) {
	if j.Seeds != "" {
		return nil, Usagef("`seeds` belongs to a list and not to the graph; give it to nominate")
	}
	c.anchor(&j)
	j.Candidates = "" // each list reads them
	n := new(Network)
	var err error
	n.Input, err = j.Query.Open(n.keeping(c.Log))
	return n, err
}

// keeping returns a log that also keeps its messages with the network.
func (n *Network) keeping(log message.Log) message.Log {
	return func(m message.Message) {
		n.read = append(n.read, m)
		log(m)
	}
}

// Do passes the lists to the writer that newWriter makes. If open is not nil, it takes the place of the job's graph.
// A folder is replaced only after the writer has been closed without an error.
func (j Nominate) Do(ctx context.Context, c Client, open *Network, newWriter func(nominations.Columns) nominations.Writer) error {
	scheme, err := j.check()
	if err != nil {
		return err
	}
	c.anchor(&j)
	n := new(Network)
	request := nominations.Request{Scheme: scheme, Seed: *cmp.Or(j.Seed, new(1)), Workers: j.Workers}
	if open == nil {
		n.Input, err = j.Query.Open(n.keeping(c.Log))
	} else {
		n.read = slices.Clip(open.read)
		request.Memory = &open.memory
		n.Input, err = j.Reopen(open.Input, n.keeping(c.Log))
	}
	if err != nil {
		return err
	} else if j.Model != "" && schemes.TraitsOf(scheme).IgnoresModel {
		c.Log(message.Setting.Warnf("the scheme %s ignores `model`", j.Scheme))
	}
	columns := nominations.Columns{Top: j.Top, Target: j.AllTargets, Explain: j.Explain}
	request.Explain = j.explanation(c, columns)
	if request.Sizes, err = j.readSizes(c, n.Input); err != nil {
		return err
	}
	rank := j.rankOne
	if j.AllTargets {
		rank = j.rankAll
	}
	folder := nominations.Folder{Dir: j.Out, Columns: columns, Respell: c.Respell, Log: c.Log}
	each := func(save func(*nominations.List) error) (err error) {
		w := newWriter(columns)
		assigner := nominations.Assigner{HeldOut: schemes.TraitsOf(scheme).HoldsOutSeeds}
		add := w.Add
		if j.Assign {
			add = assigner.Add
		}
		if err := rank(ctx, c, request, n.Input, func(l *nominations.List) error { return errors.Join(add(l), save(l)) }); err != nil {
			return err
		}
		if j.Assign {
			if folder.Assigned, err = assigner.Rows(j.Top, c.Log); err == nil {
				err = w.Assign(folder.Assigned)
			}
		}
		if err != nil {
			return err
		}
		return w.Close()
	}
	if j.Out == "" {
		return each(func(*nominations.List) error { return nil })
	}
	folder.Question = n.SeedsDigest()
	folder.Run = nominations.Run{Scheme: j.Scheme, Seed: request.Seed, Read: rowio.Map(n.read, func(m message.Message) string { return c.Respell(m.String()) })}
	if err := folder.Write(each); err != nil {
		return err
	}
	c.Log(message.Output.Notef("Page: %s", filepath.Join(j.Out, "nominations.html")))
	return nil
}

// explanation returns how much of each list needs probabilities and reasons, or nil for none of it.
func (j *Nominate) explanation(c Client, columns nominations.Columns) *schemes.Explain {
	size, _ := strconv.Atoi(j.TargetSize) // a file gives 0
	e := &schemes.Explain{TargetSize: size, Round: j.Top}
	switch {
	case j.Explain:
		e.Depth = j.Top
	case j.Out != "":
		e.Depth = columns.Shown()
	case j.Checked != "" && !j.Assign: // for the note on what to expect of the next round
		e.Depth = 1
	case j.TargetSize != "":
		c.Log(message.Setting.Warnf("`target_size` has no effect without `explain`, `out` or `checked`"))
		fallthrough
	default:
		return nil
	}
	return e
}

// readSizes returns the size of each target, if those are given in a file.
func (j *Nominate) readSizes(c Client, in *study.Input) (map[string]int, error) {
	if j.TargetSize == "" || rowio.IsNumber(j.TargetSize) {
		return nil, nil
	}
	targets, err := in.Targets()
	if j.Target != "" {
		targets = []string{j.Target}
	} else if err != nil {
		return nil, fmt.Errorf("`target_size` is no number, and a file of sizes needs seeds with labels: %w", err)
	}
	if c.Dir != "" {
		j.TargetSize = study.Anchor(j.TargetSize, c.Dir)
	}
	sizes, err := study.ReadSizes(j.TargetSize, targets, c.Log)
	if err != nil {
		return nil, fmt.Errorf("`target_size`: %w", err)
	}
	return sizes, nil
}

func (j *Nominate) rankOne(ctx context.Context, c Client, r nominations.Request, in *study.Input, add func(*nominations.List) error) error {
	return r.Each(ctx, in, []string{j.Target}, func(l *nominations.List) error {
		message.Tell(c.Log, l.Read...)
		if l.Err != nil && l.Problem.Graph != nil {
			return fmt.Errorf("%s: %w", j.Scheme, l.Err)
		} else if l.Err != nil {
			return l.Err
		}
		c.Log(message.Scheme.Notef("ranked %d vertices from %s", len(l.Result.Ranking), l.Evidence()).About(j.Scheme))
		for _, m := range l.Messages()[len(l.Read):] {
			if m.Severity == message.Note {
				m.Subject = j.Scheme
			}
			c.Log(m)
		}
		return add(l)
	})
}

// rankAll goes on past a target that cannot be ranked, and fails only if none can.
func (j *Nominate) rankAll(ctx context.Context, c Client, r nominations.Request, in *study.Input, add func(*nominations.List) error) error {
	targets, err := in.Targets()
	if err != nil {
		return err
	}
	update, end := c.Progress(j.Scheme, "targets")
	at := experiments.Progress{Total: len(targets), Left: -1}
	start := time.Now()
	failed := 0
	var warnings tally.Tally
	update(at)
	err = r.Each(ctx, in, targets, func(l *nominations.List) error {
		if errors.As(l.Err, new(study.CheckedError)) {
			return l.Err
		}
		var own []message.Message
		for _, m := range l.Messages() {
			if m.Severity == message.Warning {
				own = append(own, m)
			} else if !j.Assign || m.Kind != message.Scheme {
				c.Log(m.About(tabular.Plain(l.Target)))
			}
		}
		if l.Err != nil {
			failed++
			own = append(own, tally.FromText("no list: "+l.Err.Error()))
		}
		warnings.Add(l.Target, own...)
		at.Done++
		at.Left = time.Since(start) / time.Duration(at.Done) * time.Duration(at.Total-at.Done)
		update(at)
		return add(l)
	})
	end()
	tellOnce(c.Log, &warnings, at.Done)
	if err == nil && failed == len(targets) {
		return errors.New("no target could be ranked")
	} else if err == nil && failed > 0 {
		c.Log(message.Scheme.Warnf("no list for %d of the %d targets", failed, len(targets)))
	}
	return err
}

// tellOnce gives each warning once, with a count of the targets that have it. A folder keeps each one whole.
func tellOnce(log message.Log, warnings *tally.Tally, targets int) {
	for _, g := range warnings.Groups {
		where := g.Sources[0]
		if g.Count > 1 {
			where = fmt.Sprintf("%d of %d targets (%s)", g.Count, targets, g.Names())
		}
		log(g.Message().About(tabular.Plain(where)))
	}
}

// check returns the scheme with its settings, and sets j.Scheme to its name.
func (j *Nominate) check() (schemes.Scheme, error) {
	if j.Files() == nil || j.Seeds == "" {
		return nil, Usagef("give both `graph` and `seeds`")
	}
	for _, keys := range [][]string{{"target", "all_targets"}, {"target", "assign"}, {"assign", "explain"}, {"assign", "overlapping"}} {
		if err := atMostOne(j, keys...); err != nil {
			return nil, err
		}
	}
	if err := checkInput(j); err != nil {
		return nil, err
	}
	j.AllTargets = j.AllTargets || j.Assign
	if size, err := strconv.Atoi(j.TargetSize); j.TargetSize == "-" || rowio.IsNumber(j.TargetSize) && (err != nil || size < 1) {
		return nil, Usagef("`target_size = %s`: give a whole number of at least 1, or a file", j.TargetSize)
	}
	if j.Model != "" {
		j.Scheme = cmp.Or(j.Scheme, "canonical-sampling")
	}
	j.Scheme = cmp.Or(j.Scheme, "auto")
	scheme, err := schemes.New(j.Scheme)
	if err != nil {
		return nil, UsageError{err}
	}
	for _, assignment := range j.Set {
		a, err := settings.ParseAssignment(assignment)
		if err == nil {
			err = settings.Decode(settings.Table{a.Key: a.Value(false, scheme)}, scheme)
		}
		if err != nil {
			return nil, Usagef("`set` %s for %s: %w", assignment, j.Scheme, err)
		}
	}
	if s, ok := scheme.(schemes.SelfChecker); ok {
		scheme = s.WithChecks()
	}
	return scheme, nil
}
