package nominations

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/vertexnom/vertexnom/schemes"
)

// indexRow is the little that is kept of each of many lists.
type indexRow struct {
	Target, Stem, Top, Remark string
	Seeds                     int // of this target
	MedianRank                int // of those when held out
	HeldOut                   *schemes.HeldOut
}

// newIndexRow names the page by its number, as a target's name may not suit a file.
func newIndexRow(l *List, s *summary, number int) indexRow {
	row := indexRow{Target: s.Target, Seeds: len(inTarget(l.Problem.Seeds)), Remark: s.Error}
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
	row.Stem = fmt.Sprintf("targets/%d", number)
	row.Top = strings.Join(top, ", ")
	row.Remark = strings.Join(remarks, "; ")
	if s.HeldOut != nil {
		row.HeldOut = &schemes.HeldOut{Found: s.HeldOut.Found, Depth: s.HeldOut.Depth, Chance: s.HeldOut.Chance}
		row.MedianRank = medianRank(s.HeldOut)
	}
	return row
}
