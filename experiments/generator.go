package experiments

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"sync"

	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// generatorKeys say how to start the program that writes a scenario's graphs.
type generatorKeys struct {
	Run     []string `toml:"generator"`
	RunIn   string   `toml:"run_in"`
	Timeout float64  `toml:"timeout"`
}

// generatedKeys are those keys of a real graph that apply to a generated one too.
type generatedKeys struct {
	Target       string   `toml:"target"`
	Classes      []string `toml:"classes"`
	SeedFraction *float64 `toml:"seed_fraction"`
	Directed     bool     `toml:"directed"`
}

// generator is the program of a scenario at one point of its sweep.
type generator struct {
	*generatorProgram
	keys     generatedKeys
	settings map[string]any // the program's own
}

// generatorProgram is what the points of one scenario share.
type generatorProgram struct {
	*command.Program
	scenario string
	log      io.Writer
	said     sync.Map // the kinds of note that log has had
}

// newGeneratorProgram returns the program of a scenario whose paths are absolute, or nil if it has none.
func newGeneratorProgram(s section, log io.Writer) (*generatorProgram, error) {
	if !s.startsProgram() {
		return nil, nil
	}
	var keys generatorKeys
	if err := decodeProgramKeys(s.table, "generator", &keys); err != nil {
		return nil, err
	}
	for _, key := range s.programKeys() {
		if meant, ok := suggest.Misspelling(key, s.keys()); ok {
			message.Tell(log, message.Setting.Warnf("scenario %q: the key %s goes to the generator, and has no other effect; did you mean %s?", s.name(), key, meant))
		}
	}
	program, err := command.New("generator", command.Keys(keys), programLog(log, s.name()))
	return &generatorProgram{Program: program, scenario: s.name(), log: log}, err
}

// useGenerator sets g up to ask a program for the graph of each replicate.
func (g *group) useGenerator(program *generatorProgram, keys generatedKeys, own settings.Table) error {
	g.generator = &generator{program, keys, own}
	g.task.Parameters = cmp.Or(g.task.Parameters, estimatedParameters)
	identify(g.settings, "scenario.", "generator", program.Program)
	if !g.drawsGeneratedSeeds() && g.noise.SeedChoice != "" {
		return errFixedSeeds
	}
	if _, err := json.Marshal(own); err != nil {
		return fmt.Errorf("a setting cannot go into problem.json: %w", err)
	}
	return nil
}

// drawsGeneratedSeeds reports whether the config counts the seeds. Otherwise the generator writes them.
func (g *group) drawsGeneratedSeeds() bool {
	return g.generator.keys.SeedFraction != nil || g.task.Seeds != nil || g.task.SeedsTotal != nil
}

// generate has the program write a replicate, and returns the group of which that is the real graph.
func (g *group) generate(ctx context.Context, replicate int) (observed *group, err error) {
	seed := stream.New(g.seed, g.scenario, strconv.Itoa(replicate), "generator").Int32()
	var notes []message.Message
	err = g.generator.Generate(ctx, seed, replicate, g.generator.settings, func(files command.Generated) (err error) {
		notes = nil
		observed, err = g.readGenerated(ctx, files, message.Log(func(m message.Message) {
			m.Place.File = files.Shorten(m.Place.File)
			notes = append(notes, m)
		}))
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("generator: %w", err)
	}
	g.generator.sayOnce(notes)
	observed.firstSplit = replicate
	return observed, nil
}

// readGenerated returns a copy of g that has the files as its real graph.
func (g *group) readGenerated(ctx context.Context, files command.Generated, log io.Writer) (*group, error) {
	keys := g.generator.keys
	source := sourceKeys{Target: keys.Target, Classes: keys.Classes, SeedFraction: keys.SeedFraction}
	source.Path = files.Graph
	source.Labels = files.Labels
	source.Attributes = files.Attributes
	source.Directed = keys.Directed
	if source.sought() == "" {
		source.Classes = numberedClasses(max(1, len(g.task.Seeds)))
	}
	switch draws := g.drawsGeneratedSeeds(); {
	case draws && files.Seeds != "":
		return nil, errors.New("the program wrote seeds, and the config draws them too; remove `seeds`, `seeds_total` and `seed_fraction`, or write no seeds")
	case !draws && files.Seeds == "":
		return nil, errors.New("the program wrote no seeds.csv; write one, or give `seeds`, `seeds_total` or `seed_fraction`")
	case !draws:
		source.SeedFiles = []string{files.Seeds}
	}
	observed := *g
	observed.generator = nil
	observed.settings = maps.Clone(g.settings)
	if err := observed.observe(ctx, source, &study.Loader{Log: log}); err != nil {
		return nil, err
	}
	return &observed, observed.checkNoise(log)
}

// sayOnce logs each note on reading a replicate, unless an earlier one said the same of other things.
func (p *generatorProgram) sayOnce(notes []message.Message) {
	logging.Lock()
	defer logging.Unlock()
	for _, note := range notes {
		if _, said := p.said.LoadOrStore(note.Format, true); !said {
			note.Format, note.Args = note.Format+" (in a replicate of %s)", append(slices.Clip(note.Args), p.scenario)
			message.Tell(p.log, note)
		}
	}
}
