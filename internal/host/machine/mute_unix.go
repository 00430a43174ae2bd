//go:build unix

package machine

import (
	"os"

	"golang.org/x/sys/unix"
)

// Mute discards whatever the process writes to descriptor 2 until restore is called.
// Nothing else silences a library that warns with the built-in println.
func Mute() (restore func()) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return func() {}
	}
	defer null.Close() //nolint:errcheck // nothing was written
	saved, err := unix.Dup(unix.Stderr)
	if err != nil {
		return func() {}
	}
	_ = unix.Dup2(int(null.Fd()), unix.Stderr) // if it fails, the warnings show
	return func() {
		_ = unix.Dup2(saved, unix.Stderr)
		_ = unix.Close(saved)
	}
}
