// Package version says which build of the product this is.
package version

import "runtime/debug"

// stamped is set by the linker in release archives.
var stamped string

// String returns the release, or else the module version that Go derived from
// the commit, or else "devel".
func String() string {
	if stamped != "" {
		return stamped
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
