package textio

import (
	"regexp"
	"strings"
)

var plainNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

// Cell returns s in a form that a spreadsheet shows as text: what would start
// a formula, such as =1+1, gets an apostrophe in front. Plain numbers such as
// -3 are left alone. The result still needs CSV quoting.
func Cell(s string) string {
	if isFormula(s) {
		return "'" + s
	}
	return s
}

// Uncell is the inverse of Cell.
func Uncell(s string) string {
	if strings.HasPrefix(s, "'") && isFormula(s[1:]) {
		return s[1:]
	}
	return s
}

// isFormula looks past apostrophes, so that Cell is one to one.
func isFormula(s string) bool {
	s = strings.TrimLeft(s, "' ")
	return s != "" && strings.IndexByte("=+-@\t\r", s[0]) >= 0 && !plainNumber.MatchString(s)
}
