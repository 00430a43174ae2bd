package experiments

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/study"
	"github.com/vertexnom/vertexnom/internal/text/settings"
)

// A config's paths are relative to its folder, which is called its home here. They stay
// so in all that is stored or shown, so that a project can be moved, and so that a report
// does not tell where it was made. They are made absolute only to be opened.

// pathKeys returns the keys of the table that name files or folders.
func (s section) pathKeys() []string {
	switch {
	case s.startsProgram():
		return []string{"run_in"}
	case s.kind == "scenario":
		return study.PathKeys()
	}
	return nil
}

// withPaths returns a copy of the table with each path changed.
func (s section) withPaths(change func(path string) string) settings.Table {
	t := maps.Clone(s.table)
	for _, key := range s.pathKeys() {
		if value, ok := t[key]; ok {
			t[key] = changeKey(key, value, change)
		}
	}
	return t
}

// anchored returns a copy of the table with absolute paths.
func (s section) anchored(home string) settings.Table {
	return s.withPaths(func(path string) string { return study.Anchor(path, home) })
}

// changeKey is changePaths for the value of a key. A list of files may be one text with commas.
func changeKey(key string, value any, change func(string) string) any {
	if text, isText := value.(string); isText && slices.Contains([]string{"layers", "other", "seed_files", "test_files"}, key) {
		var list []any
		for path := range strings.SplitSeq(text, ",") {
			list = append(list, strings.TrimSpace(path))
		}
		value = list
	}
	return changePaths(value, change)
}

// changePaths changes a path, or each of a list of paths.
func changePaths(value any, change func(string) string) any {
	switch v := value.(type) {
	case []any:
		v = slices.Clone(v)
		for i := range v {
			v[i] = changePaths(v[i], change)
		}
		return v
	case string:
		return change(v)
	}
	return value
}

// shorten makes an absolute path relative to home if it lies inside it.
func shorten(path, home string) string {
	if relative := relativeTo(home, path); filepath.IsAbs(path) && filepath.IsLocal(relative) && study.Anchor(relative, home) == path {
		return relative
	}
	return path
}

// rehome makes a path that is relative to dir relative to home.
func rehome(path, dir, home string) string {
	if absolute := study.Anchor(path, dir); absolute != path {
		return relativeTo(home, absolute)
	}
	return path
}

// relativeTo returns the way from a folder to a path, or else the path itself.
func relativeTo(dir, path string) string {
	relative, err := filepath.Rel(dir, path)
	if err != nil {
		return path
	}
	return filepath.ToSlash(relative)
}

// absoluteConfig returns the text of a config that means the same in any folder.
func absoluteConfig(tree settings.Table, home string) (string, error) {
	tree = maps.Clone(tree)
	for _, kind := range []string{"scenario", "scheme"} {
		var tables []any
		for _, s := range sections(tree, kind) {
			tables = append(tables, s.anchored(home))
		}
		tree[kind] = tables
	}
	return configText(tree)
}
