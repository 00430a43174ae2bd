package layout

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

var delimiterNames = map[string]byte{"tab": '\t', `\t`: '\t', "space": rowio.ByBlanks, "none": rowio.ByLine, "comma": ',', "semicolon": ';'}

// parseDelimiter returns 0 for a text that names none.
func parseDelimiter(text string) byte {
	if len(text) == 1 && text[0] < utf8.RuneSelf && text != `"` {
		return text[0]
	}
	return delimiterNames[strings.ToLower(text)]
}

func delimiterName(delimiter byte) string {
	return cmp.Or(map[byte]string{'\t': "tab", rowio.ByBlanks: "space", rowio.ByLine: "none"}[delimiter], string(delimiter))
}

// open starts on the rows of a file. If isName is set, a line that starts with a name is no comment.
func (s Stated) open(in *rowio.Input, isName func(string) bool) (*rowio.Table, error) {
	if in.Text == nil {
		return in.Table(s.skip())
	}
	return s.split(rowio.NewLines(in.Text, in.File), parseDelimiter(s.Delimiter), isName)
}

// split starts on the rows of a text. A delimiter of 0 is guessed.
func (s Stated) split(lines *rowio.Lines, delimiter byte, isName func(string) bool) (*rowio.Table, error) {
	text := rowio.NewText(lines, s.skip(), isName)
	delimiter = cmp.Or(delimiter, text.Declared)
	if delimiter == 0 {
		delimiter = chooseDelimiter(text.Sample)
	}
	return text.Split(delimiter)
}

// blankSeparated matches lines of blank-separated cells whose commas separate nothing: they
// are decimal commas, or lie in the dictionary that NetworkX writes.
var blankSeparated = regexp.MustCompile(`^([^\s,]+\s+[^\s,]+\s+\{.*\}|` +
	`[^\s,]+\s+[^\s,]+(\s+-?\d+(,\d+)?([eE][-+]?\d+)?)+|-?\d+(,\d+)?(\s+-?\d+(,\d+)?){2,})$`)

// chooseDelimiter returns the delimiter that splits most of the sample and
// gives the most lines the same number of cells, or else blanks.
func chooseDelimiter(sample [][]byte) byte {
	best := byte(rowio.ByBlanks)
	bestScore := 0
	var cells [][]byte
	for _, delimiter := range []byte("\t;,|") {
		widths := make(map[int]int)
		divided := 0
		whole := 0
		score := 0
		spaced := false
		for _, line := range sample {
			cells, _ = rowio.Split(cells[:0], line, delimiter)
			if len(cells) < 2 || delimiter == ',' && blankSeparated.Match(bytes.TrimSpace(line)) {
				if divided > 0 { // lines above the first that is divided may be a title
					whole++
				}
				continue
			}
			divided++
			widths[len(cells)]++
			score = max(score, widths[len(cells)])
			spaced = spaced || bytes.IndexByte(bytes.Join(cells, nil), ' ') >= 0
		}
		mixedBlanks := delimiter == '\t' && whole > 0 && !spaced
		if score > bestScore && divided > whole && len(sample)-divided-whole <= rowio.MaxTitle && !mixedBlanks {
			best, bestScore = delimiter, score
		}
	}
	return best
}
