//go:build !unix

package machine

// Mute does nothing on this system.
func Mute() (restore func()) { return func() {} }
