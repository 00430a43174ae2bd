package rowio

import (
	"errors"
	"iter"
)

var errStopped = errors.New("no more rows are wanted")

// pulled is a [Source] of the rows that a function yields.
type pulled struct {
	*File
	next func() (Row, bool)
	stop func()
	line int
}

// pull starts read when the first row is asked for. Once yield has returned false,
// read may unwind with errStopped. It may reuse the cells of a row.
func pull(file *File, read func(yield func(Row) bool) error) Source {
	p := &pulled{File: file}
	p.next, p.stop = iter.Pull(func(yield func(Row) bool) {
		if err := guarded(func() error { return read(yield) }); !errors.Is(err, errStopped) {
			p.Fail(p.line, err)
		}
	})
	return p
}

// Next implements [Source].
func (p *pulled) Next(r *Record) bool {
	row, ok := p.next()
	if ok {
		p.line = row.Line
		r.Line, r.quoted = row.Line, row.quoted
		p.Fail(row.Line, r.setCells(row.Cells))
	}
	return ok && p.failure == nil
}

// Close implements [Source].
func (p *pulled) Close() { p.stop() }
