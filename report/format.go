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

// formatError gives the half-width of an interval, with further decimals if it would read
// as 0. It is "" if there is no error to speak of.
func formatError(halfWidth float64, decimals int) string {
	if !(halfWidth >= 1e-7) {
		return ""
	}
	return formatFixed(halfWidth, max(decimals, int(math.Ceil(-math.Log10(halfWidth*1.99)))))
}

func formatAround(mean, halfWidth float64, decimals int) string {
	if formatError(halfWidth, decimals) == "" {
		return formatFixed(mean, decimals)
	}
	return formatFixed(mean, decimals) + " ± " + formatError(halfWidth, decimals)
}

// interval ends the heading of a column that formatInterval fills.
const interval = " ± 95% CI"

// formatInterval gives a mean with its 95% confidence interval.
func formatInterval(e estimate, decimals int) string {
	return formatAround(e.mean, e.halfWidth(), decimals)
}

// formatSigned gives a difference with its sign and its interval.
func formatSigned(e estimate, decimals int) string {
	text := formatInterval(e, decimals)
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

// formatPaper gives the published figure, in whichever metric it is, ± 2 standard errors as the paper prints it.
func formatPaper(paper *experiments.PaperValue) string {
	if value := published(paper).value; value > 0 {
		return formatAround(value, 2*paper.SE, digits(paper))
	}
	return ""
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
