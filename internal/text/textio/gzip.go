package textio

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

// Compressed input may expand to maxExpanded bytes, and past freeExpanded bytes
// to no more than maxRatio times what was read, which stops a bomb early.
const (
	maxExpanded  = 16 << 30
	freeExpanded = 256 << 20
	maxRatio     = 500
)

type counter struct {
	r io.Reader
	n int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}

// expander decompresses its source within the limits.
type expander struct {
	source, expanded counter
}

func (e *expander) Read(p []byte) (int, error) {
	if e.expanded.r == nil {
		z, err := gzip.NewReader(&e.source)
		if err != nil {
			return 0, gzipError(err)
		}
		e.expanded.r = z
	}
	if err := CheckExpansion("gzip", e.source.n, e.expanded.n); err != nil {
		return 0, err
	}
	n, err := e.expanded.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = gzipError(err)
	}
	return n, err
}

// CheckExpansion holds compressed data of the named kind to the limits.
func CheckExpansion(kind string, compressed, expanded int64) error {
	switch {
	case expanded > maxExpanded:
		return fmt.Errorf("the %s data expands past the limit of %d GiB; if that is right, save it as plain text", kind, maxExpanded>>30)
	case expanded > freeExpanded && expanded > maxRatio*compressed:
		return fmt.Errorf("the %s data expands past the limit of %d times its size; if that is right, save it as plain text", kind, maxRatio)
	}
	return nil
}

func gzipError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the gzip data is cut off; copy or download the file again")
	}
	return fmt.Errorf("the gzip data is damaged: %w", err)
}
