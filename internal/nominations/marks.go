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
	Key     string   `json:"key"`
	Header  string   `json:"header"`
	Earlier []string `json:"earlier"` // the rows that were read, for all targets
	// Nominees has the start of a row for each rank, which Right or Wrong completes.
	Nominees []string `json:"nominees"`
	Right    string   `json:"right"`
	Wrong    string   `json:"wrong"`
}

func (f *Folder) newMarks(l *List, s *summary) marks {
	m := marks{Header: "vertex,label", Earlier: []string{}, Right: "yes", Wrong: "no"}
	if l.Target != "" { // its label cannot be mistaken for another class, as "yes" could
		m.Right, m.Wrong = field(l.Target), field("!"+l.Target)
	}
	start := func(_, vertex string) string { return field(vertex) + "," }
	if f.Target || slices.ContainsFunc(l.checks, func(c graphio.Check) bool { return c.Target != "" }) {
		m.Header = "target," + m.Header
		start = func(target, vertex string) string { return field(target) + "," + field(vertex) + "," }
	}
	for _, c := range l.checks {
		if c.Vertex >= 0 {
			c.Name = l.Names[c.Vertex]
		}
		m.Earlier = append(m.Earlier, start(c.Target, c.Name)+field(c.Label))
	}
	for _, e := range s.Nominations {
		m.Nominees = append(m.Nominees, start(l.Target, e.Vertex))
	}
	// Marks outlast a rerun of the same question, but do not pass to another or to the next round.
	hash := sha256.New()
	fmt.Fprintf(hash, "%q %q %q", f.Read, l.targets, m.Earlier)
	if !f.Target {
		fmt.Fprint(hash, l.Target, l.Problem.Seeds)
	}
	m.Key = fmt.Sprintf("runexp-%x", hash.Sum(nil)[:12])
	return m
}

// field always quotes, so that no name is read as a comment or a missing value.
func field(text string) string {
	return `"` + strings.ReplaceAll(textio.Cell(text), `"`, `""`) + `"`
}
