package formats

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// document reads XML within the limits. A fault goes to the file, and ends all loops.
type document struct {
	file    *rowio.File
	decoder *xml.Decoder
	budget  tokenBudget
	depth   int
	texts   [rowio.MaxDepth + 1][]byte // of the latest element at each depth
}

// element is an XML element whose start has just been read. It is known by its local
// name, so that any namespace or none will do. What is not asked for is skipped.
type element struct {
	Name       string
	Line       int
	attributes []xml.Attr
	depth      int
	in         *document
}

// tokenBudget stops the XML decoder from gathering an endless token.
type tokenBudget struct {
	r    io.Reader
	left int
}

func (t *tokenBudget) Read(p []byte) (int, error) {
	if t.left < 0 {
		return 0, fmt.Errorf("a tag or a text is longer than the limit of %d MiB", rowio.MaxLine>>20)
	}
	n, err := t.r.Read(p)
	t.left -= n
	return n, err
}

// newXML starts on a text in UTF-8, and returns the parent of its root element.
func newXML(text io.Reader, file *rowio.File) element {
	d := &document{file: file, budget: tokenBudget{r: text}}
	d.decoder = xml.NewDecoder(&d.budget)
	d.decoder.Entity = xml.HTMLEntity
	d.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	return element{in: d}
}

// next returns a token and its line, or nil at the end or after a fault.
func (d *document) next() (xml.Token, int) {
	d.budget.left = rowio.MaxLine
	token, err := d.decoder.Token()
	line, _ := d.decoder.InputPos()
	switch syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); {
	case isSyntax && strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		d.file.Failf(syntax.Line, "the file ends inside an element; it is cut off")
	case isSyntax:
		d.file.Failf(syntax.Line, "the XML is malformed: %.200s", syntax.Msg)
	case !errors.Is(err, io.EOF):
		d.file.Fail(line, err)
	}
	return token, line
}

// Descendants yields the elements inside e, except those that the loop reads itself.
func (e element) Descendants(yield func(element) bool) {
	for d := e.in; d.depth >= e.depth && d.file.Err() == nil; {
		token, line := d.next()
		switch token := token.(type) {
		case nil:
			return
		case xml.StartElement:
			if d.depth == rowio.MaxDepth {
				d.file.Failf(line, "elements are nested deeper than the limit of %d", rowio.MaxDepth)
				return
			}
			d.texts[d.depth] = bytes.TrimSpace(d.texts[d.depth]) // indentation must not pile up
			d.depth++
			d.texts[d.depth] = d.texts[d.depth][:0]
			if !yield(element{token.Name.Local, line, token.Attr, d.depth, d}) {
				return
			}
		case xml.CharData:
			d.texts[d.depth] = append(d.texts[d.depth], token...)
			if len(d.texts[d.depth]) > rowio.MaxLine {
				d.file.Failf(line, "a text is longer than the limit of %d MiB", rowio.MaxLine>>20)
			}
		case xml.EndElement:
			d.depth--
		}
	}
}

// Children yields the elements directly inside e.
func (e element) Children(yield func(element) bool) {
	e.Descendants(func(inner element) bool { return inner.depth > e.depth+1 || yield(inner) })
}

// Text reads e to its end, and returns its own text.
func (e element) Text() string {
	e.Descendants(func(element) bool { return true })
	return strings.TrimSpace(string(e.in.texts[e.depth]))
}

// Attribute returns the value of an attribute, or "".
func (e element) Attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
