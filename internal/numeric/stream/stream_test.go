package stream

import "testing"

func TestStreamsDependOnEveryPart(t *testing.T) {
	seen := map[uint64]bool{}
	for _, names := range [][]string{nil, {""}, {"ab", "c"}, {"a", "bc"}, {"c", "ab"}} {
		for seed := range uint64(2) {
			first := New(seed, names...).Uint64()
			if seen[first] || first != New(seed, names...).Uint64() {
				t.Errorf("the stream of %d and %q is not its own, or does not repeat", seed, names)
			}
			seen[first] = true
		}
	}
}
