package sched_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// The steps are those of docs/library.md.
func TestAnotherModuleCanUseTheLibrary(t *testing.T) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/consumer")); err != nil {
		t.Fatal(err)
	}
	var out []byte
	for _, args := range [][]string{
		{"mod", "init", "consumer"},
		{"work", "init", ".", root},
		{"run", "."},
	} {
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir, cmd.Stderr = dir, t.Output()
		if out, err = cmd.Output(); err != nil {
			t.Fatalf("go %v: %v", args, err)
		}
	}
	if want := "p,q,r\na,c,d\n6\n"; string(out) != want {
		t.Errorf("got %q, want %q", out, want)
	}
}
