package nominations

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// marks is what the page's script needs to save the file of checked vertices.
// All of it is CSV already, so the script only joins the pieces.
type marks struct {
	// Key names the marks in the browser's storage. The pages of one call share it.
	Key    string `json:"key"`
	Header string `json:"header"`
	// Earlier has the start and the label of each row that was read, for all targets.
	Earlier [][2]string `json:"earlier"`
	// Starts has the start of a row for each nominee and then each checked vertex. Right or Wrong completes it.
	Starts []string `json:"starts"`
	Right  string   `json:"right"`
	Wrong  string   `json:"wrong"`
}

func (f *Folder) newMarks(l *List, s *summary) marks {
	m := marks{Header: "vertex,label", Earlier: [][2]string{}, Right: field("yes"), Wrong: field("no")}
	if l.Target != "" { // its label cannot be mistaken for another class, as "yes" could
		m.Right, m.Wrong = field(l.Target), field("!"+l.Target)
	}
	start := func(_, vertex string) string { return field(vertex) + "," }
	if f.Target || slices.ContainsFunc(l.checks, func(c graphio.Check) bool { return c.Target != "" }) {
		m.Header = "target," + m.Header
		start = func(target, vertex string) string { return field(target) + "," + field(vertex) + "," }
	}
	forAll := map[int]bool{} // the vertices that have a row with no target, which a new mark must replace
	for _, c := range l.checks {
		if c.Vertex >= 0 {
			c.Name, forAll[c.Vertex] = l.Names[c.Vertex], forAll[c.Vertex] || c.Target == ""
		}
		m.Earlier = append(m.Earlier, [2]string{start(c.Target, c.Name), field(c.Label)})
	}
	for _, e := range s.Nominations {
		m.Starts = append(m.Starts, start(l.Target, e.Vertex))
	}
	for _, c := range l.Problem.Checked {
		target := l.Target
		if forAll[c.Vertex] {
			target = ""
		}
		m.Starts = append(m.Starts, start(target, l.Names[c.Vertex]))
	}
	m.Key = f.marksKey(l, m.Header)
	return m
}

// marksKey depends on what is sought, and not on the graph, the scheme or the round.
func (f *Folder) marksKey(l *List, header string) string {
	question := []string{header, f.Question}
	if f.Target {
		question = append(question, l.targets...)
	} else {
		question = append(question, l.Target)
	}
	if f.Question == "" && !f.Target {
		for _, v := range inTarget(l.Problem.Seeds) {
			question = append(question, l.Names[v])
		}
	}
	slices.Sort(question)
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", question))
	return fmt.Sprintf("runexp-%x", sum[:12])
}

// field always quotes, so that no name is read as a comment or a missing value.
func field(text string) string {
	return `"` + strings.ReplaceAll(textio.Cell(text), `"`, `""`) + `"`
}
