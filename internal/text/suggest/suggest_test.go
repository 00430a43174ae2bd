package suggest_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

func TestHint(t *testing.T) {
	known := []string{"lambda", "seeds"}
	for _, c := range []struct {
		name  string
		known []string
		want  string
	}{
		{"lamda", known, `did you mean "lambda"? (choose from lambda, seeds)`},
		{"SEED", known, `did you mean "seeds"? (choose from lambda, seeds)`},
		{"workers", known, "choose from lambda, seeds"},
		{"x", nil, "there are none to choose from"},
		{"xyz", slices.Repeat([]string{"a"}, 32), "choose from a" + strings.Repeat(", a", 29) + " and 2 more"},
	} {
		if got := suggest.Hint(c.name, c.known); got != c.want {
			t.Errorf("Hint(%q) = %q, want %q", c.name, got, c.want)
		}
	}
}
