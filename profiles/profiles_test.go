package profiles

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"
)

func TestEachKindWritesItsFile(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	for _, m := range modes() {
		stop, err := Start(m.kind, dir)
		if err != nil {
			t.Fatal(err)
		}
		stop()
		if written, err := os.ReadFile(filepath.Join(dir, m.file)); len(written) == 0 {
			t.Errorf("%s: %s is empty (error: %v)", m.kind, m.file, err)
		}
	}
}

//go:noinline
func allocateAMegabyte() []byte { return make([]byte, 1<<20) }

func TestAMemoryProfileHoldsTheLatestAllocations(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	dir := t.TempDir()
	stop, err := Start("mem", dir)
	if err != nil {
		t.Fatal(err)
	}
	allocateAMegabyte()
	stop()

	packed, err := os.ReadFile(filepath.Join(dir, "mem.pprof"))
	if err != nil {
		t.Fatal(err)
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if _, err := io.Copy(&text, r); err != nil || !strings.Contains(text.String(), "allocateAMegabyte") {
		t.Errorf("the profile lacks the allocation (error: %v)", err)
	}
}

func TestUnknownKindListsTheKnown(t *testing.T) {
	_, err := Start("heap", t.TempDir())
	if err == nil || !strings.Contains(err.Error(), "cpu, mem, block, mutex, trace") {
		t.Errorf("got error %v", err)
	}
}

func TestUnwritableFileIsAnError(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "cpu.pprof"), 0o777); err != nil {
		t.Fatal(err)
	}
	if _, err := Start("cpu", dir); err == nil {
		t.Error("started a profile whose file is a folder")
	}
}
