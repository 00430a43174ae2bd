package formats

import (
	"bytes"
	"io"

	"github.com/vertexnom/vertexnom/internal/input/reduce"
	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// readLGL reads the format of the Large Graph Layout: a line "# vertex", and
// under it a line for each neighbour, with or without a weight.
func (b *reader) readLGL(text io.Reader) error {
	in := rowio.NewLines(text, b.File)
	b.Direction = reduce.Undirected
	var vertex []byte
	for in.Scan() {
		line, marked := bytes.CutPrefix(bytes.TrimSpace(in.Text), []byte("#"))
		switch words := bytes.Fields(line); {
		case len(words) == 0:
		case marked && len(words) == 1:
			vertex = append(vertex[:0], words[0]...)
			b.AddNamed(in.Number, vertex, nil, nil)
		case marked || len(words) > 2 || vertex == nil:
			in.Rejectf(`%s is neither "# vertex" nor a neighbour below one`, rowio.Show(in.Text))
		default:
			b.AddNamed(in.Number, vertex, words[0], cellAt(words, 1))
		}
	}
	b.CloseNames(false)
	return nil
}
