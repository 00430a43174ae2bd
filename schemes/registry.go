package schemes

import (
	"fmt"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// registry names every scheme. The toml tags of a scheme's fields are its
// config keys.
var registry = []struct {
	name string
	zero func() Scheme
}{
	{"canonical", func() Scheme { return new(Canonical) }},
	{"canonical-sampling", func() Scheme { return new(CanonicalSampling) }},
	{"likelihood", func() Scheme { return new(Likelihood) }},
	{"spectral", func() Scheme { return new(Spectral) }},
	{"extended-spectral", func() Scheme { return new(ExtendedSpectral) }},
	{"mean-field", func() Scheme { return new(MeanField) }},
	{"label-spreading", func() Scheme { return new(LabelSpreading) }},
	{"pagerank", func() Scheme { return new(PageRank) }},
	{"auto", func() Scheme { return new(Auto) }},
}

// Names lists the names that [New] accepts.
func Names() []string {
	names := make([]string, len(registry))
	for i, entry := range registry {
		names[i] = entry.name
	}
	return names
}

// New returns a pointer to the named scheme, with its default settings.
func New(name string) (Scheme, error) {
	for _, entry := range registry {
		if entry.name == name {
			return entry.zero(), nil
		}
	}
	return nil, fmt.Errorf("unknown scheme %q: %s", name, suggest.Hint(name, Names()))
}
