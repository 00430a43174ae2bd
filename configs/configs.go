// Package configs holds the built-in experiments as commented TOML.
package configs

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

//go:embed *.toml
var files embed.FS

// Names lists the built-in configs in alphabetical order.
func Names() []string {
	entries, _ := files.ReadDir(".") // the embedded root is always there
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".toml")
	}
	slices.Sort(names)
	return names
}

// Text returns the named config.
func Text(name string) ([]byte, error) {
	text, err := files.ReadFile(name + ".toml")
	if err != nil {
		return nil, fmt.Errorf("no built-in config is called %q: %s", name, suggest.Hint(name, Names()))
	}
	return text, nil
}
