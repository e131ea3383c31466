package profiles

import (
	"os"
	"path/filepath"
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
