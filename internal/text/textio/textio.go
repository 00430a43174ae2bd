// Package textio reads text as people save it and writes text that a
// spreadsheet will not run.
package textio

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const bufferSize = 64 << 10

// Reader yields UTF-8 with LF line ends and no byte-order mark. Its source may
// be gzipped, in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.
type Reader struct {
	text    io.Reader
	cleaner cleaner
}

// NewReader returns a Reader of src. Input that is not text fails on Read.
func NewReader(src io.Reader) *Reader {
	r := new(Reader)
	in := bufio.NewReaderSize(src, bufferSize)
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" { // a source that failed fails again when it is read
		in = bufio.NewReaderSize(&expander{source: counter{r: in}}, bufferSize)
	}
	start, err := in.Peek(headSize)
	r.text = in
	if err != nil { // Peek has used up the error, which is io.EOF for a short file
		r.text = io.MultiReader(bytes.NewReader(start), failure{err})
	}
	if err := refuseBinary(start); err != nil {
		r.text = failure{err}
	} else if wide := wideEncoding(start); wide != nil {
		r.text = transform.NewReader(r.text, wide.NewDecoder())
	}
	r.text = transform.NewReader(r.text, &r.cleaner)
	return r
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) { return r.text.Read(p) }

// Legacy reports whether some bytes so far were not UTF-8, and so were taken
// to be Windows-1252.
func (r *Reader) Legacy() bool { return r.cleaner.legacy }

// Decode returns what a Reader of data yields.
func Decode(data []byte) ([]byte, error) {
	return io.ReadAll(NewReader(bytes.NewReader(data)))
}

// headSize is how many bytes decide the encoding.
const headSize = 64

type failure struct{ err error }

func (f failure) Read([]byte) (int, error) { return 0, f.err }

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, and UTF-16
// without one by the zero halves of its ASCII characters.
func wideEncoding(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\xff\xfe"), zeros[1] > len(start)/8 && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case marked("\xfe\xff"), zeros[0] > len(start)/8 && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
