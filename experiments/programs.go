package experiments

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/schemes"
)

// startsProgram reports whether the table is a scheme that is a command, or a scenario with a generator.
func (s section) startsProgram() bool {
	if s.kind == "scenario" {
		return s.table["generator"] != nil
	}
	return s.text("name") == command.Name
}

// programKeys returns the keys of the table that are its program's own.
func (s section) programKeys() []string {
	if !s.startsProgram() {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.table)), s.takes)
}

// decodeProgramKeys fills keys from the entries of t that it has. The command line is under the key line.
func decodeProgramKeys(t settings.Table, line string, keys any) error {
	if _, isText := t[line].(string); isText {
		return fmt.Errorf(`%s: there is no shell, so give a list, as in %[1]s = ["python3", "mine.py"]`, line)
	}
	t, _ = divide(t, settings.Keys(keys))
	return settings.Decode(t, keys)
}

// newProgram returns the program of a [[scheme]] that is a command.
func newProgram(t settings.Table, log io.Writer) (*command.Program, error) {
	var keys command.Keys
	if err := decodeProgramKeys(t, "run", &keys); err != nil {
		return nil, err
	}
	return command.New("run", keys, programLog(log, section{table: t}.name()))
}

// programLog returns a log that puts a program's output under a name.
func programLog(log io.Writer, name string) message.Log {
	return func(m message.Message) {
		logging.Lock()
		defer logging.Unlock()
		m.Format, m.Args = "%s", []any{tabular.Plain(m.Text())}
		message.Tell(log, m.About(name))
	}
}

// logging keeps the lines of several programs apart.
var logging sync.Mutex

// commandAt returns the scheme at a point of a sweep, and the rest of that point's table.
func commandAt(program *command.Program, further []string, point settings.Table) (schemes.Scheme, settings.Table) {
	own, rest := divide(point, further)
	_, rest = divide(rest, settings.Keys(new(command.Keys)))
	return command.Scheme{Program: program, Settings: own}, rest
}

// divide returns the entries of t that have one of the keys, and the others.
func divide(t settings.Table, keys []string) (chosen, rest settings.Table) {
	chosen, rest = settings.Table{}, settings.Table{}
	for key, value := range t {
		if slices.Contains(keys, key) {
			chosen[key] = value
		} else {
			rest[key] = value
		}
	}
	return chosen, rest
}

// identify makes the settings of a row depend on what a program's files hold, and not
// on where they lie or on how long it is given. The command line is under the key line.
func identify(row map[string]string, prefix, line string, program *command.Program) {
	delete(row, prefix+"run_in")
	delete(row, prefix+"timeout")
	row[prefix+line] = program.String()
	for name, digest := range program.Digests {
		if line != "run" { // a scheme may have a file of the same name in another folder
			name = "the " + line + "'s " + name
		}
		row["the content of "+name] = digest
	}
}

// CheckCommands fails if the plan would start a program and AllowCommands is not set.
func (p *Plan) CheckCommands() error {
	for _, g := range p.groups {
		if err := p.checkCommands(g, g.jobs...); err != nil {
			return err
		}
	}
	return nil
}

// checkCommands does so for a group's generator and some of its jobs.
func (p *Plan) checkCommands(g *group, jobs ...job) error {
	refuse := func(kind, name string, program *command.Program) error {
		return fmt.Errorf("the %s %q would start the program %s; if you trust it, give `allow_commands`", kind, name, program)
	}
	if p.AllowCommands {
		return nil
	} else if g.generator != nil {
		return refuse("scenario", g.scenario, g.generator.Program)
	}
	for _, j := range jobs {
		if j.program != nil {
			return refuse("scheme", j.row.Scheme, j.program)
		}
	}
	return nil
}

// programs returns those that some jobs of the group may start. It may list one twice.
func (g *group) programs(jobs ...job) (all []*command.Program) {
	if g.generator != nil {
		all = append(all, g.generator.Program)
	}
	for _, j := range jobs {
		if j.program != nil {
			all = append(all, j.program)
		}
	}
	return all
}

// programs returns those that the plan may start.
func (p *Plan) programs() (all []*command.Program) {
	for _, g := range p.groups {
		for _, program := range g.programs(g.jobs...) {
			if !slices.Contains(all, program) {
				all = append(all, program)
			}
		}
	}
	return all
}
