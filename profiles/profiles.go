// Package profiles records a profile of the running program.
package profiles

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/pkg/profile" // keep at v1.6: v1.7 links net/http, whose set-up slows every start
)

type mode struct {
	kind, file string
	option     func(*profile.Profile)
}

func modes() []mode {
	return []mode{
		{"cpu", "cpu.pprof", profile.CPUProfile},
		{"mem", "mem.pprof", allocations},
		{"block", "block.pprof", profile.BlockProfile},
		{"mutex", "mutex.pprof", profile.MutexProfile},
		{"trace", "trace.out", profile.TraceProfile},
	}
}

// allocations sets a sampling rate too, which MemProfileAllocs leaves at none.
func allocations(p *profile.Profile) {
	profile.MemProfile(p)
	profile.MemProfileAllocs(p)
}

// Start begins a profile of one kind: cpu, mem, block, mutex or trace. It makes
// dir if need be, and the file there (cpu.pprof, ..., trace.out) is complete
// once stop has returned. Start handles no signal and prints nothing.
//
// A process can record only one profile at a time.
func Start(kind, dir string) (stop func(), err error) {
	var kinds []string
	for _, m := range modes() {
		if m.kind == kind {
			return m.start(filepath.Clean(dir))
		}
		kinds = append(kinds, m.kind)
	}
	return nil, fmt.Errorf("unknown profile %q: choose from %s", kind, strings.Join(kinds, ", "))
}

func (m mode) start(dir string) (stop func(), err error) {
	// pkg/profile ends the process if it cannot create its file, so try first.
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, m.file), nil, 0o666); err != nil {
		return nil, err
	}
	running := profile.Start(m.option, profile.ProfilePath(dir), profile.NoShutdownHook, profile.Quiet)
	return func() {
		if m.kind == "mem" {
			runtime.GC() // the profile is as of the last collection, and a short run has none
		}
		running.Stop()
	}, nil
}
