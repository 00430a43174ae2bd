package graphio

import (
	"bytes"
	"io"
	"regexp"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

func init() {
	register(format{name: "lgl", title: "LGL", rank: 60, signature: regexp.MustCompile(`\A\s*# ?\S+[ \t]*\n`), confirm: isLGL, read: (*builder).readLGL})
}

// isLGL tells LGL from an edge list under comments of one word. Its other lines
// have one name, or else a name and a weight, and some name also follows a #.
func isLGL(head []byte) bool {
	heads, neighbours, alone := map[string]bool{}, map[string]bool{}, 0
	for line := range bytes.Lines(head[:bytes.LastIndexByte(head, '\n')+1]) {
		name, marked := bytes.CutPrefix(bytes.TrimSpace(line), []byte("#"))
		switch words := strings.Fields(string(name)); {
		case len(words) == 0:
		case marked && len(words) == 1:
			heads[words[0]] = true
		case marked, len(words) > 2, len(words) == 2 && !rowio.IsNumber(words[1]), len(words) == 1 && strings.ContainsAny(words[0], ",;|"):
			return false
		default:
			neighbours[words[0]], alone = true, alone+2-len(words)
		}
	}
	for name := range heads {
		if neighbours[name] && len(heads) > 1 {
			return true
		}
	}
	return alone > 0 && alone >= len(neighbours)
}

// readLGL reads the format of the Large Graph Layout: a line "# vertex", and
// under it a line for each neighbour, with or without a weight.
func (b *builder) readLGL(text io.Reader) error {
	in := rowio.NewLines(text, b.File)
	b.direction = undirected
	var vertex []byte
	for in.Scan() {
		line, marked := bytes.CutPrefix(bytes.TrimSpace(in.Text), []byte("#"))
		switch words := bytes.Fields(line); {
		case len(words) == 0:
		case marked && len(words) == 1:
			vertex = append(vertex[:0], words[0]...)
			b.addNamed(in.Number, nil, vertex, nil)
		case marked || len(words) > 2 || vertex == nil:
			in.Rejectf(`%s is neither "# vertex" nor a neighbour below one`, rowio.Show(in.Text))
		default:
			b.addNamed(in.Number, cellAt(words, 1), vertex, words[0])
		}
	}
	b.closeNames(0, 1)
	return nil
}
