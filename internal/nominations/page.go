package nominations

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"math"
	"path"
	"slices"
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
	//go:embed page.css
	style string

	script = tableScript + marksScript
)

var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"plain":  tabular.Plain,
	"script": func() template.JS { return template.JS(script) },
	"style":  func() template.CSS { return template.CSS(style) },
	"count":  words.Count,
	// The policy lets no script run but this one.
	"policy": func() string {
		sum := sha256.Sum256([]byte(script))
		return "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
	},
}).Parse(pageText))

func (f *Folder) render(name, layout string, data any) error {
	return f.files.Write(name, func(w io.Writer) error { return pages.ExecuteTemplate(w, layout, data) })
}

// page is what is shown of one list.
type page struct {
	Run
	List            *summary
	Evidence, Trust string
	Indexed         bool
	Named           bool // the list has a column of names
	Probable        bool // and one of probabilities
	Marks           marks
	Recovery        template.URL
	Picture         picture
	GraphML         string // the file's name
}

// writeList writes the page and the subgraph of a list. Their name has no extension yet.
func (f *Folder) writeList(name string, l *List, s *summary) error {
	g := newSubgraph(l, len(s.Nominations))
	p := page{
		Run: f.Run, List: s, Evidence: l.Evidence(), Trust: trustSentence(l),
		Indexed: f.Target, Named: l.Shown != nil, Probable: l.Result.Probabilities != nil,
		Marks: f.newMarks(l, s), Picture: newPicture(l, g), GraphML: path.Base(name) + ".graphml",
	}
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

// recovery plots how many of the held-out seeds come within each depth of the list.
func recovery(ranks []int, ranked int) chart.Figure {
	const points = 40
	found, chance := chart.Series{Name: "this list"}, chart.Series{Name: "chance", Style: chart.Reference}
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

// indexRow is the little that is kept of each of many lists.
type indexRow struct {
	Target, Stem, Top, Remark string
	Seeds                     int
	HeldOut                   *schemes.HeldOut
}

// newIndexRow names the page by its number, as a target's name may not suit a file.
func newIndexRow(s *summary, number int) indexRow {
	row := indexRow{Target: s.Target, Seeds: s.Seeds, Remark: s.Error}
	if s.Error != "" {
		return row
	}
	var top, remarks []string
	for _, e := range s.Nominations[:min(3, len(s.Nominations))] {
		top = append(top, cmp.Or(*cmp.Or(e.Name, new(string)), e.Vertex))
	}
	for _, warning := range s.Warnings {
		remarks = append(remarks, firstClause(warning))
	}
	row.Stem, row.Top, row.Remark = fmt.Sprintf("targets/%d", number), strings.Join(top, ", "), strings.Join(remarks, "; ")
	if s.HeldOut != nil {
		row.HeldOut = &schemes.HeldOut{Found: s.HeldOut.Found, Depth: s.HeldOut.Depth, Chance: s.HeldOut.Chance}
	}
	return row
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
