package textio

import (
	"encoding/binary"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

var errBinary = errors.New("the file holds a zero byte, so it is not text")

// cleaner is a transformer that drops byte-order marks, ends lines with LF and
// reads each byte that is not part of valid UTF-8 as Windows-1252.
type cleaner struct {
	transform.NopResetter
	legacy bool
}

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	for nSrc < len(src) {
		rest := src[nSrc:]
		if n := copy(dst[nDst:], rest[:plainPrefix(rest)]); n > 0 {
			nDst, nSrc = nDst+n, nSrc+n
			continue
		}
		if len(dst)-nDst < utf8.UTFMax {
			return nDst, nSrc, transform.ErrShortDst
		}
		if !atEOF && (!utf8.FullRune(rest) || len(rest) == 1 && rest[0] == '\r') {
			return nDst, nSrc, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		nSrc += size
		switch {
		case r == 0:
			return nDst, nSrc, errBinary
		case r == '\uFEFF', r == '\r' && len(rest) > 1 && rest[1] == '\n':
			continue
		case r == '\r':
			r = '\n'
		case r == utf8.RuneError && size == 1:
			r = charmap.Windows1252.DecodeByte(rest[0])
			c.legacy = true
		}
		nDst += utf8.EncodeRune(dst[nDst:], r)
	}
	return nDst, nSrc, nil
}

// plainPrefix returns the length of the run of ASCII other than NUL and CR
// that starts text. It tests eight bytes at a time.
func plainPrefix(text []byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	i := 0
	for ; i+8 <= len(text); i += 8 {
		w := binary.LittleEndian.Uint64(text[i:])
		if (w|(w-ones)|((w^'\r'*ones)-ones))&highs != 0 {
			break
		}
	}
	for i < len(text) && text[i] != 0 && text[i] != '\r' && text[i] < utf8.RuneSelf {
		i++
	}
	return i
}
