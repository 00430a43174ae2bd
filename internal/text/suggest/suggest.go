// Package suggest words the remedy for a name that was not recognised.
package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// listed is the most names that Hint spells out.
const listed = 30

// Hint returns a phrase that offers the known name nearest to name, if one is
// near enough to be a slip, and lists the known names.
func Hint(name string, known []string) string {
	if len(known) == 0 {
		return "there are none to choose from"
	}
	list := "choose from " + strings.Join(known[:min(len(known), listed)], ", ")
	if len(known) > listed {
		list += fmt.Sprintf(" and %d more", len(known)-listed)
	}
	if near, ok := Nearest(name, known); ok {
		return fmt.Sprintf("did you mean %q? (%s)", near, list)
	}
	return list
}

// Nearest returns the known name with the least edit distance from name,
// ignoring case, and whether at most half of it differs.
func Nearest(name string, known []string) (string, bool) {
	best, least := "", 0
	for i, k := range known {
		d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(k))
		if i == 0 || d < least {
			best, least = k, d
		}
	}
	return best, len(known) > 0 && 2*least <= max(utf8.RuneCountInString(name), utf8.RuneCountInString(best))
}

// Misspelling returns the known name from which name differs by so little that it is more
// likely a slip than a name of its own: one letter, and one more for every eight.
func Misspelling(name string, known []string) (string, bool) {
	near, ok := Nearest(name, known)
	return near, ok && levenshtein.ComputeDistance(strings.ToLower(name), near) <= 1+len(near)/8
}
