package rowio

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var scientific = regexp.MustCompile(`^\d(?:[.,](\d+))?[eE](\+?)(\d\d)$`)

// ID undoes what software does to a whole number unasked: pandas writes 12 as 12.0,
// NumPy as 1.200000000000000000e+01, and R writes 100000 as 1e+05.
func ID(name string) string {
	if whole, ok := strings.CutSuffix(strings.TrimRight(name, "0"), "."); ok {
		zeros := len(name) - len(whole) - 1
		if _, ok := ParseCount(strings.TrimPrefix(whole, "-")); ok && zeros != 0 && zeros != 3 { // 1.000 may be a thousand
			return whole
		}
	}
	if n := len(name); n >= len("1e+05") && name[n-3] == '+' && scientific.MatchString(name) && !isRounded(name) {
		if x, err := strconv.ParseFloat(name, 64); err == nil && x == math.Trunc(x) {
			return strconv.FormatFloat(x, 'f', 0, 64)
		}
	}
	return name
}

// PlainSpelling is [ID], and also composes an é that macOS has taken apart.
func PlainSpelling(name string) string { return norm.NFC.String(ID(name)) }

// isRounded reports whether a name is a long number that has lost its last digits.
func isRounded(name string) bool {
	if len(name) < len("1.1e11") || name[1] != '.' && name[1] != ',' {
		return false
	}
	m := scientific.FindStringSubmatch(name)
	if m == nil {
		return false
	}
	// A spreadsheet shows 12 digits or more with an exponent, and a float64 holds 16.
	exponent, _ := ParseCount(m[3])
	return exponent >= 11 && len(m[1]) < exponent || exponent >= 16
}

// CheckIDs refuses names that have been rounded, and warns of those that may have
// been, or that a spreadsheet may have turned into dates.
func (s *File) CheckIDs(line int, names []string) error {
	var dates []string
	for _, name := range names {
		if isRounded(name) {
			return s.Errorf(line, "the id %s has been rounded, as spreadsheets and floating-point columns do to long numbers; export the ids again as text", Show(name))
		} else if IsDate(name) {
			dates = append(dates, name)
		}
	}
	if len(dates) > 0 && len(dates) <= max(2, len(names)/3) {
		s.Warnf(line, "the name %s is a date (%d in all); a spreadsheet does that to names such as SEPT2, so import them again as text", Show(dates[0]), len(dates))
	}
	if example := singlePrecision(names); example != "" {
		s.Warnf(line, "all long ids, such as %s, are numbers that a float32 can hold, so they may have been rounded; export them again as integers or text", Show(example))
	}
	return nil
}

// singlePrecision returns one of the ids above 2²⁴ if a float32 holds them all, and
// the chance of that is less than 1 in 1000. Otherwise it returns "".
func singlePrecision(names []string) (example string) {
	bits := 0.0
	for _, name := range names {
		if len(name) < len("16777216") || name[0] < '1' || name[0] > '9' {
			continue
		}
		x, err := strconv.ParseFloat(name, 64)
		if err != nil || x < 1<<24 || math.Mod(x, 1000) == 0 {
			continue
		}
		shortest, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', -1, 32), 64)
		if x != float64(float32(x)) && x != shortest {
			return ""
		}
		example = name
		bits += math.Floor(math.Log2(x)) - 23
	}
	if bits < 10 {
		return ""
	}
	return example
}
