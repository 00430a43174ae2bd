package rowio

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// XML reads XML within the limits, by the local names of its elements, so
// that any namespace or none will do.
type XML struct {
	file    *File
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
		return 0, fmt.Errorf("a tag or a text is longer than the limit of %d MiB", MaxLine>>20)
	}
	n, err := t.r.Read(p)
	t.left -= n
	return n, err
}

// NewXML starts on a text in UTF-8.
func NewXML(text io.Reader, file *File) *XML {
	x := &XML{file: file, budget: tokenBudget{r: text}}
	x.decoder = xml.NewDecoder(&x.budget)
	x.decoder.Entity = xml.HTMLEntity
	x.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	return x
}

// Root calls visit for each child of the root element, which must have that name.
func (x *XML) Root(name, format string, visit func(xml.StartElement) error) error {
	return x.Each(func(e xml.StartElement) error {
		if !strings.EqualFold(e.Name.Local, name) {
			return x.file.Errorf(x.Line(), "the root element is <%s>, so the file is not %s", e.Name.Local, format)
		}
		return x.Each(visit)
	})
}

// Each is like Children, without the text.
func (x *XML) Each(visit func(xml.StartElement) error) error {
	_, err := x.Children(visit)
	return err
}

// Line returns the line that has been reached.
func (x *XML) Line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// Children calls visit for each child of the current element, which visit must
// read to its end, and returns the element's own text.
func (x *XML) Children(visit func(xml.StartElement) error) ([]byte, error) {
	text, err := x.padded(visit)
	return bytes.TrimSpace(text), err
}

// padded is like Children, but keeps the white space around the text.
func (x *XML) padded(visit func(xml.StartElement) error) ([]byte, error) {
	if x.depth++; x.depth > MaxDepth {
		return nil, x.file.Errorf(x.Line(), "elements are nested deeper than the limit of %d", MaxDepth)
	}
	defer func() { x.depth-- }()
	text := []byte{}
	for {
		x.budget.left = MaxLine
		token, err := x.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil, nil
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			if strings.HasPrefix(syntax.Msg, "unexpected EOF") {
				return nil, x.file.Errorf(syntax.Line, "the file ends inside an element; it is cut off")
			}
			return nil, x.file.Errorf(syntax.Line, "the XML is malformed: %.200s", syntax.Msg)
		} else if err != nil {
			return nil, x.file.Errorf(x.Line(), "%w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := visit(token); err != nil {
				return nil, err
			}
			text = bytes.TrimSpace(text) // indentation must not pile up
		case xml.CharData:
			if text = append(text, token...); len(text) > MaxLine {
				return nil, x.file.Errorf(x.Line(), "a text is longer than the limit of %d MiB", MaxLine>>20)
			}
		case xml.EndElement:
			return text, nil
		}
	}
}

// Skip reads the current element to its end.
func (x *XML) Skip(xml.StartElement) error {
	_, err := x.Children(x.Skip)
	return err
}

// Attribute returns the value of an element's attribute, or "".
func Attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
