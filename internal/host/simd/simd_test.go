package simd

import (
	"slices"
	"strings"
	"testing"
)

func TestLimitCapsTheLevel(t *testing.T) {
	best := slices.Max(Supported())
	for limit, want := range map[string]Level{"": best, "go": Go, "avx2": min(AVX2, best), "avx512": best} {
		if got, err := choose(limit); got != want || err != nil {
			t.Errorf("choose(%q) = %v, %v, want %v", limit, got, err, want)
		}
	}
	if got, err := choose("neon"); !slices.Contains(Supported(), got) || got > NEON || err != nil {
		t.Errorf("the limit neon gave %v, %v", got, err)
	}
	if got, err := choose("sse"); got != best || err == nil || !strings.Contains(err.Error(), Env) {
		t.Errorf("an unknown limit gave %v, %v", got, err)
	}
}
