package rowio

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// IsMark reports whether a cell is empty, or is exactly what a program writes for
// a missing value. Other spellings, such as Nan and none, may be names.
func IsMark[T string | []byte](cell T) bool {
	switch string(cell) {
	case "", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NaT", "NULL", "null", "(null)", "None", `\N`, "?", "-", "–", "—", ".",
		"#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#DIV/0!", "#SPILL!", "#CALC!":
		return true
	}
	return false
}

// IsMissing is [IsMark] in any letter case, for a cell that cannot be a name.
func IsMissing(cell string) bool {
	return IsMark(cell) || IsMark(strings.ToUpper(cell)) || IsMark(strings.ToLower(cell)) || strings.EqualFold(cell, "none")
}

var (
	groupedByCommas = regexp.MustCompile(`^[+-]?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})$`)
	groupedByPoints = regexp.MustCompile(`^[+-]?\d{1,3}((\.\d{3})+,\d+|(\.\d{3}){2,})$`)
	groupedBySpaces = regexp.MustCompile(`^[+-]?\d{1,3}([ '’\x{a0}\x{202f}]\d{3})+([.,]\d+)?$`)
	unspace         = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "")
	money           = regexp.MustCompile(`^(?:([-+(]?)\p{Sc}\pZ?([-(]?\d[\d.,' ]*)\)?|([-+(]?)(\d[\d.,'\pZ]*?)\pZ?\p{Sc}\)?)$`)
	thousands       = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{3})$`)
)

// IsGroupedOnce reports whether a number is like 1,234, whose comma may mark
// decimals or thousands.
func IsGroupedOnce(text []byte) bool { return thousands.Match(text) }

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

// ParseNumber parses a number as programs and spreadsheets write it: with a decimal
// point or comma, grouped thousands, a percent or currency sign, or as TRUE or FALSE.
func ParseNumber(text []byte) (float64, bool) {
	if n, ok := ParseCount(text); ok {
		return float64(n), true
	}
	if bytes.IndexByte(text, '_') >= 0 { // Go allows 1_2, which is a name
		return 0, false
	} else if x, err := strconv.ParseFloat(string(text), 64); err == nil {
		return x, !math.IsNaN(x)
	}
	if first, _ := utf8.DecodeRune(text); unicode.IsLetter(first) {
		if bytes.EqualFold(text, []byte("true")) {
			return 1, true
		}
		return 0, bytes.EqualFold(text, []byte("false"))
	}
	s, percent := strings.CutSuffix(strings.Replace(string(text), "−", "-", 1), "%")
	if m := money.FindStringSubmatch(s); m != nil {
		s = strings.Replace(strings.Join(m[1:], ""), "(", "-", 1) // accountants put a loss in brackets
		if thousands.MatchString(s) {
			s += ".0" // money has no three decimals
		}
	}
	switch s = strings.TrimSpace(s); {
	case len(s) < len("1,000"): // too short to be grouped
	case groupedByCommas.MatchString(s):
		s = strings.ReplaceAll(s, ",", "")
	case groupedByPoints.MatchString(s):
		s = strings.ReplaceAll(s, ".", "")
	case groupedBySpaces.MatchString(s):
		s = unspace.Replace(s)
	}
	x, err := strconv.ParseFloat(strings.Replace(s, ",", ".", 1), 64)
	if percent {
		x /= 100
	}
	return x, err == nil && !math.IsNaN(x)
}

// ParseGrouped is [ParseNumber] for a column whose commas group thousands.
func ParseGrouped(text []byte) (float64, bool) {
	if IsGroupedOnce(text) {
		text = bytes.Replace(text, []byte(","), nil, 1)
	}
	return ParseNumber(text)
}

// IsNumber reports whether [ParseNumber] reads the cell.
func IsNumber(cell string) bool {
	_, ok := ParseNumber([]byte(cell))
	return ok
}

// IsFraction reports whether a cell is a number that counts nothing, or NetworkX's dictionary of weights.
func IsFraction(cell string) bool {
	x, ok := ParseNumber([]byte(cell))
	return ok && (x != math.Trunc(x) || x < 0) || isDictionary(cell)
}

// IsCode reports whether a cell is a number with a leading zero, as postal codes are.
func IsCode(cell string) bool {
	_, whole := ParseCount(cell)
	return whole && len(cell) > 1 && cell[0] == '0'
}

// spellFloat writes whole numbers in full as far as they are exact.
func spellFloat(x float64, bits int) string {
	if math.IsNaN(x) {
		return ""
	} else if x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		return strconv.FormatFloat(x, 'f', 0, bits)
	}
	return strconv.FormatFloat(x, 'g', -1, bits)
}

var (
	date = regexp.MustCompile(`^(?:(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)[-/.](\d\d?)[-/.](\d{4})|(\d\d?)/(\d\d?)/(\d\d))` +
		`(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([AP]M)? ?(?:Z|UTC|[-+]\d\d:?\d*)?)?$`)
	monthAndDay = regexp.MustCompile(`^(\d\d?-(?i:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sept?|Oct|Nov|Dec)(-\d\d)?|(Mar|Sep|Oct|Dec)-\d\d)$`)
	namedMonth  = regexp.MustCompile(`^(?:(\d\d?)[- ]([A-Za-z]{3,9})[- ]|([A-Za-z]{3,9}) (\d\d?), )(\d{4})$`)
)

const secondsPerDay = 24 * 60 * 60

// ParseDate returns the days from 1970 to a date, with any time of day but without
// regard to its zone. If the year comes last, dayFirst says what comes first.
func ParseDate(cell string, dayFirst bool) (days float64, ok bool) {
	if m := namedMonth.FindStringSubmatch(cell); m != nil {
		t, err := time.Parse("2 Jan 2006", fmt.Sprintf("%s %.3s %s", m[1]+m[4], m[2]+m[3], m[5]))
		return float64(t.Unix() / secondsPerDay), err == nil
	}
	m := date.FindStringSubmatch(cell)
	if m == nil {
		return 0, false
	}
	field := func(text string) int { n, _ := ParseCount(text); return n }
	year := field(m[1] + m[6] + m[9])
	month := field(m[2] + m[4] + m[7])
	day := field(m[3] + m[5] + m[8])
	hour := field(m[10])
	if dayFirst && m[1] == "" {
		month, day = day, month
	}
	if m[9] != "" {
		year = 1969 + (year+31)%100 // as POSIX reads a year of two digits
	}
	if m[13] != "" {
		hour = hour%12 + 12*strings.Count(m[13], "P")
	}
	t := time.Date(year, time.Month(month), day, hour, field(m[11]), field(m[12]), 0, time.UTC)
	return float64(t.Unix()) / secondsPerDay, int(t.Month()) == month && t.Day() == day
}

func spellDate(t time.Time) string {
	return strings.TrimSuffix(t.UTC().Format("2006-01-02 15:04:05.999999999"), " 00:00:00")
}

// IsDate reports whether a cell is a date, also one such as 2-Sep, which is what a
// spreadsheet makes of the name SEPT2.
func IsDate(cell string) bool {
	if !strings.ContainsAny(cell[:min(len(cell), 5)], "-/. ") && !strings.Contains(cell, ", ") {
		return false
	}
	_, monthFirst := ParseDate(cell, false)
	_, dayFirst := ParseDate(cell, true)
	return monthFirst || dayFirst || monthAndDay.MatchString(cell)
}
