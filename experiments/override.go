package experiments

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/settings"
	"github.com/vertexnom/vertexnom/internal/suggest"
	"github.com/vertexnom/vertexnom/schemes"
)

// override applies KEY=VALUE to a config. KEY is a top-level key, or has the
// form [scenario.|scheme.][NAME.]KEY. Without a name, it goes to the tables
// that already set the key or, if none does, to all that take it.
func override(tree settings.Table, assignment string) error {
	path, value, err := settings.Assignment(assignment)
	if err != nil {
		return err
	}
	known := []string{"name", "title", "note", "nmc", "seed"}
	if slices.Contains(known, path) {
		tree[path] = value
		return nil
	}
	kinds := []string{"scenario", "scheme"}
	if kind, rest, _ := strings.Cut(path, "."); rest != "" && slices.Contains(kinds, kind) {
		kinds, path = []string{kind}, rest
	}
	name, key := "", path
	if dot := strings.LastIndex(path, "."); dot >= 0 {
		name, key = path[:dot], path[dot+1:]
	}
	if key == "graph" || key == "labels" {
		value = anchor(value, ".")
	}

	var takers, setters []section
	var names []string
	for _, s := range sections(tree, kinds...) {
		if names = append(names, s.name()); name != "" && name != s.name() {
			continue
		}
		known = append(known, s.keys()...)
		if _, ok := s.table[key]; ok {
			setters = append(setters, s)
		} else if s.takes(key) {
			takers = append(takers, s)
		}
	}
	if name != "" && !slices.Contains(names, name) {
		return fmt.Errorf("no %s is called %q: %s", strings.Join(kinds, " or "), name, suggest.Hint(name, names))
	}
	if setters == nil {
		setters = takers
	}
	if setters == nil {
		return fmt.Errorf("unknown key %q: %s", key, suggest.Hint(key, slices.Compact(slices.Sorted(slices.Values(known)))))
	}
	for _, s := range setters {
		if key != "nmc" && settings.Format(s.table[key]) != settings.Format(value) {
			withdrawVerdicts(tree, s, key)
		}
		s.table[key] = value
	}
	return nil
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

func (s section) name() string { return cmp.Or(s.text("label"), s.text("name")) }

func (s section) keys() []string {
	if s.kind == "scenario" {
		return settings.Keys(new(scenarioKeys), new(modelKeys), new(sourceKeys), new(taskKeys))
	}
	keys := settings.Keys(new(schemeKeys), new(knowledgeKeys))
	if scheme, err := schemes.New(s.text("name")); err == nil {
		keys = append(keys, settings.Keys(scheme)...)
	}
	return keys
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
