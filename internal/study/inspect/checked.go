package inspect

import (
	"fmt"
	"io"

	"github.com/vertexnom/vertexnom/graph/graphio"
	"github.com/vertexnom/vertexnom/schemes"
)

func writeChecked(w io.Writer, r graphio.Reading, p schemes.Problem) {
	fmt.Fprintf(w, "found        %s\n", list(r.Found))
	fmt.Fprintf(w, "not found    %s\n", list(r.Absent))
	right := 0
	for _, s := range p.Checked {
		if s.Block == 0 {
			right++
		}
	}
	if p.Graph != nil {
		fmt.Fprintf(w, "classes      %d in the target, and %d outside it\n", right, len(p.Checked)-right)
	}
	fmt.Fprintln(w)
}
