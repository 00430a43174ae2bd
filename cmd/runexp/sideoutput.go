package main

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
)

// sideOutput is standard output for a command that also writes files. A failed write
// stops the printing but not the command, so the files are written even under "| head".
type sideOutput struct {
	w   io.Writer
	err error // the first
}

// surviveClosedPipes turns SIGPIPE into an error from the write. It does not
// ignore the signal, since child processes would inherit that.
func surviveClosedPipes() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }

func (s *sideOutput) Write(text []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.w.Write(text)
	}
	return len(text), nil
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
