package main

import (
	"cmp"
	"runtime/debug"
)

// Set by the linker, as in -ldflags "-X main.version=v1.0.0 -X main.commit=1a2b3c4".
var version, commit string

// versionText names this build and its commit, as in "v1.0.0 (commit 1a2b3c4)".
// What the linker did not set comes from the build information.
func versionText() string {
	var module, revision, modified string
	if version == "" || commit == "" {
		if info, ok := debug.ReadBuildInfo(); ok {
			if info.Main.Version != "(devel)" {
				module = info.Main.Version
			}
			for _, s := range info.Settings {
				switch {
				case s.Key == "vcs.revision":
					revision = s.Value
				case s.Key == "vcs.modified" && s.Value == "true":
					modified = "-dirty"
				}
			}
		}
	}
	return cmp.Or(version, module, "devel") + " (commit " + cmp.Or(commit, revision+modified, "unknown") + ")"
}
