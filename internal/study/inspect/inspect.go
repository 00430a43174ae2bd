// Package inspect shows how the files of a query were understood.
package inspect

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/words"
	"github.com/vertexnom/vertexnom/schemes"
)

// Write reads the files of q and describes them to w, and tells log what was guessed.
// It returns q with the settings that ask for the same reading outright. If a file
// is refused, it describes what was understood until then, and returns the error.
func Write(w, log io.Writer, q study.Query) (study.Query, error) {
	in, err := q.Open(log)
	var problem schemes.Problem
	var targets []string
	if err == nil && q.Seeds != "" {
		problem, targets, err = readSeeds(in, q.Target, log)
	} else if err == nil && q.Checked != "" {
		err = errors.New("`checked` needs `seeds`, which say what its labels mean")
	}
	var readings []graphio.Reading
	if in != nil {
		readings = in.Network.Readings()
	}
	if refused, ok := rowio.ReadingOf(err); ok {
		readings = slices.DeleteFunc(readings, func(r graphio.Reading) bool { return r.File == refused.File })
		refused.Role = "refused file"
		readings = append(readings, refused)
	}
	for i, r := range readings {
		fmt.Fprintf(w, "The %s: %s\n\n", r.Role, rowio.Show(r.File))
		if r.Layout != "" {
			fmt.Fprintf(w, "layout       %s\n\n", r.Layout)
		}
		writeTable(w, r)
		switch r.Role {
		case "graph":
			if i+1 == len(readings) || readings[i+1].Role != "graph" { // after the last of its files
				writeGraph(w, in)
			}
		case "candidates":
			fmt.Fprintf(w, "found        %d\nnot found    %s\n\n", len(in.Candidates), list(r.Absent))
		case "seeds":
			writeSeeds(w, in, r, problem, targets)
		case "checked vertices":
			writeChecked(w, r, problem)
		}
	}
	if err != nil {
		return q, err
	}
	return q, pin(&q, readings)
}

// readSeeds takes the first of the targets if the list has several and none is named.
func readSeeds(in *study.Input, target string, log io.Writer) (p schemes.Problem, targets []string, err error) {
	p, err = in.Problem(target, log)
	if err == nil || target != "" {
		return p, nil, err
	}
	targets, _ = in.Targets() // if there are none, err says more
	for _, target := range targets {
		if p, other := in.Problem(target, log); other == nil {
			return p, targets, nil
		} else if errors.As(other, new(study.CheckedError)) {
			return p, nil, other
		}
	}
	return p, nil, err
}

// pin adds to q the settings that the readers worked out.
func pin(q *study.Query, readings []graphio.Reading) error {
	paths := map[string]*string{"seeds": &q.Seeds, "attributes": &q.Attributes, "names": &q.NameTable, "candidates": &q.Candidates, "checked vertices": &q.Checked}
	for _, r := range readings {
		found := maps.Clone(r.Settings)
		// A setting applies to all the files of a graph, so it must be that of each.
		for _, other := range readings {
			if r.Role == "graph" && other.Role == "graph" {
				maps.DeleteFunc(found, func(key string, value any) bool { return !reflect.DeepEqual(value, other.Settings[key]) })
			}
		}
		if sheet, ok := found["sheet"]; ok && r.Role != "graph" {
			delete(found, "sheet")
			if path := paths[r.Role]; *path != "-" && len(rowio.SplitPath(*path).Stated) == 0 {
				*path += fmt.Sprint("#", sheet)
			}
		}
		if err := settings.Decode(found, q); err != nil {
			return err
		}
	}
	return nil
}

func writeSeeds(w io.Writer, in *study.Input, r graphio.Reading, p schemes.Problem, targets []string) {
	if targets != nil {
		fmt.Fprintf(w, "targets      %s; the counts below are for the first that has seeds\n", list(targets))
	}
	component, sizes := components(in.Network.Graph)
	largest := slices.Index(sizes, slices.Max(sizes))
	var ofTarget, outside, isolated int
	for _, s := range p.Seeds {
		if s.Block == 0 {
			ofTarget++
		}
		if component[s.Vertex] != largest {
			outside++
		}
		if in.Network.Graph.Degree(s.Vertex) == 0 {
			isolated++
		}
	}
	fmt.Fprintf(w, "found        %s\n", list(r.Found))
	fmt.Fprintf(w, "not found    %s\n", list(r.Absent))
	if p.Seeds != nil {
		target := strings.TrimSuffix("the target "+rowio.Show(in.Target), ` ""`)
		fmt.Fprintf(w, "classes      %d in %s, and %d outside it\n", ofTarget, target, len(p.Seeds)-ofTarget)
		fmt.Fprintf(w, "position     %d outside the largest component, %d with no edge\n", outside, isolated)
	}
	fmt.Fprintln(w)
}

// list counts some names, and quotes the first.
func list(names []string) string {
	const few = 20
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = rowio.Show(name)
	}
	return fmt.Sprintf("%d: %s", len(names), cmp.Or(words.List(quoted, few), "none"))
}
