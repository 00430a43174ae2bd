package command

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/vertexnom/vertexnom/internal/host/coprocess"
)

// Generated has the paths of the files that a generator wrote. Seeds and Attributes may be "".
type Generated struct {
	Graph, Labels, Seeds, Attributes string

	dir string
}

// Shorten leaves the temporary folder out of the paths in a message.
func (g Generated) Shorten(message string) string {
	return strings.ReplaceAll(message, g.dir+string(filepath.Separator), "")
}

// Generate has the program write the data of one replicate, and calls read with the files,
// which do not outlast it. If read is called more than once, the last call counts.
func (p *Program) Generate(ctx context.Context, seed int32, replicate int, settings map[string]any, read func(Generated) error) (err error) {
	dir, err := temporaryFolder()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	text, err := json.MarshalIndent(map[string]any{"seed": seed, "replicate": replicate, "settings": settings}, "", " ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, problemFile), append(text, '\n'), 0o666); err != nil {
		return err
	}
	collect := func() error {
		files, err := findGenerated(dir)
		if err != nil {
			return err
		}
		if err := read(files); err != nil {
			return errors.New(files.Shorten(err.Error()))
		}
		return nil
	}
	_, err = p.pool.Ask(ctx, coprocess.Request{Line: dir, Output: filepath.Join(dir, "labels.csv"), Timeout: p.timeout, Collect: collect})
	return err
}

// findGenerated finds each file by its name, with any extension.
func findGenerated(dir string) (Generated, error) {
	g := Generated{dir: dir}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return g, err
	}
	paths := map[string]*string{"graph": &g.Graph, "labels": &g.Labels, "seeds": &g.Seeds, "attributes": &g.Attributes}
	for _, entry := range entries {
		stem, _, _ := strings.Cut(entry.Name(), ".")
		switch path := paths[stem]; {
		case path == nil:
		case *path != "":
			return g, fmt.Errorf("the program wrote both %s and %s; it must write only one of them", filepath.Base(*path), entry.Name())
		default:
			*path = filepath.Join(dir, entry.Name())
		}
	}
	for _, stem := range []string{"graph", "labels"} {
		if *paths[stem] == "" {
			return g, fmt.Errorf("the program wrote no %s.csv, nor that file in another format; it must do so before it prints the folder's path", stem)
		}
	}
	return g, nil
}
