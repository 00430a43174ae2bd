package reduce

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"

	"github.com/vertexnom/vertexnom/graph"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// interner numbers the names of the ends of edges, in order of first appearance.
//
// With a million names, nearly every look-up in a Go map waits for memory
// twice. This table keeps a short name in its slot and takes names in batches,
// so that the waits of a batch overlap.
type interner struct {
	seed  maphash.Seed
	salt  uint64 // random, so that no file can be made to collide; the numbering does not depend on it
	slots []slot // open addressing, at most half full
	text  []byte // name v is text[ends[v]:ends[v+1]]
	ends  []int

	edges []graph.Edge // -1 is a missing end

	batch     []request
	batchText []byte
	warmth    uint32 // keeps the loads that warm the cache from being compiled away
}

// key is a name of up to inlineBytes, padded with zeros, which text never
// holds. For a longer name it is a hash and the mark hashed.
type key struct {
	low  uint64
	high uint32
}

const (
	inlineBytes = 12
	hashed      = 1<<32 - 1 // no four bytes of UTF-8
	batchSize   = 512
)

type slot struct {
	low  uint64
	high uint32
	id   uint32 // the vertex plus one, or 0 for an empty slot
}

type request struct {
	key
	hash       uint64
	start, end int // in batchText
}

func newInterner() *interner {
	seed := maphash.MakeSeed()
	return &interner{seed: seed, salt: maphash.Comparable(seed, 0), slots: make([]slot, 4*batchSize), ends: []int{0}}
}

func (in *interner) count() int { return len(in.ends) - 1 }

// add queues the ends of an edge.
func (in *interner) add(from, to []byte) {
	for _, name := range [2][]byte{from, to} {
		r := request{start: len(in.batchText)}
		in.batchText = append(in.batchText, name...)
		r.end = len(in.batchText)
		if len(name) <= inlineBytes {
			r.key = inline(name)
		} else {
			r.key = key{maphash.Bytes(in.seed, name), hashed}
		}
		r.hash = r.mix(in.salt)
		in.batch = append(in.batch, r)
	}
	if len(in.batch) >= batchSize || len(in.batchText) >= rowio.MaxLine {
		in.flush()
	}
}

// inline returns the key of a short name. It reads the name itself, in pieces that
// may overlap, as reading a fresh padded copy would wait for the copy's stores.
func inline(name []byte) (k key) {
	le, n := binary.LittleEndian, len(name)
	switch {
	case n >= 8:
		return key{le.Uint64(name), uint32(uint64(le.Uint32(name[n-4:])) >> (8 * (inlineBytes - n)))}
	case n >= 4:
		return key{uint64(le.Uint32(name)) | uint64(le.Uint32(name[n-4:]))<<(8*(n-4)), 0}
	}
	for i, c := range name {
		k.low |= uint64(c) << (8 * i)
	}
	return k
}

// mix folds two wide products, as wyhash does.
func (k key) mix(salt uint64) uint64 {
	hi, lo := bits.Mul64(k.low^salt, uint64(k.high)^0xe7037ed1a0b428db)
	hi, lo = bits.Mul64(hi^lo, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

// flush numbers the queued names.
func (in *interner) flush() {
	if 2*(in.count()+len(in.batch)) > len(in.slots) {
		in.grow()
	}
	mask := uint64(len(in.slots) - 1)
	warmth := in.warmth
	for i := range in.batch {
		warmth += in.slots[in.batch[i].hash&mask].id
	}
	for i := range in.batch {
		if s := in.slots[in.batch[i].hash&mask]; s.high == hashed {
			warmth += uint32(in.text[in.ends[s.id-1]])
		}
	}
	in.warmth = warmth
	for i := 0; i < len(in.batch); i += 2 {
		in.edges = append(grown(in.edges), graph.Edge{U: in.resolve(&in.batch[i]), V: in.resolve(&in.batch[i+1])})
	}
	in.batch, in.batchText = in.batch[:0], in.batchText[:0]
}

func (in *interner) resolve(r *request) int32 {
	if r.start == r.end {
		return -1
	}
	mask := uint64(len(in.slots) - 1)
	for i := r.hash & mask; ; i = (i + 1) & mask {
		s := &in.slots[i]
		if s.id == 0 {
			in.text = append(in.text, in.batchText[r.start:r.end]...)
			in.ends = append(in.ends, len(in.text))
			*s = slot{r.low, r.high, uint32(in.count())}
		}
		if s.low == r.low && s.high == r.high &&
			(s.high != hashed || bytes.Equal(in.text[in.ends[s.id-1]:in.ends[s.id]], in.batchText[r.start:r.end])) {
			return int32(s.id - 1)
		}
	}
}

func (in *interner) grow() {
	slots := make([]slot, 2*len(in.slots))
	mask := uint64(len(slots) - 1)
	for _, s := range in.slots {
		if s.id == 0 {
			continue
		}
		i := key{s.low, s.high}.mix(in.salt) & mask
		for slots[i].id != 0 {
			i = (i + 1) & mask
		}
		slots[i] = s
	}
	in.slots = slots
}

// strings returns the names, which share one allocation.
func (in *interner) strings() []string {
	in.flush()
	text := string(in.text)
	names := make([]string, in.count())
	for v := range names {
		names[v] = text[in.ends[v]:in.ends[v+1]]
	}
	return names
}
