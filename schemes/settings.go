package schemes

import (
	"fmt"
	"slices"

	"github.com/vertexnom/vertexnom/internal/text/suggest"
)

// checkRange refuses a setting outside [0, most]. Zero stands for the default.
func checkRange[T int | float64](key string, value, most T) error {
	if inRange := value >= 0 && value <= most; !inRange { // NaN is not
		return fmt.Errorf("%s = %v: give a value from 0 to %v, or leave it out", key, value, most)
	}
	return nil
}

// checkChoice refuses a setting that is neither empty nor one of the choices.
func checkChoice(key, value string, choices ...string) error {
	if value != "" && !slices.Contains(choices, value) {
		return fmt.Errorf("%s = %q: %s", key, value, suggest.Hint(value, choices))
	}
	return nil
}
