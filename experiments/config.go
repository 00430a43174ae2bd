package experiments

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/vertexnom/vertexnom/configs"
	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/internal/numeric/ranking"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// LoadOptions change a config as it is loaded.
type LoadOptions struct {
	// Set holds overrides of the form KEY=VALUE.
	Set []string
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

	hasNMC bool // NMC is not just the default
}

// Load reads the built-in config of the given name, or else the file at that
// path, and makes its plan. It reads the graphs that the config names, and
// refuses all that it can tell will not work.
func Load(ctx context.Context, nameOrPath string, o LoadOptions) (*Plan, error) {
	if text, err := configs.Text(nameOrPath); err == nil {
		return Parse(ctx, bytes.NewReader(text), nameOrPath, o)
	}
	f, err := os.Open(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%q is neither a file nor a built-in config: %s", nameOrPath, suggest.Hint(nameOrPath, configs.Names()))
	} else if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read
	return Parse(ctx, f, nameOrPath, o)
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
	var changes []change
	for _, assignment := range o.Set {
		more, err := override(tree, assignment)
		if err != nil {
			return nil, fmt.Errorf("`set` %s: %w", assignment, err)
		}
		changes = append(changes, more...)
	}
	plan, err := resolve(ctx, tree, changes, path, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	plan.base = base
	return plan, nil
}

// Plan makes again the plan that the results come from, without its published
// values and bands, so that [Plan.Replay] can compute a record of them.
func (r *Results) Plan(ctx context.Context) (*Plan, error) {
	tree, err := settings.Read(strings.NewReader(r.Config), manifestFile)
	if err != nil {
		return nil, err
	}
	// An earlier release may have stored some that match no row.
	delete(tree, "paper")
	delete(tree, "expect")
	return resolve(ctx, tree, nil, manifestFile, LoadOptions{Elsewhere: true})
}

// resolve completes the tree so that it stands alone, and plans it.
func resolve(ctx context.Context, tree settings.Table, changes []change, path string, o LoadOptions) (*Plan, error) {
	c := config{Name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), NMC: 100, Seed: 1}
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
	for _, scheme := range c.Schemes {
		if scheme["name"] == command.Name {
			scheme["run_in"] = anchor(cmp.Or[any](scheme["run_in"], "."), filepath.Dir(path))
		}
	}
	tree["name"], tree["nmc"], tree["seed"] = c.Name, c.NMC, c.Seed
	for _, scenario := range c.Scenarios {
		if o.NMC != 0 {
			delete(scenario, "nmc")
		}
		for _, key := range study.PathKeys() {
			if value, ok := scenario[key]; ok {
				scenario[key] = anchorKey(key, value, filepath.Dir(path))
			}
		}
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
	var text strings.Builder
	encoder := toml.NewEncoder(&text)
	encoder.Indent = ""
	if err := encoder.Encode(tree); err != nil {
		return nil, err
	}
	plan.Config = text.String()
	return plan, nil
}

func checkNMC(nmc int) error {
	if nmc < 1 || nmc > maxNMC {
		return fmt.Errorf("nmc = %d: it must be from 1 to %d", nmc, maxNMC)
	}
	return nil
}

// anchorKey is anchor for the value of a scenario's key. A list of files may be one text with commas.
func anchorKey(key string, value any, dir string) any {
	if text, isText := value.(string); isText && slices.Contains([]string{"layers", "seed_files", "test_files"}, key) {
		var list []any
		for path := range strings.SplitSeq(text, ",") {
			list = append(list, strings.TrimSpace(path))
		}
		value = list
	}
	return anchor(value, dir)
}

// anchor makes a path, or each of a sweep of paths, absolute.
func anchor(value any, dir string) any {
	switch v := value.(type) {
	case []any:
		v = slices.Clone(v)
		for i := range v {
			v[i] = anchor(v[i], dir)
		}
		return v
	case string:
		return study.Anchor(v, dir)
	}
	return value
}

// unknownName refuses a reference to a scenario or scheme that does not exist.
func unknownName(key, name string, known []string) error {
	if slices.Contains(known, name) {
		return nil
	}
	return fmt.Errorf("%s = %q: the config has none of that name; %s", key, name, suggest.Hint(name, known))
}
