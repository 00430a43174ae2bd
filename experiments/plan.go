package experiments

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"github.com/vertexnom/vertexnom/internal/host/version"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// Plan is a checked config: the rows of its table and how to compute them.
type Plan struct {
	Manifest
	// AllowCommands lets Run, Replay and Draw start the programs that the config names.
	AllowCommands  bool `json:"-"`
	groups         []*group
	base           string // the config that it extends, if any
	relativeConfig string // Config with its paths as they were given
}

// stored returns the manifest that a folder of the plan's results has.
func (p *Plan) stored() Manifest {
	m := p.Manifest
	m.Config = p.relativeConfig
	return m
}

func newPlan(ctx context.Context, c *config, changes []change, log io.Writer) (*Plan, error) {
	p := &Plan{Manifest: Manifest{
		FormatVersion: FormatVersion, ResultsVersion: ResultsVersion, Product: version.String(),
		Name: c.Name, Title: c.Title, Note: c.Note, Seed: uint64(c.Seed), Figures: c.Figures, Layouts: c.Layouts, Metrics: c.Metrics,
	}}
	scenarios, err := namesOf("scenario", c.Scenarios)
	if err != nil {
		return nil, err
	}
	labels, err := namesOf("scheme", c.Schemes)
	if err != nil {
		return nil, err
	}
	variants := make([][]variant, len(labels))
	for i, t := range c.Schemes {
		if variants[i], err = newVariants(section{"scheme", t}.anchored(c.home), scenarios, labels, log); err != nil {
			return nil, fmt.Errorf("%s: %w", place("scheme", i, labels), err)
		}
	}
	graphs := &study.Loader{Log: log}
	var points []Setting
	for i, t := range c.Scenarios {
		groups, err := newGroups(ctx, section{"scenario", t}, *c, graphs)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", place("scenario", i, scenarios), err)
		}
		for _, g := range groups {
			if len(p.groups) > 0 && (g.pairing == nil) != (p.groups[0].pairing == nil) {
				return nil, fmt.Errorf("%s: only some scenarios have `known_pairs`; put those that match two graphs in a config of their own", place("scenario", i, scenarios))
			}
			points = append(points, g.point...)
			if err := p.add(g, slices.Concat(variants...)); err != nil {
				return nil, err
			}
		}
	}
	if len(p.Rows) == 0 {
		return nil, fmt.Errorf("scenarios and max_vertices leave no scheme to run; widen them")
	}
	return p, annotator{p, scenarios, labels, changes, points}.annotate(c)
}

// namesOf returns the names of the scenarios, or the labels of the schemes.
func namesOf(kind string, tables []settings.Table) (names []string, err error) {
	for _, t := range tables {
		name := section{kind, t}.name()
		if name != "" && slices.Contains(names, name) {
			key := map[string]string{"scenario": "name", "scheme": "label"}[kind]
			return nil, fmt.Errorf("two of [[%s]] are called %q; give each a %s of its own", kind, name, key)
		}
		names = append(names, name)
	}
	return names, nil
}

// place names a table of the config for an error.
func place(kind string, i int, names []string) string {
	if names[i] == "" {
		return fmt.Sprintf("%s %d", kind, i+1)
	}
	return fmt.Sprintf("%s %q", kind, names[i])
}

// add appends the rows of a group, and gives the group a job for each ID.
func (p *Plan) add(g *group, variants []variant) error {
	seen := map[string]bool{}
	for _, v := range variants {
		jobs, err := v.jobs(g, variants)
		if err != nil {
			return fmt.Errorf("scheme %q on scenario %q: %w", v.keys.Label, g.scenario, err)
		}
		for _, j := range jobs {
			p.Rows = append(p.Rows, j.row)
			if !seen[j.row.ID] {
				seen[j.row.ID] = true
				g.jobs = append(g.jobs, j)
			}
		}
		if len(p.Rows) > settings.MaxPoints {
			return fmt.Errorf("the sweeps make more than %d rows; use fewer values", settings.MaxPoints)
		}
	}
	// A job that is given the time of another runs after it.
	slices.SortStableFunc(g.jobs, func(a, b job) int { return cmp.Compare(len(a.row.EqualTime), len(b.row.EqualTime)) })
	if len(g.jobs) > 0 {
		p.groups = append(p.groups, g)
	}
	return nil
}

// Size returns the number of replicates, each a draw of graph and seeds, and
// the number of records in a shard of the plan.
func (p *Plan) Size(shard Shard) (replicates, records int) {
	for _, g := range p.groups {
		n := shard.count(g.nmc)
		replicates += n
		records += n * len(g.jobs)
	}
	return replicates, records
}

// Draw returns a replicate as the given row of the plan sees it.
func (p *Plan) Draw(ctx context.Context, row Row, replicate int) (*Instance, error) {
	g, _, err := p.find(row)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(g.needSingleGraph(), p.checkCommands(g), g.checkMemory()); err != nil {
		return nil, err
	}
	for _, program := range g.programs() {
		defer program.Close()
	}
	return g.draw(ctx, replicate, 0)
}

func (p *Plan) find(row Row) (*group, job, error) {
	for _, g := range p.groups {
		for _, j := range g.jobs {
			if j.row.ID == row.ID {
				return g, j, nil
			}
		}
	}
	return nil, job{}, fmt.Errorf("the config no longer gives the row %s; its graph, labels or script has changed or is not found; if they have moved, run this in the folder of the config", row)
}

// sweep is where a scenario or a scheme stands in its sweep.
type sweep struct {
	point []Setting
	// values has, for each swept key, all its values as text.
	values map[string]string
}

func newSweep(whole, at settings.Table, swept []string, ofScenario bool) sweep {
	s := sweep{values: map[string]string{}}
	for _, key := range swept {
		s.point = append(s.point, Setting{Key: key, Value: settings.Format(at[key]), OfScenario: ofScenario})
		s.values[key] = settings.Format(whole[key])
	}
	return s
}

// joinSweeps returns the point of a row that lies in several sweeps. A key that
// two of them sweep alike moves in step, so there is no row where they disagree.
func joinSweeps(sweeps ...sweep) (point []Setting, ok bool, err error) {
	values := map[string]string{}
	for _, s := range sweeps {
		for _, setting := range s.point {
			i := slices.IndexFunc(point, func(earlier Setting) bool { return earlier.Key == setting.Key })
			switch {
			case i < 0:
				point = append(point, setting)
				values[setting.Key] = s.values[setting.Key]
			case values[setting.Key] != s.values[setting.Key]:
				return nil, false, fmt.Errorf("%s: it is swept over different values in two places that apply to one row; sweep it in one", setting.Key)
			case point[i].Value != setting.Value:
				return nil, false, nil
			}
		}
	}
	return point, true, nil
}

// describe returns the entries of t as text, but for the keys to omit.
func describe(t settings.Table, prefix string, omit ...string) map[string]string {
	text := map[string]string{}
	for key, value := range t {
		if !slices.Contains(omit, key) {
			text[prefix+key] = settings.Format(value)
		}
	}
	return text
}

// digest returns the ID of some settings. Stored records are found by it, so it
// must not change. It covers keys as written, so a new key leaves it alone.
func digest(settings map[string]string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%+q", settings)) // printed in order of key
	return fmt.Sprintf("%x", sum[:8])
}
