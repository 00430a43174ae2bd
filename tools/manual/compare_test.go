package manual

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// tolerance is how far a fraction may differ, or a larger number in proportion to its size. Other
// processors round differently, which can move a replicate to another local optimum.
const tolerance = 0.01

var (
	// Whole numbers are counts and ids, and must agree exactly.
	measured  = regexp.MustCompile(`\d*\.\d+|\d+%`)
	tableRule = regexp.MustCompile(`^-{3,}$`)
	cellText  = regexp.MustCompile(`\S+( \S+)*`)
)

// agree reports whether two outputs are the same but for times, rounding and the widths of columns.
func agree(shown, actual string) bool {
	shown, actual = withoutTimes(shown), withoutTimes(actual)
	return measured.ReplaceAllString(shown, "#") == measured.ReplaceAllString(actual, "#") &&
		slices.EqualFunc(measured.FindAllString(shown, -1), measured.FindAllString(actual, -1), near)
}

func near(a, b string) bool {
	x, y := number(a), number(b)
	return math.Abs(x-y) <= tolerance*max(1, x, y)+1e-9
}

func number(text string) float64 {
	digits, percent := strings.CutSuffix(text, "%")
	x, _ := strconv.ParseFloat(digits, 64) // measured matches only numbers
	if percent {
		return x / 100
	}
	return x
}

// withoutTimes removes the padding of tables, and their cells under a heading with "seconds".
func withoutTimes(output string) string {
	lines := strings.Split(strings.TrimRight(output, "\n"), "\n")
	var headings, previous []cell
	for i, line := range lines {
		row := cells(line)
		switch {
		case tableRule.MatchString(line):
			headings, row = previous, nil
		case line == "":
			headings = nil
		}
		var kept []string
		for _, c := range row {
			if !slices.ContainsFunc(headings, c.isTime) {
				kept = append(kept, c.text)
			}
		}
		lines[i], previous = strings.Join(kept, "\t"), row
	}
	return strings.Join(lines, "\n")
}

// cell is a part of a line, and the columns of the terminal that it takes. Cells cannot just be
// counted, because a row may have empty ones.
type cell struct {
	text       string
	start, end int
}

func cells(line string) (row []cell) {
	for _, span := range cellText.FindAllStringIndex(line, -1) {
		row = append(row, cell{line[span[0]:span[1]], utf8.RuneCountInString(line[:span[0]]), utf8.RuneCountInString(line[:span[1]])})
	}
	return row
}

func (c cell) isTime(heading cell) bool {
	return strings.Contains(heading.text, "seconds") && c.start < heading.end && heading.start < c.end
}

func TestOutputsAgreeOnlyUpToTimesAndRounding(t *testing.T) {
	const shown = "scheme  α    MAP  seconds\n-------------------------\nauto       0.918   0.0803\n\n3 of 8 seeds, 41%, score 7.8043\n"
	for _, c := range []struct {
		old, replacement string
		want             bool
	}{
		{"0.0803", "    12", true},
		{"--\n", "-----\n", true},
		{"0.918", "0.921", true},
		{"7.8043", "7.83", true},
		{"41%", "42%", true},
		{"0.918", "0.938", false},
		{"7.8043", "-7.8043", false},
		{"41%", "44%", false},
		{"3 of", "4 of", false},
		{"auto", "auto2", false},
		{"seconds", "steps", false},
		{"7.8043\n", "7.8043\nwarning\n", false},
	} {
		if got := agree(shown, strings.Replace(shown, c.old, c.replacement, 1)); got != c.want {
			t.Errorf("with %q for %q, agree is %v", c.replacement, c.old, got)
		}
	}
}
