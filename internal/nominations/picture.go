package nominations

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
)

// picture is a subgraph as the page draws it.
type picture struct {
	Width, Height float64
	Dots          []dot // one for each member
	Strokes       []stroke
	Roles, Layers []legendEntry
	Caption       string
}

type dot struct {
	Name, Label, Role string
	Rank              int // 0 unless it is a nominee
	X, Y              float64
}

type stroke struct {
	Path, Colour string
	Width        float64
	A, B         int // its dots
	// Spare says that it shows only when one of those is chosen.
	Spare bool
}

// legendEntry explains a role or a colour.
type legendEntry struct{ Key, Text string }

var roleLegend = []legendEntry{
	{roleNominee, "nominee, with its rank"},
	{roleSeed, "seed"},
	{roleChecked, "checked and right"},
	{roleConnector, "common neighbour"},
}

// layerColours are from the palettes of Okabe and Ito and of Paul Tol. Further layers are grey.
var layerColours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#332288", "#999933", "#56b4e9", "#882255"}

const grey = "#98a1ab"

// columns measures text in the same way in every locale.
var columns = runewidth.Condition{}

func newPicture(l *List, g *subgraph) picture {
	const longestLabel, letterWidth, labelOffset = 18, 8.5, 8
	p := picture{Width: pictureWidth}
	var names []string
	for _, m := range g.members {
		names = append(names, tabular.Plain(l.display(m.vertex)))
	}
	var widths []float64
	for i, m := range g.members {
		d := dot{Name: names[i], Label: shorten(names[i], names, longestLabel), Role: m.role}
		if m.role == roleNominee {
			d.Rank = i + 1
		}
		p.Dots = append(p.Dots, d)
		widths = append(widths, max(40, letterWidth*float64(columns.StringWidth(d.Label))+8))
	}
	drawn := slices.DeleteFunc(slices.Clone(g.pairs), func(pair pair) bool { return !pair.drawn })
	var edges [][2]int
	for _, pair := range drawn {
		edges = append(edges, [2]int{pair.a, pair.b})
	}
	at, height := layOut(widths, edges)
	p.Height = math.Ceil(height)
	for i := range at {
		at[i] = r2.Vec{X: math.Round(at[i].X), Y: math.Round(at[i].Y) - labelOffset}
		p.Dots[i].X, p.Dots[i].Y = at[i].X, at[i].Y
	}
	colours := p.colourLayers(g)
	for _, pair := range g.pairs {
		aside := detour(at, pair)
		for i, k := range pair.links {
			s := stroke{Colour: colours[k.layer], Width: 1.2, A: pair.a, B: pair.b, Spare: !pair.drawn}
			if isWeighted(g.layers[k.layer]) {
				s.Width = math.Round(7+15*k.strength*k.strength) / 10
			}
			bend := aside + float64(2*i+1-len(pair.links))*layerBend // so that the layers of a pair lie side by side
			s.Path = linkPath(at[pair.a], at[pair.b], bend, k.leads, isDirected(g.layers[k.layer]))
			p.Strokes = append(p.Strokes, s)
		}
	}
	for _, entry := range roleLegend {
		if slices.ContainsFunc(p.Dots, func(d dot) bool { return d.Role == entry.Key }) {
			p.Roles = append(p.Roles, entry)
		}
	}
	p.Caption = caption(g, len(drawn))
	return p
}

// shorten cuts a long name to a width, but keeps the part that tells it from the others.
func shorten(name string, others []string, width int) string {
	if columns.StringWidth(name) <= width {
		return name
	}
	letters := []rune(name)
	shared := 0
	for _, other := range others {
		for other != name && shared < len(letters) && strings.HasPrefix(other, string(letters[:shared+1])) {
			shared++
		}
	}
	if columns.StringWidth(string(letters[:shared])) > width-3 {
		name = "…" + string(letters[max(0, shared-width/3):])
	}
	return columns.Truncate(name, width, "…")
}

// colourLayers returns the colour of each layer, and lists those that have links in the legend.
func (p *picture) colourLayers(g *subgraph) []string {
	colours := slices.Repeat([]string{grey}, len(g.layers))
	if len(g.layers) == 1 {
		return colours
	}
	used := make([]bool, len(g.layers))
	for _, pair := range g.pairs {
		for _, k := range pair.links {
			used[k.layer] = true
		}
	}
	next := 0
	for i, layer := range g.layers {
		if used[i] && next >= len(layerColours) {
			p.Layers = append(p.Layers, legendEntry{grey, "other layers"})
			break
		} else if used[i] {
			colours[i] = layerColours[next]
			p.Layers = append(p.Layers, legendEntry{colours[i], layer.Name})
		}
		// If there are colours for all, a layer has the same one on every page.
		if used[i] || len(g.layers) <= len(layerColours) {
			next++
		}
	}
	return colours
}

// caption says what a picture leaves out.
func caption(g *subgraph, drawn int) string {
	var sentences []string
	known := 0
	linked := map[int]bool{}
	for _, m := range g.members {
		if m.isKnown() {
			known++
		}
	}
	for _, p := range g.pairs {
		linked[p.a], linked[p.b] = true, true
	}
	if known < g.known {
		sentences = append(sentences, fmt.Sprintf("Of the %d known targets, these %d have the most links to the nominees.", g.known, known))
	}
	weighted := slices.ContainsFunc(g.layers, isWeighted)
	if drawn < len(g.pairs) {
		measure := "those whose ends have the fewest other links"
		if weighted {
			measure = "the strongest"
		}
		sentences = append(sentences, fmt.Sprintf("Of %d linked pairs, %d are drawn: %s, and enough to keep the vertices connected.", len(g.pairs), drawn, measure))
	}
	if weighted && drawn > 0 {
		sentences = append(sentences, "A thicker line has a greater weight.")
	}
	if drawn == 0 {
		sentences = append(sentences, "No two of these vertices are linked.")
	} else if len(linked) < len(g.members) {
		sentences = append(sentences, "The vertices in a row at the bottom have no link to the others.")
	}
	return strings.Join(sentences, " ")
}
