package nominations

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"errors"
	"html/template"
	"io"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/vertexnom/vertexnom/internal/render/chart"
	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/words"
	"github.com/vertexnom/vertexnom/schemes"
)

var (
	//go:embed page.tmpl
	pageText string
	//go:embed table.js
	tableScript string
	//go:embed marks.js
	marksScript string
	//go:embed picture.js
	pictureScript string
	//go:embed page.css
	style string

	script = tableScript + marksScript + pictureScript
)

// policy lets no script run but this one. A browser hashes it with its line ends as LF, whatever the source had.
func policy(script string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(script, "\r\n", "\n")))
	return "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"plain":  tabular.Plain,
	"script": func() template.JS { return template.JS(script) },
	"style":  func() template.CSS { return template.CSS(style) },
	"count":  words.Count,
	"policy": func() string { return policy(script) },
	"plus":   func(a, b int) int { return a + b },
}).Parse(pageText))

func (f *Folder) render(name, layout string, data any) error {
	return f.files.Write(name, func(w io.Writer) error { return pages.ExecuteTemplate(w, layout, data) })
}

// page is what is shown of one list.
type page struct {
	Run
	List                       *summary
	Evidence, Trust            string
	Indexed                    bool
	Named                      bool // the list has a column of names
	Probable                   bool // and one of probabilities
	Marks                      marks
	Checked, Seeds, OtherSeeds []knownVertex
	HiddenSeeds                int // that are too many to list
	Recovery                   template.URL
	Picture                    picture
	DotOfRank                  map[int]string // as in a knownVertex
	GraphML                    string         // the file's name
}

// writeList writes the page and the subgraph of a list. Their name has no extension yet.
func (f *Folder) writeList(name string, l *List, s *summary) error {
	g := newSubgraph(l, len(s.Nominations))
	p := page{
		Run: f.Run, List: s, Evidence: l.Evidence(), Trust: trustSentence(l),
		Indexed: f.Target, Named: l.Shown != nil, Probable: l.Result.Probabilities != nil,
		Marks: f.newMarks(l, s), Picture: newPicture(l, g), DotOfRank: map[int]string{}, GraphML: path.Base(name) + ".graphml",
	}
	p.addKnown(l, g, f.Shown())
	if s.HeldOut != nil {
		var svg bytes.Buffer
		if err := recovery(s.HeldOut.Ranks, s.Ranked).WriteSVG(&svg); err != nil {
			return err
		}
		p.Recovery = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))
	}
	return errors.Join(
		f.render(name+".html", "list", p),
		f.files.Write(name+".graphml", func(w io.Writer) error { return writeGraphML(w, l, s, g, p.Picture.Dots) }),
	)
}

// knownVertex is a seed or a checked vertex.
type knownVertex struct {
	Vertex, Name string
	Mark         string // "right" or "wrong"
	Dot          string // its number in the picture, or ""
}

// addKnown lists all the checked vertices, and at most so many of the seeds outside the target.
func (p *page) addKnown(l *List, g *subgraph, most int) {
	describe := func(s schemes.Seed) knownVertex {
		k := knownVertex{Vertex: l.Names[s.Vertex], Mark: "wrong"}
		if l.Shown != nil {
			k.Name = l.Shown[s.Vertex]
		}
		if s.Block == 0 {
			k.Mark = "right"
		}
		if i := slices.IndexFunc(g.members, func(m member) bool { return m.vertex == s.Vertex }); i >= 0 {
			k.Dot = strconv.Itoa(i)
		}
		return k
	}
	for _, c := range l.Problem.Checked {
		p.Checked = append(p.Checked, describe(c))
	}
	for _, s := range l.Problem.Seeds {
		switch {
		case s.Block == 0:
			p.Seeds = append(p.Seeds, describe(s))
		case len(p.OtherSeeds) < most:
			p.OtherSeeds = append(p.OtherSeeds, describe(s))
		default:
			p.HiddenSeeds++
		}
	}
	for i, m := range g.members {
		if rank := slices.Index(l.top(len(p.List.Nominations)), m.vertex); rank >= 0 {
			p.DotOfRank[rank+1] = strconv.Itoa(i)
		}
	}
}

// recovery plots how many of the held-out seeds come within each depth of the list.
func recovery(ranks []int, ranked int) chart.Figure {
	const points = 40
	found := chart.Series{Name: "this list"}
	chance := chart.Series{Name: "chance", Style: chart.Reference}
	for i, last := 0, 0.0; i <= points; i++ {
		depth := math.Round(math.Pow(float64(ranked+1), float64(i)/points))
		if depth == last {
			continue
		}
		count, _ := slices.BinarySearch(ranks, int(depth)+1)
		found.Points = append(found.Points, chart.Point{X: depth, Y: float64(count)})
		chance.Points = append(chance.Points, chart.Point{X: depth, Y: float64(len(ranks)) * depth / float64(ranked+1)})
		last = depth
	}
	return chart.Figure{Panels: []chart.Panel{{
		X: chart.Axis{Label: "position in the list", MayBeLog: true}, Y: chart.Axis{Label: "held-out seeds found", Include: []float64{0}},
		Series: []chart.Series{found, chance},
	}}}
}

// firstClause shortens a warning.
func firstClause(warning string) string {
	if before, after, _ := strings.Cut(warning, ": "); strings.Contains(before, ", line ") {
		warning = after // without the name of the file
	}
	if i := strings.IndexAny(warning, ":;"); i > 0 {
		return warning[:i]
	}
	return warning
}
