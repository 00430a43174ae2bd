// Package words helps to write messages in English.
package words

import "strconv"

// Count returns a number with a noun, which gets an s unless the number is 1.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
