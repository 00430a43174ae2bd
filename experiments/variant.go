package experiments

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/internal/infer/match"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/schemes"
)

// schemeKeys are the keys that every [[scheme]] has and that cannot be swept.
type schemeKeys struct {
	Name    string `toml:"name"`
	Label   string `toml:"label"`
	Display string `toml:"display"`
	Style   int    `toml:"style"`
	// Along has one key with a list of values, with which the scheme's lists are paired element by element.
	Along          settings.Table `toml:"along"`
	Scenarios      []string       `toml:"scenarios"`
	MaxVertices    int            `toml:"max_vertices"`
	EqualTime      string         `toml:"equal_time"`
	EqualPrecision string         `toml:"equal_precision"`
}

// knowledgeKeys override what the scenario tells its schemes.
type knowledgeKeys struct {
	Parameters string `toml:"parameters"`
}

// variant is a scheme at one point of its sweep.
type variant struct {
	keys      schemeKeys
	knowledge knowledgeKeys
	scheme    schemes.Scheme
	program   *command.Program // that the scheme starts, if any
	sweep
	settings map[string]string
}

// newVariants returns a variant for each point of a scheme's sweep.
func newVariants(t settings.Table, scenarios, labels []string, log io.Writer) ([]variant, error) {
	var (
		name    = section{table: t}.text("name")
		zero    schemes.Scheme
		program *command.Program
		further []string
		err     error
	)
	if name == command.Name {
		further = section{"scheme", t}.programKeys()
		program, err = newProgram(t, log)
	} else if zero, err = newScheme(name); err != nil {
		err = fmt.Errorf("name: unknown scheme %q: %s", name, suggest.Hint(name, slices.Concat(schemes.Names(), []string{command.Name}, match.Names())))
	}
	if err != nil {
		return nil, err
	}
	points, swept, err := settings.Expand(t, further, zero, new(knowledgeKeys))
	if t["along"] != nil {
		t, points, swept, err = along(t)
	}
	if err != nil {
		return nil, err
	}
	variants := make([]variant, len(points))
	for i, point := range points {
		v, rest := &variants[i], point
		v.settings = describe(point, "scheme.", "label", "display", "style", "along", "scenarios", "max_vertices")
		if program == nil {
			v.scheme, _ = newScheme(name) // the name is known by now
		} else {
			v.program = program
			v.scheme, rest = commandAt(program, further, point)
			identify(v.settings, "scheme.", "run", program)
		}
		if t["along"] != nil {
			rest = maps.Clone(rest)
			delete(rest, swept[0])
		}
		if err := settings.Decode(rest, &v.keys, &v.knowledge, v.scheme); err != nil {
			return nil, err
		}
		v.keys.Label = cmp.Or(v.keys.Label, name)
		v.sweep = newSweep(t, point, swept, false)
		if err := v.check(scenarios, labels); err != nil {
			return nil, err
		}
	}
	return variants, nil
}

func (v variant) check(scenarios, labels []string) error {
	for _, name := range v.keys.Scenarios {
		if err := unknownName("scenarios", name, scenarios); err != nil {
			return err
		}
	}
	if v.keys.MaxVertices < 0 {
		return fmt.Errorf("max_vertices = %d: it must not be negative", v.keys.MaxVertices)
	}
	if v.keys.Style < 0 {
		return fmt.Errorf("style = %d: it must not be negative", v.keys.Style)
	}
	if err := checkParameters(v.knowledge.Parameters); err != nil || v.reference() == "" {
		return err
	}
	if v.keys.EqualTime != "" && v.keys.EqualPrecision != "" {
		return errors.New("equal_time and equal_precision: give only one of them")
	}
	key := "equal_time"
	err := error(nil)
	budgeter, canTime := v.scheme.(schemes.Budgeter)
	tracer, canTrace := v.scheme.(schemes.Tracer)
	switch {
	case v.keys.EqualTime != "" && canTime:
		_, err = budgeter.WithBudget(1)
	case v.keys.EqualTime != "":
		err = onlyFor[schemes.Budgeter]()
	case canTrace:
		key = "equal_precision"
		err = tracer.CheckTrace()
	default:
		key = "equal_precision"
		err = onlyFor[schemes.Tracer]()
	}
	if err != nil {
		return fmt.Errorf("%s: %w", key, err)
	}
	return unknownName(key, v.reference(), labels)
}

// onlyFor names the schemes that have an ability.
func onlyFor[Ability any]() error {
	names := slices.DeleteFunc(schemes.Names(), func(name string) bool {
		scheme, _ := schemes.New(name)
		_, able := scheme.(Ability)
		return !able
	})
	return fmt.Errorf("only %s takes it", strings.Join(names, " or "))
}

// reference returns the label of the scheme that v is matched to, if any.
func (v variant) reference() string { return cmp.Or(v.keys.EqualTime, v.keys.EqualPrecision) }

func (v variant) runsOn(g *group) bool {
	return (v.keys.Scenarios == nil || slices.Contains(v.keys.Scenarios, g.scenario)) &&
		(v.keys.MaxVertices == 0 || g.order() <= v.keys.MaxVertices)
}

// jobs returns the job of v on g. A variant that is matched to another scheme
// has one for each variant of that scheme.
func (v variant) jobs(g *group, all []variant) ([]job, error) {
	if !v.runsOn(g) {
		return nil, nil
	}
	if v.reference() == "" {
		return v.jobAt(g, sweep{}, Row{})
	}
	var jobs []job
	for _, other := range all {
		if other.keys.Label != v.reference() || !other.runsOn(g) {
			continue
		}
		if other.reference() != "" {
			return nil, fmt.Errorf("equal_time or equal_precision names %q, which has one of them itself; name a plain scheme", other.keys.Label)
		}
		references, err := other.jobAt(g, sweep{}, Row{})
		if err != nil {
			return nil, err
		}
		for _, reference := range references {
			more, err := v.jobAt(g, other.sweep, reference.row)
			if err != nil {
				return nil, err
			}
			jobs = append(jobs, more...)
		}
	}
	return jobs, nil
}

// jobAt returns the job of v on g, or none if their sweeps are not in step.
func (v variant) jobAt(g *group, inherited sweep, reference Row) ([]job, error) {
	point, inStep, err := joinSweeps(g.sweep, inherited, v.sweep)
	if !inStep {
		return nil, err
	}
	j := job{scheme: v.scheme, program: v.program, maxVertices: v.keys.MaxVertices, parameters: cmp.Or(v.knowledge.Parameters, g.task.Parameters), row: Row{
		Group: g.id, Scenario: g.scenario, Scheme: v.keys.Label, Method: v.keys.Name, Display: v.keys.Display, Style: v.keys.Style,
		Point: point, NMC: g.nmc, Vertices: g.listable(), Targets: g.targets(), Metric: g.metric, Settings: maps.Clone(g.settings),
	}}
	if unlabelled := g.order() - sum(g.model.Sizes); unlabelled > 0 && j.parameters == trueParameters {
		return nil, fmt.Errorf(`parameters = "true": the true sizes are unknown, as %d vertices have no label; use "estimated"`, unlabelled)
	}
	if g.sets != nil && j.parameters == trueParameters {
		return nil, errors.New("`parameters = \"true\"`: with `leave_one_out`, each set has other sizes; use \"estimated\"")
	}
	row := &j.row
	row.TrueParameters = j.parameters == trueParameters && !row.IsMatching() && !schemes.TraitsOf(v.scheme).IgnoresModel
	maps.Copy(row.Settings, v.settings)
	j.retry = row.StartsProgram() || reference.IsCommand()
	switch {
	case v.keys.EqualTime != "":
		row.EqualTime, row.Settings["scheme.equal_time"] = reference.ID, reference.ID
	case v.keys.EqualPrecision != "":
		// One chain serves whichever MAP it is compared with.
		row.EqualPrecision, row.Settings["scheme.equal_precision"] = reference.ID, "checkpoints"
		if _, fixed := row.Settings["scheme.burn_in"]; !fixed {
			// Stored chains under the shorter text discarded half of their whole length.
			row.Settings["scheme.equal_precision"] = "checkpoints that each discard their first half"
		}
	}
	budgeter, ok := v.scheme.(schemes.Budgeter)
	row.ClockTied = v.reference() != "" || ok && budgeter.Budget() > 0
	if g.assigns {
		if err := j.checkAccuracy(g); err != nil {
			return nil, err
		}
		row.Settings["accuracy"] = "measured"
	}
	row.ID = digest(row.Settings)
	if g.pairing != nil && match.Methods[row.Method] == nil {
		return nil, errors.New("this scheme ranks a single graph; choose from match, faq and bisected-faq")
	} else if g.pairing != nil {
		return []job{j}, nil
	}
	if err := v.scheme.Check(g.shape(j.parameters)); err != nil || g.task.Rounds == nil {
		return []job{j}, err
	}
	row.Rounds, row.RoundSize = *g.task.Rounds, *g.task.RoundSize
	return []job{j}, j.checkInRounds(g)
}
