package graphio

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/vertexnom/vertexnom/internal/text/rowio"
)

// xmlProlog matches what may come before the root element.
const xmlProlog = `(?is)\A\s*(<\?.*?\?>\s*|<!.*?>\s*)*`

// xmlReader reads XML within the limits, by the local names of its elements, so
// that any namespace or none will do.
type xmlReader struct {
	file    *rowio.File
	decoder *xml.Decoder
	budget  tokenBudget
	depth   int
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

func newXMLReader(text io.Reader, file *rowio.File) *xmlReader {
	x := &xmlReader{file: file, budget: tokenBudget{r: text}}
	x.decoder = xml.NewDecoder(&x.budget)
	x.decoder.Entity = xml.HTMLEntity
	x.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	return x
}

// root calls visit for each child of the root element, which must have that name.
func (x *xmlReader) root(name, format string, visit func(xml.StartElement) error) error {
	return x.each(func(e xml.StartElement) error {
		if !strings.EqualFold(e.Name.Local, name) {
			return x.file.Errorf(x.line(), "the root element is <%s>, so the file is not %s", e.Name.Local, format)
		}
		return x.each(visit)
	})
}

// each is like children, without the text.
func (x *xmlReader) each(visit func(xml.StartElement) error) error {
	_, err := x.children(visit)
	return err
}

func (x *xmlReader) line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// children calls visit for each child of the current element, which visit must
// read to its end, and returns the element's own text.
func (x *xmlReader) children(visit func(xml.StartElement) error) ([]byte, error) {
	if x.depth++; x.depth > rowio.MaxDepth {
		return nil, x.file.Errorf(x.line(), "elements are nested deeper than the limit of %d", rowio.MaxDepth)
	}
	defer func() { x.depth-- }()
	text := []byte{}
	for {
		x.budget.left = rowio.MaxLine
		token, err := x.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil, nil
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			if strings.HasPrefix(syntax.Msg, "unexpected EOF") {
				return nil, x.file.Errorf(syntax.Line, "the file ends inside an element; it is cut off")
			}
			return nil, x.file.Errorf(syntax.Line, "the XML is malformed: %.200s", syntax.Msg)
		} else if err != nil {
			return nil, x.file.Errorf(x.line(), "%w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := visit(token); err != nil {
				return nil, err
			}
			text = bytes.TrimSpace(text) // indentation must not pile up
		case xml.CharData:
			if text = append(text, token...); len(text) > rowio.MaxLine {
				return nil, x.file.Errorf(x.line(), "a text is longer than the limit of %d MiB", rowio.MaxLine>>20)
			}
		case xml.EndElement:
			return bytes.TrimSpace(text), nil
		}
	}
}

func (x *xmlReader) skip(xml.StartElement) error {
	_, err := x.children(x.skip)
	return err
}

func xmlAttribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
