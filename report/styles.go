package report

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/experiments"
	"github.com/vertexnom/vertexnom/internal/render/chart"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// fixedStyles gives each built-in scheme the same colour and marker in every run.
var fixedStyles = []string{
	"extended-spectral", "spectral", "canonical-sampling", "likelihood", "canonical", "auto", "mean-field", "label-spreading", "pagerank",
	"belief-propagation",
}

// styles returns the style of each label. A built-in scheme, or one with a given style, has one of the
// first colours. Any other has a later colour that depends only on its label, and a pattern of its own.
func (r *Report) styles() map[string]chart.Style {
	first := len(fixedStyles)
	styles := map[string]chart.Style{}
	taken := map[int]bool{}
	for _, l := range r.Lines {
		if number := cmp.Or(l.Row.Style, 1+slices.Index(fixedStyles, l.Row.Scheme)) - 1; number >= 0 {
			styles[l.Row.Scheme] = chart.Style{Colour: number % first, Pattern: number}
			taken[number] = true
		}
	}
	pattern := 0
	for _, l := range r.Lines {
		if _, ok := styles[l.Row.Scheme]; ok {
			continue
		}
		for taken[pattern] {
			pattern++
		}
		colour := first + int(crc32.ChecksumIEEE([]byte(l.Row.Scheme))%uint32(chart.Colours-first))
		styles[l.Row.Scheme] = chart.Style{Colour: colour, Pattern: pattern}
		taken[pattern] = true
	}
	return styles
}

func displayName(row experiments.Row) string { return cmp.Or(row.Display, row.Scheme) }

var keyWords = map[string]string{
	"alpha": "signal strength α", "ambiguous": "ambiguous vertices in each block", "ambiguous_total": "ambiguous vertices",
	"add_edges": "share of false edges", "drop_edges": "share of edges lost", "wrong_seeds": "share of wrong seeds",
	"between_correlation": "correlation of the edges between the graphs",
	"dim":                 "embedding dimension", "seed_fraction": "share of each class that are seeds", "seeds": "seeds in each block", "seeds_total": "number of seeds",
}

// axisLabel puts a key into words.
func axisLabel(key string) string { return cmp.Or(keyWords[key], strings.ReplaceAll(key, "_", " ")) }

// panelTitle is like describe, with words for the keys where they are short.
func panelTitle(name string, point []experiments.Setting) string {
	const room = 20
	point = slices.Clone(point)
	for i, s := range point {
		if label := axisLabel(s.Key); len(label) <= room {
			point[i].Key = label
		}
	}
	return describe(name, point)
}

// shown returns a swept value for a reader. A list of numbers, which is stored with
// spaces, gets its brackets back.
func shown(value string) string {
	rows := strings.Split(value, "; ")
	for i, row := range rows {
		entries := strings.Fields(row)
		if len(entries) < 2 || slices.ContainsFunc(entries, func(entry string) bool { return !rowio.IsNumber(entry) }) {
			return value
		}
		rows[i] = "[" + strings.Join(entries, ", ") + "]"
	}
	if len(rows) == 1 {
		return rows[0]
	}
	return "[" + strings.Join(rows, ", ") + "]"
}

// letter heads the panels with (a), (b) and so on, if there are several.
func letter(panels []chart.Panel) {
	for i := 0; len(panels) > 1 && i < min(len(panels), 26); i++ {
		panels[i].Title = strings.TrimSpace(fmt.Sprintf("(%c) %s", 'a'+i, panels[i].Title))
	}
}
