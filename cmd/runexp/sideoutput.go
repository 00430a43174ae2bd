package main

import (
	"cmp"
	"errors"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
)

// sideOutput is standard output for a command that also writes files. If the reader leaves, as
// under "| head", the files are still written. Any other fault ends the command before they are.
type sideOutput struct{ w io.Writer }

// surviveClosedPipes turns SIGPIPE into an error from the write. It does not
// ignore the signal, since child processes would inherit that.
func surviveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

func (s sideOutput) Write(text []byte) (int, error) {
	_, err := s.w.Write(text)
	return len(text), unlessReaderLeft(err)
}

// checkedOutput keeps the first fault of standard output, so that no command can overlook it.
type checkedOutput struct {
	w   io.Writer
	err error
}

func (c *checkedOutput) Write(text []byte) (int, error) {
	n, err := c.w.Write(text)
	c.err = cmp.Or(c.err, err)
	return n, err
}

// unlessReaderLeft returns err, or nil if it only says that the reader of a pipe has left.
func unlessReaderLeft(err error) error {
	const brokenPipe, noData = 109, 232 // the codes of Windows
	code, _ := errors.AsType[syscall.Errno](err)
	if code == syscall.EPIPE || runtime.GOOS == "windows" && (code == brokenPipe || code == noData) {
		return nil
	}
	return err
}
