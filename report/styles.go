package report

import (
	"cmp"
	"fmt"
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

// styles numbers the labels of a run from 0. Those with no fixed or given style take the
// first that are free, beginning with the labels that the config's panels name.
func (r *Report) styles() map[string]int {
	styles, taken := map[string]int{}, map[int]bool{}
	var labels []string
	for _, f := range r.results.Figures {
		for _, p := range f.Panels {
			labels = append(labels, p.Schemes...)
		}
	}
	for _, l := range r.Lines {
		labels = append(labels, l.Row.Scheme)
		if number := cmp.Or(l.Row.Style, 1+slices.Index(fixedStyles, l.Row.Scheme)); number > 0 {
			styles[l.Row.Scheme], taken[number-1] = number-1, true
		}
	}
	next := 0
	for _, label := range labels {
		if _, ok := styles[label]; ok {
			continue
		}
		for taken[next] {
			next++
		}
		styles[label], taken[next] = next, true
	}
	return styles
}

func displayName(row experiments.Row) string { return cmp.Or(row.Display, row.Scheme) }

var keyWords = map[string]string{
	"alpha": "signal strength α", "ambiguous": "ambiguous vertices in each block", "ambiguous_total": "ambiguous vertices",
	"dim": "embedding dimension", "seed_fraction": "share of each class that are seeds", "seeds": "seeds in each block", "seeds_total": "number of seeds",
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
