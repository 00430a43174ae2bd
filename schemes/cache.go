package schemes

import (
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/numeric/stream"
)

// Cache keeps work that depends on a graph but not on the seeds, such as its
// embeddings, and the sampler's last chain, which a longer run can continue. It serves
// one graph, with its layers, arcs and attributes, and is safe for concurrent use.
type Cache struct {
	seed    uint64
	mu      sync.Mutex
	served  [3]any // the graph, its arcs and its attributes
	layers  []graph.Layer
	entries map[string]*cacheEntry
	chain   atomic.Pointer[timedChain] // the sampler's last
}

type cacheEntry struct {
	mu    sync.Mutex
	value any // nil until it has been computed
	cost  time.Duration
}

// NewCache returns an empty cache. Cached work takes its randomness from seed
// alone, so it does not matter which scheme asks for it first.
func NewCache(seed uint64) *Cache {
	return &Cache{seed: seed, entries: map[string]*cacheEntry{}}
}

func (c *Cache) bind(p *Problem) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	own := [3]any{p.Graph, p.Arcs, p.Attributes}
	if c.served[0] != nil && (c.served != own || !slices.Equal(c.layers, p.Layers)) {
		return errors.New("the cache belongs to another graph; make one for each graph")
	}
	c.served, c.layers = own, p.Layers
	return nil
}

func (c *Cache) entry(key string) *cacheEntry {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.entries[key] == nil {
		c.entries[key] = new(cacheEntry)
	}
	return c.entries[key]
}

// cached returns what compute gives for key, which callers must not change.
// Since costs are added up, compute must not itself use the cache.
func cached[T any](p *Problem, key string, compute func(*rand.Rand) (T, error)) (T, error) {
	if p.meter == nil { // Score was called directly
		return compute(stream.New(0, key))
	}
	asked := time.Now()
	e := p.Cache.entry(key)
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.value == nil {
		start := time.Now()
		value, err := compute(stream.New(p.Cache.seed, key))
		if err != nil {
			return value, err
		}
		e.value, e.cost = value, time.Since(start)
	}
	p.meter.charge(key, e.cost-time.Since(asked))
	return e.value.(T), nil
}

// meter times a nomination as though nothing had been cached before it.
type meter struct {
	start time.Time
	mu    sync.Mutex
	saved map[string]time.Duration
}

func newMeter() *meter { return &meter{start: time.Now(), saved: map[string]time.Duration{}} }

// charge adds the time that the cache saved on key, once.
func (m *meter) charge(key string, saved time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, ok := m.saved[key]; !ok {
		m.saved[key] = saved
	}
}

func (m *meter) elapsed() time.Duration {
	m.mu.Lock()
	defer m.mu.Unlock()
	total := time.Since(m.start)
	for _, saved := range m.saved {
		total += saved
	}
	return total
}
