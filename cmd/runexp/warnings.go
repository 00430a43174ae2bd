package main

import (
	"fmt"
	"io"

	"github.com/vertexnom/vertexnom/internal/render/tabular"
	"github.com/vertexnom/vertexnom/internal/text/tally"
)

// printTargetWarnings prints each warning once, with a count of the targets that have it,
// whose names are the sources. The files that a command writes keep each one whole.
func printTargetWarnings(w io.Writer, warnings *tally.Tally, targets int) {
	for _, g := range warnings.Groups {
		where := g.Sources[0]
		if g.Count > 1 {
			where = fmt.Sprintf("%d of %d targets (%s)", g.Count, targets, g.Names())
		}
		fmt.Fprintln(w, "warning:", tabular.Plain(where+": "+g.Text()))
	}
}
