package rowio

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

var (
	groupedByCommas = regexp.MustCompile(`^[+-]?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})$`)
	groupedByPoints = regexp.MustCompile(`^[+-]?\d{1,3}((\.\d{3})+,\d+|(\.\d{3}){2,})$`)
	groupedBySpaces = regexp.MustCompile(`^[+-]?\d{1,3}([ '’\x{a0}\x{202f}]\d{3})+([.,]\d+)?$`)
	unspace         = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "")

	// EitherComma matches 1,234, whose comma may mark decimals or thousands.
	EitherComma = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)
)

// ParseCount parses up to 18 decimal digits.
func ParseCount[T string | []byte](text T) (int, bool) {
	n := 0
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = 10*n + int(digit)
	}
	return n, len(text) > 0 && len(text) <= 18
}

// ParseNumber parses a weight as programs and spreadsheets write it: with a
// decimal point or comma, grouped thousands, or as TRUE or FALSE.
func ParseNumber(text []byte) (float64, bool) {
	if n, ok := ParseCount(text); ok {
		return float64(n), true
	}
	if x, err := strconv.ParseFloat(string(text), 64); err == nil {
		return x, !math.IsNaN(x)
	}
	s := strings.Replace(string(text), "−", "-", 1)
	switch {
	case strings.EqualFold(s, "true"):
		return 1, true
	case strings.EqualFold(s, "false"):
		return 0, true
	case len(s) < len("1,000"): // too short to be grouped
	case groupedByCommas.MatchString(s):
		s = strings.ReplaceAll(s, ",", "")
	case groupedByPoints.MatchString(s):
		s = strings.ReplaceAll(s, ".", "")
	case groupedBySpaces.MatchString(s):
		s = unspace.Replace(s)
	}
	x, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	return x, err == nil && !math.IsNaN(x)
}

// IsNumber reports whether [ParseNumber] reads the cell.
func IsNumber(cell string) bool {
	_, ok := ParseNumber([]byte(cell))
	return ok
}

// IsMissing reports whether cell stands where a number is unknown.
func IsMissing(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—", ".":
		return true
	}
	return false
}

// RoundedID is the format of the message about a name that [IsRounded].
const RoundedID = "the id %s has been rounded, as spreadsheets and floating-point columns do to long numbers; export the ids again as text"

var scientific = regexp.MustCompile(`^\d[.,](\d+)[eE]\+?(1[1-9]|2\d)$`)

// IsRounded reports whether a name is a long number that has lost its last digits.
func IsRounded(name string) bool {
	if len(name) < len("1.1e11") || name[1] != '.' && name[1] != ',' {
		return false
	}
	m := scientific.FindStringSubmatch(name)
	if m == nil {
		return false
	}
	exponent, _ := ParseCount(m[2])
	return len(m[1]) < exponent
}
