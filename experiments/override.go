package experiments

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/experiments/internal/command"
	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// change is what an override did to one table.
type change struct {
	key string
	old any // nil if the key was not set
}

// override applies KEY=VALUE to a config. KEY is a top-level key, or has the
// form [scenario.|scheme.][NAME.]KEY. Without a name, it goes to the tables
// that already set the key or, if none does, to all that take it.
func override(tree settings.Table, assignment string, rehome func(path string) string) ([]change, error) {
	a, err := settings.ParseAssignment(assignment)
	if err != nil {
		return nil, err
	}
	path := a.Key
	known := []string{"name", "title", "note", "nmc", "seed", "metrics"}
	if slices.Contains(known, path) {
		tree[path] = a.Value(false, new(config))
		return nil, nil
	}
	kinds := []string{"scenario", "scheme"}
	if kind, rest, _ := strings.Cut(path, "."); rest != "" && slices.Contains(kinds, kind) {
		kinds = []string{kind}
		path = rest
	}
	name, key := "", path
	if dot := strings.LastIndex(path, "."); dot >= 0 {
		name, key = path[:dot], path[dot+1:]
	}
	a.Key = key

	var takers, setters []section
	var names []string
	for _, s := range sections(tree, kinds...) {
		names = append(names, s.name())
		if name != "" && name != s.name() {
			continue
		}
		known = append(known, s.keys()...)
		if _, ok := s.table[key]; ok {
			setters = append(setters, s)
		} else if s.takes(key) || name != "" && s.startsProgram() {
			takers = append(takers, s)
		}
	}
	if name != "" && !slices.Contains(names, name) {
		return nil, fmt.Errorf("no %s is called %q: %s", strings.Join(kinds, " or "), name, suggest.Hint(name, names))
	}
	if setters == nil {
		setters = takers
	}
	if setters == nil {
		return nil, fmt.Errorf("unknown key %q: %s", key, suggest.Hint(key, slices.Compact(slices.Sorted(slices.Values(known)))))
	}
	var changes []change
	for _, s := range setters {
		value := s.value(a, rehome)
		if key != "nmc" && settings.Format(s.table[key]) != settings.Format(value) {
			withdrawVerdicts(tree, s, key)
			changes = append(changes, change{key, s.table[key]})
		}
		s.table[key] = value
	}
	return changes, nil
}

// section is a table in one of a config's lists, before it has been checked.
type section struct {
	kind  string
	table settings.Table
}

func sections(tree settings.Table, kinds ...string) (all []section) {
	for _, kind := range kinds {
		list, _ := tree[kind].([]any)
		for _, entry := range list {
			if t, ok := entry.(settings.Table); ok {
				all = append(all, section{kind, t})
			}
		}
	}
	return all
}

func (s section) text(key string) string {
	if s.table[key] == nil {
		return ""
	}
	return settings.Format(s.table[key])
}

func (s section) name() string {
	if s.kind == "scenario" {
		return s.text("name")
	}
	return cmp.Or(s.text("label"), s.text("name"))
}

// fixed returns the structs of the table's keys that cannot be swept.
func (s section) fixed() []any {
	switch {
	case s.kind == "scenario" && s.startsProgram():
		return []any{new(scenarioKeys), new(generatorKeys)}
	case s.kind == "scenario":
		return []any{new(scenarioKeys)}
	case s.startsProgram():
		return []any{new(schemeKeys), new(command.Keys)}
	}
	return []any{new(schemeKeys)}
}

// sweepable returns the structs of its other keys.
func (s section) sweepable() []any {
	switch {
	case s.matchesGraphs():
		return []any{new(pairKeys), new(correlatedKeys), new(realPairKeys)}
	case s.kind == "scenario" && s.startsProgram():
		return []any{new(generatedKeys), new(taskKeys), new(noiseKeys)}
	case s.kind == "scenario":
		return []any{new(modelKeys), new(sourceKeys), new(taskKeys), new(noiseKeys)}
	}
	if scheme, err := newScheme(s.text("name")); err == nil {
		return []any{new(knowledgeKeys), scheme}
	}
	return []any{new(knowledgeKeys)}
}

func (s section) structs() []any { return slices.Concat(s.fixed(), s.sweepable()) }

func (s section) keys() []string { return settings.Keys(s.structs()...) }

// value reads an assignment as the table's key takes it.
func (s section) value(a settings.Assignment, rehome func(path string) string) any {
	value := a.Value(!slices.Contains(settings.Keys(s.fixed()...), a.Key), s.structs()...)
	if !slices.Contains(s.pathKeys(), a.Key) || s.startsProgram() {
		return value
	}
	if _, err := os.Stat(a.Text); err == nil { // its commas and brackets are part of its name
		value = a.Text
		if a.Key == "layers" {
			value = []any{a.Text}
		}
	}
	return changeKey(a.Key, value, rehome)
}

func (s section) takes(key string) bool { return slices.Contains(s.keys(), key) }

// withdrawVerdicts makes context of the published figures that no longer
// describe a table once its key is changed.
func withdrawVerdicts(tree settings.Table, changed section, key string) {
	for _, paper := range sections(tree, "paper") {
		at, _ := paper.table["at"].(settings.Table)
		// A config with one scenario need not name it.
		if _, ok := at[key]; !ok && cmp.Or(paper.text(changed.kind), changed.name()) == changed.name() {
			paper.table["context"] = true
			paper.table["reason"] = "This run overrides the paper's settings."
		}
	}
}
