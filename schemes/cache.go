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
// Compute may use the cache for other keys.
func cached[T any](p *Problem, key string, compute func(*rand.Rand) (T, error)) (T, error) {
	if p.meter == nil { // Score was called directly
		return compute(stream.New(0, key))
	}
	own := p.meter.watch()
	e := p.Cache.entry(key)
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.value == nil {
		cost := p.meter.watch()
		value, err := compute(stream.New(p.Cache.seed, key))
		if err != nil {
			return value, err
		}
		e.value, e.cost = value, cost()
	}
	p.meter.charge(key, e.cost, own())
	return e.value.(T), nil
}

// meter times a nomination as though nothing had been cached before it.
type meter struct {
	start   time.Time
	inCache atomic.Int64 // the nanoseconds spent on cached work, or waiting for it
	mu      sync.Mutex
	saved   map[string]time.Duration
}

func newMeter() *meter { return &meter{start: time.Now(), saved: map[string]time.Duration{}} }

// watch returns a function that gives the time from now on, less that of further cached work.
func (m *meter) watch() func() time.Duration {
	start := time.Now()
	before := m.inCache.Load()
	return func() time.Duration { return time.Since(start) - time.Duration(m.inCache.Load()-before) }
}

// charge adds the time that the cache saved on key, once.
func (m *meter) charge(key string, cost, spent time.Duration) {
	m.inCache.Add(int64(spent))
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, ok := m.saved[key]; !ok {
		m.saved[key] = cost - spent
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
