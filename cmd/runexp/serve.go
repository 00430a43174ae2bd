package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/vertexnom/vertexnom/internal/nominations"
	"github.com/vertexnom/vertexnom/internal/serve"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "serve",
		Short: "Answer requests from another program, such as Python or R",
		Long: `Answer requests from another program, and keep a graph in memory between them. The
packages for Python and R start this command themselves.

Each request is a line of JSON on standard input, and each answer is a line of JSON on
standard output. No network port is opened. docs/protocol.md describes the messages.`,
		Example: `  echo '{"command": "nominate", "options": {"graph": "edges.csv", "seeds": "seeds.txt"}}' | runexp serve`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			surviveClosedPipes() // so that the folder is removed after a client has died
			requests := cmd.InOrStdin()
			// A config that reads standard input must not wait for the requests.
			empty, err := os.Open(os.DevNull)
			if err != nil {
				return err
			}
			os.Stdin = empty
			folder, err := os.MkdirTemp("", "vertexnom-")
			if err != nil {
				return err
			}
			s := &server{folder: study.Anchor(folder, "")}
			err = serve.Serve(cmd.Context(), requests, cmd.OutOrStdout(), s.folder, s.handle)
			return errors.Join(err, os.RemoveAll(s.folder))
		},
	}
}

// server carries out requests by the code of the commands, with options in place of flags.
type server struct {
	folder string
	graph  *openGraph // nil until one is opened
}

// openGraph is what the command open keeps.
type openGraph struct {
	input   *study.Input
	options map[string]any
	read    string // the notes on reading it
	memory  nominations.Memory
}

func (s *server) handle(ctx context.Context, r serve.Request, log *serve.Log) (any, error) {
	if r.Directory != "" {
		if err := os.Chdir(r.Directory); err != nil {
			return nil, err
		}
	}
	c := &call{options: map[string]any{}, folder: s.folder, log: log}
	maps.Copy(c.options, r.Options)
	maps.DeleteFunc(c.options, func(_ string, value any) bool { return value == nil })
	commands := map[string]func(context.Context, *call) (any, error){"open": s.open, "nominate": s.nominate, "evaluate": s.evaluate, "run": s.run}
	if commands[r.Command] == nil {
		return nil, fmt.Errorf("unknown command %q; %s", r.Command, suggest.Hint(r.Command, slices.Sorted(maps.Keys(commands))))
	}
	result, err := commands[r.Command](ctx, c)
	if err != nil {
		return nil, errors.New(c.respell(err.Error()))
	}
	return result, nil
}

func (s *server) open(ctx context.Context, c *call) (any, error) {
	f := new(nominateFlags)
	if err := c.bind(ctx, f.command()); err != nil {
		return nil, err
	} else if f.query.Seeds != "" {
		return nil, errors.New("`seeds` belongs to a list and not to the graph; give it to nominate")
	}
	var read strings.Builder
	f.query.Candidates = "" // each list reads them
	input, err := f.query.Open(io.MultiWriter(c, &read))
	if err != nil {
		return nil, err
	}
	s.graph = &openGraph{input: input, options: c.options, read: read.String()}
	return map[string]int{"vertices": input.Network.Graph.Order(), "edges": input.Network.Graph.Size()}, nil
}

// nominate ranks on the open graph, unless the request has its own.
func (s *server) nominate(ctx context.Context, c *call) (any, error) {
	f, table := new(nominateFlags), new(nominations.Table)
	ends := nominateEnds{open: study.Query.Open, respell: c.respell}
	ends.printer = func(columns nominations.Columns, _ io.Writer) nominations.Writer {
		table.Wanted = columns
		return table
	}
	if g := s.graph; g != nil && c.options["graph"] == nil {
		for _, key := range slices.Sorted(maps.Keys(c.options)) {
			if study.DescribesNetwork(key) {
				return nil, fmt.Errorf("`%s` says how to read the graph, which has been read; give it together with the graph", key)
			}
		}
		own := c.options
		c.options = maps.Clone(g.options)
		maps.Copy(c.options, own)
		ends.open = func(q study.Query, log io.Writer) (*study.Input, error) { return q.Reopen(g.input, log) }
		ends.memory, ends.read = &g.memory, g.read
	}
	if err := c.bind(ctx, f.command()); err != nil {
		return nil, err
	} else if err := c.validate(); err != nil {
		return nil, err
	}
	return table, f.nominate(c.cmd, ends)
}

func (s *server) evaluate(ctx context.Context, c *call) (any, error) {
	return s.experiment(ctx, c, evaluateCommand())
}

func (s *server) run(ctx context.Context, c *call) (any, error) {
	config, ok := c.options["config"].(string)
	if !ok {
		return nil, errors.New("give `config`, the name of a built-in experiment or the path of a TOML file")
	}
	delete(c.options, "config")
	return s.experiment(ctx, c, runCommand(), config)
}

// experiment runs a command that writes a report, and returns its summary and what it printed.
func (s *server) experiment(ctx context.Context, c *call, cmd *cobra.Command, args ...string) (any, error) {
	if out := c.options["out"]; out == nil || out == "" {
		c.results = filepath.Join(s.folder, "results")
		c.options["out"] = c.results
		defer os.RemoveAll(c.results) //nolint:errcheck // tried again with the whole folder
	}
	if err := c.bind(ctx, cmd); err != nil {
		return nil, err
	} else if err := c.validate(); err != nil {
		return nil, err
	}
	var printed strings.Builder
	cmd.SetOut(&printed)
	if err := cmd.RunE(cmd, args); err != nil {
		return nil, err
	}
	result := map[string]string{"printed": printed.String()}
	if flags := cmd.Flags(); flags.Changed("dry-run") || flags.Changed("print-config") {
		return result, nil
	}
	summary, err := os.ReadFile(filepath.Join(cmd.Flag("out").Value.String(), "summary.csv"))
	result["summary"] = string(summary)
	return result, err
}
