package schemes

import (
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

type entry struct {
	name string
	zero func() Scheme
}

var registryLock sync.RWMutex

// registry names every scheme. The toml tags of a scheme's fields are its
// config keys.
var registry = []entry{
	{"canonical", func() Scheme { return new(Canonical) }},
	{"canonical-sampling", func() Scheme { return new(CanonicalSampling) }},
	{"likelihood", func() Scheme { return new(Likelihood) }},
	{"spectral", func() Scheme { return new(Spectral) }},
	{"extended-spectral", func() Scheme { return new(ExtendedSpectral) }},
	{"mean-field", func() Scheme { return new(MeanField) }},
	{"belief-propagation", func() Scheme { return new(BeliefPropagation) }},
	{"label-spreading", func() Scheme { return new(LabelSpreading) }},
	{"pagerank", func() Scheme { return new(PageRank) }},
	{"auto", func() Scheme { return new(Auto) }},
}

// Register makes a scheme known to [New], and so to configs. Each call of zero must return
// a new one with its default settings. If that is a struct or a pointer to one, its fields
// with toml tags are its config keys, and can be swept.
//
// Register panics if zero is nil, or if the name is empty, taken or "command".
func Register(name string, zero func() Scheme) {
	registryLock.Lock()
	defer registryLock.Unlock()
	if zero == nil || name == "" || name == "command" || slices.ContainsFunc(registry, func(e entry) bool { return e.name == name }) {
		panic(fmt.Sprintf("schemes: Register needs a function and a free name, and was given %q", name))
	}
	registry = append(registry, entry{name, func() Scheme {
		scheme := zero()
		value := reflect.ValueOf(scheme)
		if value.Kind() != reflect.Struct {
			return scheme
		}
		pointer := reflect.New(value.Type()) // through which settings can be stored
		pointer.Elem().Set(value)
		return pointer.Interface().(Scheme)
	}})
}

func entries() []entry {
	registryLock.RLock()
	defer registryLock.RUnlock()
	return registry
}

// Names lists the names that [New] accepts.
func Names() (names []string) {
	for _, entry := range entries() {
		names = append(names, entry.name)
	}
	return names
}

// New returns a pointer to the named scheme, with its default settings.
func New(name string) (Scheme, error) {
	for _, entry := range entries() {
		if entry.name == name {
			return entry.zero(), nil
		}
	}
	return nil, fmt.Errorf("unknown scheme %q: %s", name, suggest.Hint(name, Names()))
}
