// Package words helps to write messages in English.
package words

import (
	"strconv"
	"strings"
)

// Count returns a number with a noun, which gets an s unless the number is 1.
func Count(n int, noun string) string { return Plural(n, noun, noun+"s") }

// Plural returns a number with the words for one, or else those for many.
func Plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// List joins the first few of some names, and counts the rest.
func List(names []string, few int) string {
	if len(names) > few {
		return strings.Join(names[:few], ", ") + " and " + strconv.Itoa(len(names)-few) + " more"
	}
	return strings.Join(names, ", ")
}
