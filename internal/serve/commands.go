package serve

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

	"github.com/vertexnom/vertexnom/internal/job"
	"github.com/vertexnom/vertexnom/internal/nominations"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/message"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/report"
)

// server is what lasts from one request to the next.
type server struct {
	folder    string // for the client's files
	directory string // from which relative paths start, or "" for the working folder

	graph    *job.Network   // nil until one is opened
	defaults map[string]any // the options that it was opened with
}

// call is one request.
type call struct {
	*server
	options map[string]any
	known   []string // the options of its command
	log     log
}

func (c *call) client() job.Client {
	return job.Client{Log: c.log.tell, Progress: c.log.follow, Respell: c.respell, Dir: c.directory}
}

func (c *call) handle(ctx context.Context, r request) (any, error) {
	if r.Directory != "" {
		directory := study.Anchor(r.Directory, c.directory)
		if _, err := os.Stat(directory); err != nil {
			return nil, err
		}
		c.directory = filepath.Clean(directory)
	}
	c.options = map[string]any{}
	maps.Copy(c.options, r.Options)
	maps.DeleteFunc(c.options, func(_ string, value any) bool { return value == nil })
	commands := map[string]func(context.Context) (any, error){"open": c.open, "nominate": c.nominate, "match": c.match, "evaluate": c.evaluate, "run": c.run}
	if commands[r.Command] == nil {
		return nil, fmt.Errorf("unknown command %q; %s", r.Command, suggest.Hint(r.Command, slices.Sorted(maps.Keys(commands))))
	}
	return commands[r.Command](ctx)
}

func (c *call) open(context.Context) (any, error) {
	var j job.Nominate
	if err := c.bind(&j); err != nil {
		return nil, err
	}
	graph, err := j.Open(c.client())
	if err != nil {
		return nil, err
	}
	c.graph, c.defaults = graph, c.options
	return map[string]int{"vertices": graph.Network.Graph.Order(), "edges": graph.Network.Graph.Size()}, nil
}

// nominate ranks on the open graph, unless the request has its own.
func (c *call) nominate(ctx context.Context) (any, error) {
	var graph *job.Network
	if c.graph != nil && c.options["graph"] == nil {
		for _, key := range slices.Sorted(maps.Keys(c.options)) {
			if study.DescribesNetwork(key) {
				return nil, fmt.Errorf("`%s` says how to read the graph, which has been read; give it together with the graph", key)
			}
		}
		own := c.options
		graph = c.graph
		c.options = maps.Clone(c.defaults)
		maps.Copy(c.options, own)
	}
	var j job.Nominate
	if err := c.bind(&j); err != nil {
		return nil, err
	}
	table := new(nominations.Table)
	return table, j.Do(ctx, c.client(), graph, func(columns nominations.Columns) nominations.Writer {
		table.Wanted = columns
		return table
	})
}

func (c *call) match(ctx context.Context) (any, error) {
	var j job.Match
	if err := c.bind(&j); err != nil {
		return nil, err
	}
	rows, err := j.Do(ctx, c.client())
	return map[string]any{"columns": rows.Columns()}, err
}

func (c *call) evaluate(ctx context.Context) (any, error) {
	var j job.Evaluate
	return c.experiment(&j, &j.Execution, func(client job.Client, w io.Writer) (*report.Report, error) { return j.Do(ctx, client, w) })
}

func (c *call) run(ctx context.Context) (any, error) {
	config, ok := c.options["config"].(string)
	if !ok {
		return nil, errors.New("give `config`, the name of a built-in experiment or the path of a TOML file")
	}
	delete(c.options, "config")
	var j job.Run
	return c.experiment(&j, &j.Execution, func(client job.Client, w io.Writer) (*report.Report, error) { return j.Do(ctx, client, w, config) })
}

// experiment does a job that writes a report, and returns its summary and what it printed.
func (c *call) experiment(j any, e *job.Execution, do func(job.Client, io.Writer) (*report.Report, error)) (any, error) {
	if err := c.bind(j); err != nil {
		return nil, err
	}
	client := c.client()
	if e.Out == "" { // the report is not kept, so nothing is said of its files
		e.Out = filepath.Join(c.folder, "results")
		defer os.RemoveAll(e.Out) //nolint:errcheck // tried again with the whole folder
		client.Log = func(m message.Message) {
			if m.Kind != message.Output {
				c.log.tell(m)
			}
		}
	}
	var printed, summary strings.Builder
	r, err := do(client, &printed)
	if err != nil {
		return nil, err
	} else if r == nil {
		return map[string]string{"printed": printed.String()}, nil
	}
	err = r.WriteSummary(&summary)
	return map[string]string{"printed": printed.String(), "summary": summary.String()}, err
}
