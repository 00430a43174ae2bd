// Package stream derives independent random streams from one seed.
package stream

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// New returns the stream that seed and names identify. Stored results depend
// on this derivation, so it must not change.
func New(seed uint64, names ...string) *rand.Rand {
	text := binary.LittleEndian.AppendUint64(nil, seed)
	for _, name := range names {
		// The length keeps ("ab", "c") apart from ("a", "bc").
		text = binary.LittleEndian.AppendUint64(text, uint64(len(name)))
		text = append(text, name...)
	}
	sum := sha256.Sum256(text)
	return rand.New(rand.NewPCG(binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])))
}
