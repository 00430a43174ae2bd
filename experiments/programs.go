package experiments

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/schemes"
)

// newProgram returns the program of a [[scheme]] that is a command, and the keys of the
// table that are the program's own.
func newProgram(t settings.Table, log io.Writer) (program *command.Program, further []string, err error) {
	if _, isText := t["run"].(string); isText {
		return nil, nil, errors.New(`run: there is no shell, so give a list, as in run = ["python3", "mine.py"]`)
	}
	var keys command.Keys
	own, ours := settings.Table{}, settings.Keys(new(schemeKeys), new(knowledgeKeys))
	for _, key := range slices.Sorted(maps.Keys(t)) {
		if slices.Contains(settings.Keys(&keys), key) {
			own[key] = t[key]
		} else if !slices.Contains(ours, key) {
			further = append(further, key)
		}
	}
	if err := settings.Decode(own, &keys); err != nil {
		return nil, nil, err
	}
	label := section{table: t}.name()
	program, err = command.New(keys, func(line string) {
		logging.Lock()
		defer logging.Unlock()
		fmt.Fprintf(log, "%s: %s\n", label, tabular.Plain(line))
	})
	return program, further, err
}

// logging keeps the lines of several programs apart.
var logging sync.Mutex

// commandAt returns the scheme at a point of a sweep, and the rest of that point's table.
func commandAt(program *command.Program, further []string, point settings.Table) (schemes.Scheme, settings.Table) {
	scheme, rest := command.Scheme{Program: program, Settings: map[string]any{}}, maps.Clone(point)
	for _, key := range further {
		scheme.Settings[key] = point[key]
	}
	for _, key := range append(settings.Keys(new(command.Keys)), further...) {
		delete(rest, key)
	}
	return scheme, rest
}

// identify makes the settings of a row depend on what a program's files hold, and not
// on where they lie or on how long it is given.
func identify(row map[string]string, program *command.Program) {
	delete(row, "scheme.run_in")
	delete(row, "scheme.timeout")
	row["scheme.run"] = program.String()
	for name, digest := range program.Digests {
		row["the content of "+name] = digest
	}
}

// CheckCommands fails if the plan would start a program and AllowCommands is not set.
func (p *Plan) CheckCommands() error {
	for _, g := range p.groups {
		for _, j := range g.jobs {
			if err := p.checkCommand(j); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Plan) checkCommand(j job) error {
	if j.program != nil && !p.AllowCommands {
		return fmt.Errorf("the scheme %q would start the program %s; if you trust it, give `allow_commands`", j.row.Scheme, j.program)
	}
	return nil
}

// programs returns those that the plan may start.
func (p *Plan) programs() (all []*command.Program) {
	for _, g := range p.groups {
		for _, j := range g.jobs {
			if j.program != nil && !slices.Contains(all, j.program) {
				all = append(all, j.program)
			}
		}
	}
	return all
}
