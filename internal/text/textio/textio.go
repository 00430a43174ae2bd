// Package textio reads text as people save it and writes text that a
// spreadsheet will not run.
package textio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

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
	file    *os.File
}

// Open opens the file at path, or standard input if path is "-".
func Open(path string) (*Reader, error) {
	if path == "-" {
		return NewReader(os.Stdin), nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, errors.Join(fmt.Errorf("%s is a folder, not a file", path), f.Close())
	}
	r := NewReader(f)
	r.file = f
	return r, nil
}

// Name returns what a message calls the input that Open finds at path.
func Name(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// NewReader returns a Reader of src. Input that is not text fails on Read.
func NewReader(src io.Reader) *Reader {
	r := new(Reader)
	in := bufio.NewReaderSize(src, bufferSize)
	if bytes.HasPrefix(head(in), []byte("\x1f\x8b")) {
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

// Close closes the file that Open opened, if any.
func (r *Reader) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}

// Decode returns what a Reader of data yields.
func Decode(data []byte) ([]byte, error) {
	return io.ReadAll(NewReader(bytes.NewReader(data)))
}

// headSize is how many bytes decide the encoding.
const headSize = 64

func head(in *bufio.Reader) []byte {
	start, _ := in.Peek(2) // a source that failed fails again when it is read
	return start
}

type failure struct{ err error }

func (f failure) Read([]byte) (int, error) { return 0, f.err }

// refuseBinary names the containers that get mistaken for text files.
func refuseBinary(start []byte) error {
	for _, c := range []struct{ magic, message string }{
		{"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
		{"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
		{"BZh91AY&SY", "compressed with bzip2; decompress it first"},
		{"\xfd7zXZ", "compressed with xz; decompress it first"},
		{"\x28\xb5\x2f\xfd", "compressed with zstd; decompress it first"},
		{"\x1f\x8b", "gzipped twice; decompress it first"},
	} {
		if bytes.HasPrefix(start, []byte(c.magic)) {
			return errors.New("the file is " + c.message)
		}
	}
	return nil
}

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
