package experiments

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/vertexnom/vertexnom/configs"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// LoadOptions change a config as it is loaded.
type LoadOptions struct {
	// Set holds overrides of the form KEY=VALUE.
	Set []string
	// Dir is the folder from which the path of the config and those in Set start. The default is the working folder.
	Dir string
	// NMC, unless 0, is the number of replicates of every scenario.
	NMC int
	// Log, unless nil, is told of downloads and of how graphs were read, and gets the
	// output of the programs that the plan starts.
	Log io.Writer
	// Elsewhere says that the plan is not to be run whole on this machine, so
	// that it need not fit in this machine's memory.
	Elsewhere bool
}

// config is the top level of a config file.
type config struct {
	Name      string           `toml:"name"`
	Title     string           `toml:"title"`
	Note      string           `toml:"note"`
	NMC       int              `toml:"nmc"`
	Seed      int              `toml:"seed"`
	Metrics   []string         `toml:"metrics"`
	Scenarios []settings.Table `toml:"scenario"`
	Schemes   []settings.Table `toml:"scheme"`
	Paper     []settings.Table `toml:"paper"`
	Expect    []settings.Table `toml:"expect"`
	Layouts   []Layout         `toml:"table"`
	Figures   []Figure         `toml:"figure"`
	LaTeX     settings.Table   `toml:"latex"`

	hasNMC bool   // NMC is not just the default
	home   string // the absolute folder from which its relative paths start
}

// Load reads the built-in config of the given name, or else the file at that
// path, and makes its plan. It reads the graphs that the config names, and
// refuses all that it can tell will not work.
func Load(ctx context.Context, nameOrPath string, o LoadOptions) (*Plan, error) {
	if text, err := configs.Text(nameOrPath); err == nil {
		return Parse(ctx, bytes.NewReader(text), nameOrPath, o)
	}
	f, err := os.Open(o.locate(nameOrPath))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%q is neither a file nor a built-in config: %s", nameOrPath, suggest.Hint(nameOrPath, configs.Names()))
	} else if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read
	return Parse(ctx, f, nameOrPath, o)
}

func (o LoadOptions) locate(path string) string {
	if o.Dir == "" {
		return path
	}
	return study.Anchor(path, o.Dir)
}

// Parse is like [Load] for the text of a config. Errors start with path, and
// the config's relative paths start from the folder of path.
func Parse(ctx context.Context, r io.Reader, path string, o LoadOptions) (*Plan, error) {
	tree, err := settings.Read(r, path)
	if err != nil {
		return nil, err
	}
	base, err := extend(tree)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	home := study.Anchor(".", filepath.Dir(o.locate(path)))
	var changes []change
	for _, assignment := range o.Set {
		more, err := override(tree, assignment, func(path string) string { return rehome(path, o.Dir, home) })
		if err != nil {
			return nil, fmt.Errorf("`set` %s: %w", assignment, err)
		}
		changes = append(changes, more...)
	}
	plan, err := resolve(ctx, tree, changes, path, home, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	plan.base = base
	return plan, nil
}

// Plan makes again the plan that the results come from, without its published
// values and bands, so that [Plan.Replay] can compute a record of them.
//
// The config's relative paths start from ConfigFolder or, if the files that the rows were
// made from are not there, from the working folder.
func (r *Results) Plan(ctx context.Context) (*Plan, error) {
	plan, err := r.planIn(ctx, r.ConfigFolder)
	if err == nil && r.sameRows(plan) {
		return plan, nil
	}
	if here, err := r.planIn(ctx, "."); err == nil && r.sameRows(here) {
		return here, nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w; if the files have moved, run this in the folder of the config", err)
	}
	return plan, err
}

func (r *Results) planIn(ctx context.Context, home string) (*Plan, error) {
	tree, err := settings.Read(strings.NewReader(r.Config), manifestFile)
	if err != nil {
		return nil, err
	}
	// An earlier release may have stored some that match no row.
	delete(tree, "paper")
	delete(tree, "expect")
	return resolve(ctx, tree, nil, manifestFile, study.Anchor(".", home), LoadOptions{Elsewhere: true})
}

func (r *Results) sameRows(p *Plan) bool {
	return slices.EqualFunc(r.Rows, p.Rows, func(a, b Row) bool { return a.ID == b.ID })
}

// resolve completes the tree so that it stands alone, and plans it.
func resolve(ctx context.Context, tree settings.Table, changes []change, path, home string, o LoadOptions) (*Plan, error) {
	c := config{Name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), NMC: 100, Seed: 1, home: home}
	if err := settings.Decode(tree, &c); err != nil {
		return nil, err
	}
	c.NMC = cmp.Or(o.NMC, c.NMC)
	c.hasNMC = o.NMC != 0 || tree["nmc"] != nil
	switch {
	case c.Name == "":
		return nil, errors.New("name is empty; give the experiment one")
	case c.Seed < 0:
		return nil, fmt.Errorf("seed = %d: it must not be negative", c.Seed)
	case len(c.Scenarios) == 0 || len(c.Schemes) == 0:
		return nil, errors.New("a config needs at least one [[scenario]] and one [[scheme]]")
	}
	if err := checkNMC(c.NMC); err != nil {
		return nil, err
	}
	if err := ranking.CheckMetrics(c.Metrics); err != nil {
		return nil, fmt.Errorf("metrics: %w", err)
	}
	tree["name"], tree["nmc"], tree["seed"] = c.Name, c.NMC, c.Seed
	for _, s := range sections(tree, "scenario", "scheme") {
		if s.kind == "scenario" && o.NMC != 0 {
			delete(s.table, "nmc")
		}
		if s.startsProgram() && s.table["run_in"] == nil {
			s.table["run_in"] = "."
		}
		maps.Copy(s.table, s.withPaths(func(path string) string { return shorten(path, home) }))
	}
	plan, err := newPlan(ctx, &c, changes, cmp.Or(o.Log, io.Discard))
	if err != nil {
		return nil, err
	}
	if !c.hasNMC && slices.ContainsFunc(plan.groups, func(g *group) bool { return g.fixedReplicates() > 0 }) {
		delete(tree, "nmc") // once written down, the default would shorten the splits
	}
	if !o.Elsewhere {
		if err := plan.checkMemory(); err != nil {
			return nil, err
		}
	}
	for key, kept := range map[string][]settings.Table{"paper": c.Paper, "expect": c.Expect} {
		tree[key] = kept
		if len(kept) == 0 {
			delete(tree, key)
		}
	}
	plan.ConfigFolder = home
	if plan.relativeConfig, err = configText(tree); err != nil {
		return nil, err
	}
	plan.Config, err = absoluteConfig(tree, home)
	return plan, err
}

func configText(tree settings.Table) (string, error) {
	var text strings.Builder
	encoder := toml.NewEncoder(&text)
	encoder.Indent = ""
	err := encoder.Encode(tree)
	return text.String(), err
}

func checkNMC(nmc int) error {
	if nmc < 1 || nmc > maxNMC {
		return fmt.Errorf("nmc = %d: it must be from 1 to %d", nmc, maxNMC)
	}
	return nil
}

// unknownName refuses a reference to a scenario or scheme that does not exist.
func unknownName(key, name string, known []string) error {
	if slices.Contains(known, name) {
		return nil
	}
	return fmt.Errorf("%s = %q: the config has none of that name; %s", key, name, suggest.Hint(name, known))
}
