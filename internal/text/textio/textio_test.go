package textio

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func gzipped(text string) string {
	var packed strings.Builder
	z := gzip.NewWriter(&packed)
	_, _ = io.WriteString(z, text)
	_ = z.Close()
	return packed.String()
}

var encoded = map[string]string{
	"UTF-8":          "é€ = 1\nb\n",
	"BOM and CRLF":   "\xef\xbb\xbfé€ = 1\r\nb\r\n",
	"CR":             "é€ = 1\rb\r",
	"Windows-1252":   "\xe9\x80 = 1\r\nb\r\n",
	"UTF-16LE":       "\xff\xfe\xe9\x00\xac\x20 \x00=\x00 \x001\x00\r\x00\n\x00b\x00\n\x00",
	"UTF-16BE, bare": "\x00\xe9\x20\xac\x00 \x00=\x00 \x001\x00\n\x00b\x00\n",
	"two gzips":      gzipped("\xe9\x80 = 1\r") + gzipped("\nb\n"),
}

func TestDecode(t *testing.T) {
	for name, data := range encoded {
		if got, err := Decode([]byte(data)); err != nil || string(got) != encoded["UTF-8"] {
			t.Errorf("%s: got %q and the error %v", name, got, err)
		}
	}
}

func TestSequencesAcrossReads(t *testing.T) {
	r := NewReader(iotest.OneByteReader(strings.NewReader(strings.Repeat("some text é€\r\n", 1000))))
	if got, err := io.ReadAll(r); err != nil || r.Legacy() || string(got) != strings.Repeat("some text é€\n", 1000) {
		t.Errorf("got %.60q and the error %v", got, err)
	}
}

func TestDecodeErrors(t *testing.T) {
	whole := gzipped(strings.Repeat("a b\n", 100))
	for want, data := range map[string]string{
		"cut off": whole[:len(whole)-3], "damaged": whole[:len(whole)-1] + "x", "workbook": "PK\x03\x04", "zero byte": "some text\x00 with more text",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}

func TestGzipBomb(t *testing.T) {
	bomb := strings.Repeat(gzipped(strings.Repeat("a", 4<<20)), 1000)
	n, err := io.Copy(io.Discard, NewReader(strings.NewReader(bomb)))
	if err == nil || !strings.Contains(err.Error(), "limit") || n > 2*freeExpanded {
		t.Errorf("read %d bytes, with the error %v", n, err)
	}
	if CheckExpansion("gzip", maxExpanded/2, maxExpanded+1) == nil {
		t.Error("a modest ratio lifts the limit on size")
	}
}

func TestCell(t *testing.T) {
	for s, want := range map[string]string{
		"=1+1": "'=1+1", "+x": "'+x", "-x": "'-x", "@x": "'@x", "\tx": "'\tx", "-3+1": "'-3+1", "'=1": "''=1",
		"-3": "-3", "+1.5e-3": "+1.5e-3", "a=b": "a=b", "'a": "'a", "": "",
	} {
		if got := Cell(s); got != want || Uncell(got) != s {
			t.Errorf("Cell(%q) = %q and back %q, want %q", s, got, Uncell(got), want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range encoded {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode(data); err == nil && (!utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00\uFEFF")) {
			t.Errorf("got %q", text)
		}
	})
}
