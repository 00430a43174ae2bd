package sim

import (
	"math/bits"
	"math/rand/v2"
)

// streams is a numbered family of generators. Each piece of work takes its
// own, so it does not matter which goroutine runs it.
type streams struct{ a, b, c, d uint64 }

func newStreams(rng *rand.Rand) streams {
	return streams{rng.Uint64(), rng.Uint64(), rng.Uint64(), rng.Uint64()}
}

// at seeds stream i with the ith outputs of four SplitMix64 generators.
func (s streams) at(i int) stream {
	splitMix := func(z uint64) uint64 {
		z += uint64(i) * 0x9e3779b97f4a7c15
		z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		return z ^ z>>31
	}
	return stream{splitMix(s.a), splitMix(s.b), splitMix(s.c), splitMix(s.d)}
}

// stream is the xoshiro256++ generator of Blackman and Vigna (2021). Unlike
// those of math/rand/v2 it is passed by value, and so stays in registers.
type stream struct{ a, b, c, d uint64 }

// next returns the advanced stream and 64 random bits.
func (s stream) next() (stream, uint64) {
	c, d := s.c^s.a, s.d^s.b
	return stream{s.a ^ d, s.b ^ c, c ^ s.b<<17, bits.RotateLeft64(d, 45)}, bits.RotateLeft64(s.a+s.d, 23) + s.a
}

// uniform advances the stream and returns a number in (0, 1].
func (s *stream) uniform() float64 {
	next, random := s.next()
	s.a = next.a
	s.b = next.b
	s.c = next.c
	s.d = next.d
	return float64(int64(random>>11)+1) * 0x1p-53
}
