package report

import (
	"math"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
)

// none stands in a table for a figure that does not exist.
const none = "–"

func formatFixed(x float64, decimals int) string {
	if !exists(x) {
		return none
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func formatMAP(x float64) string { return formatFixed(x, 4) }

// formatError gives 2 s.e., with further decimals if it would read as 0. It is "" if there
// is no error to speak of.
func formatError(se float64, decimals int) string {
	if !(2*se >= 1e-7) {
		return ""
	}
	return formatFixed(2*se, max(decimals, int(math.Ceil(-math.Log10(2*se*1.99)))))
}

// formatInterval gives a mean ± 2 s.e.
func formatInterval(mean, se float64, decimals int) string {
	if formatError(se, decimals) == "" {
		return formatFixed(mean, decimals)
	}
	return formatFixed(mean, decimals) + " ± " + formatError(se, decimals)
}

// formatSigned gives a difference ± 2 s.e., with its sign.
func formatSigned(e estimate, decimals int) string {
	text := formatInterval(e.mean, e.se, decimals)
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return "−" + rest
	}
	return "+" + text
}

// formatSeconds gives three significant digits, down to a microsecond.
func formatSeconds(x float64) string {
	if x <= 0 || !exists(x) {
		return formatFixed(x, 0)
	}
	return formatFixed(x, min(max(2-int(math.Floor(math.Log10(x))), 0), 6))
}

func formatPaperMAP(paper *experiments.PaperValue) string {
	switch {
	case paper == nil || paper.MAP == 0:
		return ""
	case paper.SE == 0:
		return formatFixed(paper.MAP, digits(paper))
	}
	return formatInterval(paper.MAP, paper.SE, digits(paper))
}

func formatPaperSeconds(paper *experiments.PaperValue) string {
	if paper == nil || paper.Seconds == 0 {
		return ""
	}
	text := strconv.FormatFloat(paper.Seconds, 'f', -1, 64)
	if _, decimals, _ := strings.Cut(text, "."); len(decimals) == 1 {
		text += "0" // the paper prints hundredths, and a number forgets its last zero
	}
	return text
}

// describe joins a name and the settings of a point: "medium, alpha = 0.3".
func describe(name string, point []experiments.Setting) string {
	var parts []string
	if name != "" {
		parts = append(parts, name)
	}
	for _, s := range point {
		parts = append(parts, s.Key+" = "+shown(s.Value))
	}
	return strings.Join(parts, ", ")
}
