package formats

import (
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/input/layout"
	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// rightSide starts the names of the second side, which is numbered from 1 as the first is.
const rightSide = "right:"

func (b *reader) readKONECT(t *rowio.Table) error {
	var kinds []string
	if len(t.Comments) > 0 {
		kinds = layout.KONECTBanner.FindStringSubmatch("%" + strings.Join(t.Comments[0].Cells, " ") + "\n")
	}
	if kinds == nil {
		return b.Errorf(1, `the file does not start with a comment such as "%% bip unweighted", so it is not from KONECT`)
	}
	b.Direction = reduce.Stated(kinds[1] == "asym")
	prefix := ""
	if kinds[1] == "bip" {
		prefix = rightSide
		b.Notef(t.Comments[0].Line, "the graph is bipartite, so the vertices of the second column are called %s1, %[1]s2 and so on", rightSide)
	}
	if kinds[2] == "dynamic" {
		return b.readChanges(t, prefix)
	}
	return b.readEdges(t, prefix)
}

// readChanges reads rows that add an edge with +1 or remove it with -1, at a time.
// The graph is what is left after the last.
func (b *reader) readChanges(t *rowio.Table, prefix string) error {
	type change struct {
		ends       [2]string
		sign, time float64
	}
	var latest []change
	place := map[[2]string]int{}
	for t.Scan() {
		c := change{ends: [2]string{string(t.Cell(0)), prefix + string(t.Cell(1))}}
		c.time, _ = rowio.ParseNumber(t.Cell(3))
		c.sign, _ = rowio.ParseNumber(t.Cell(2))
		if c.sign != 1 && c.sign != -1 {
			return b.Errorf(t.Line, "the row %v of a dynamic graph has no +1 or -1 after its vertices; the file may be cut off", t.Row())
		}
		key := c.ends
		if b.Direction == reduce.Undirected {
			slices.Sort(key[:])
		}
		if i, seen := place[key]; !seen {
			place[key] = len(latest)
			latest = append(latest, c)
		} else if c.time >= latest[i].time {
			latest[i] = c
		}
	}
	removed := 0
	for _, c := range latest {
		if from, to := []byte(c.ends[0]), []byte(c.ends[1]); c.sign > 0 {
			b.AddNamed(0, from, to, nil)
		} else {
			b.AddNamed(0, from, nil, nil)
			b.AddNamed(0, to, nil, nil)
			removed++
		}
	}
	b.Notef(0, "the graph is dynamic, and is read as it is after its last change: -1 has removed %d of its %d edges", removed, len(latest))
	b.CloseNames(false)
	return nil
}
