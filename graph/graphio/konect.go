package graphio

import (
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// konectBanner starts a KONECT file, and gives the kind of graph and the kind of weights.
var konectBanner = regexp.MustCompile(`\A\s*[%#]\s*(sym|asym|bip)[ \t]+(\S+)[ \t]*\n`)

func init() {
	register(format{name: "konect", title: "KONECT edge list", rank: 1, hasColumns: true, signature: konectBanner, read: (*builder).readKONECT})
}

// rightSide starts the names of the second side, which is numbered from 1 as the first is.
const rightSide = "right:"

func (b *builder) readKONECT(text io.Reader) error {
	t, err := rowio.ReadText(rowio.NewLines(text, b.File), rowio.ByBlanks, nil)
	if err != nil {
		return err
	}
	var kinds []string
	if len(t.Comments) > 0 {
		kinds = konectBanner.FindStringSubmatch("%" + strings.Join(t.Comments[0].Cells, " ") + "\n")
	}
	if kinds == nil {
		return b.Errorf(1, `the file does not start with a comment such as "%% bip unweighted", so it is not from KONECT`)
	}
	b.direction = stated(kinds[1] == "asym")
	if kinds[1] == "bip" {
		b.secondPrefix = rightSide
		b.Notef(t.Comments[0].Line, "the graph is bipartite, so the vertices of the second column are called %s1, %[1]s2 and so on", rightSide)
	}
	if kinds[2] == "dynamic" {
		return b.readChanges(t)
	}
	b.guessed = true // a rating or a sign of 0 is an edge too
	b.opt.Header = "no"
	b.opt.EdgeColumns = cmp.Or(b.opt.EdgeColumns, [2]string{"1", "2"})
	return b.readEdgeList(t)
}

// readChanges reads rows that add an edge with +1 or remove it with -1, at a time.
// The graph is what is left after the last.
func (b *builder) readChanges(t *rowio.Table) error {
	type change struct {
		ends       [2]string
		sign, time float64
	}
	var latest []change
	place := map[[2]string]int{}
	for t.Scan() {
		c := change{ends: [2]string{string(t.Cell(0)), b.secondPrefix + string(t.Cell(1))}}
		c.time, _ = rowio.ParseNumber(t.Cell(3))
		if c.sign, _ = rowio.ParseNumber(t.Cell(2)); c.sign != 1 && c.sign != -1 {
			return b.Errorf(t.Line, "the row %v of a dynamic graph has no +1 or -1 after its vertices; the file may be cut off", t.Row())
		}
		key := c.ends
		if b.direction == undirected {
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
			b.addNamed(0, nil, from, to)
		} else {
			b.addNamed(0, nil, from, nil)
			b.addNamed(0, nil, to, nil)
			removed++
		}
	}
	b.Notef(0, "the graph is dynamic, and is read as it is after its last change: -1 has removed %d of its %d edges", removed, len(latest))
	b.closeNames(0, 1)
	return nil
}
