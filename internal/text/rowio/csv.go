package rowio

import (
	"bufio"
	"io"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/textio"
)

// Quote returns a name or a label as a field of CSV that is read back as it is. It quotes whatever might pass for
// a delimiter, a comment, a keyword, a missing value or another spelling of a number, and guards against formulas.
func Quote(s string) string {
	isPlain := (s == "" || !IsMark(s)) && ID(s) == s
	s = textio.Cell(s)
	if !isPlain || strings.ContainsAny(s, "\",;| \t\r\n#%/*[{`") {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

// WriteCSV writes rows of names or labels, each as [Quote] has it.
func WriteCSV(w io.Writer, rows [][]string) error {
	out := bufio.NewWriter(w)
	for _, row := range rows {
		_, _ = out.WriteString(strings.Join(Map(row, Quote), ",") + "\n") // Flush has the error
	}
	return out.Flush()
}
