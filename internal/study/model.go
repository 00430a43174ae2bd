package study

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/settings"
	"github.com/vertexnom/vertexnom/internal/text/suggest"
	"github.com/vertexnom/vertexnom/sim"
)

// Model is the content of a model file.
type Model struct {
	Blocks []string    `toml:"blocks"`
	Sizes  []int       `toml:"sizes"` // seeds included
	Lambda [][]float64 `toml:"lambda"`
}

// readModel reads the model of a graph of the given order, and moves the target
// block to the front.
func readModel(path, target string, order int) (*Model, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read
	table, err := settings.Read(f, path)
	if err != nil {
		return nil, err
	}
	m := new(Model)
	if err = settings.Decode(table, m); err == nil {
		err = m.check(target, order)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	t := slices.Index(m.Blocks, target)
	toFront(m.Blocks, t)
	toFront(m.Sizes, t)
	toFront(m.Lambda, t)
	for _, row := range m.Lambda {
		toFront(row, t)
	}
	return m, nil
}

func toFront[T any](s []T, i int) { s[0], s[i] = s[i], s[0] }

func (m *Model) check(target string, order int) error {
	k, total := len(m.Blocks), 0
	for _, size := range m.Sizes {
		total += size
	}
	switch {
	case k < 2 || len(m.Sizes) != k || len(m.Lambda) != k:
		return fmt.Errorf("blocks has %d entries, sizes %d and lambda %d; each needs one for every block, and there must be two or more", k, len(m.Sizes), len(m.Lambda))
	case len(slices.Compact(slices.Sorted(slices.Values(m.Blocks)))) != k:
		return errors.New("blocks: a name is there twice; give each block its own")
	case !slices.Contains(m.Blocks, target):
		return fmt.Errorf("blocks: the target %q is not among them; set `target`: %s", target, suggest.Hint(target, m.Blocks))
	case total != order:
		return fmt.Errorf("sizes add up to %d, but the graph has %d vertices; sizes include the seeds", total, order)
	}
	return sim.Model{Lambda: m.Lambda, Sizes: m.Sizes}.Validate()
}
