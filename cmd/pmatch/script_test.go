package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"pmatch": main})
}

// TestScripts runs testdata/script/*.txtar. $EXAMPLES names the repository's
// testdata folder. Beside the usual commands a script has "status", "sorted",
// "dense FILE", which writes denseGraph, and "unescape FILE", which replaces a
// line of Go's string escapes by what it stands for.
func TestScripts(t *testing.T) {
	examples, err := filepath.Abs(filepath.Join("..", "..", "testdata"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			env.Setenv("GORACE", "atexit_sleep_ms=0") // else each run under -race ends with a second's sleep
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus,
			"dense": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), denseGraph(), 0o666))
			},
			"sorted": scriptSorted,
			"unescape": func(ts *testscript.TestScript, _ bool, args []string) {
				text := must(strconv.Unquote(`"` + strings.TrimSpace(ts.ReadFile(args[0])) + `"`))
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
			},
		},
	})
}

// scriptStatus is "status N PROGRAM ARG...": exec, which must exit with N.
func scriptStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// scriptSorted is "sorted FILE": the last standard output must equal FILE once
// its lines after the first are sorted, since the order of rows may change.
func scriptSorted(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 1 {
		ts.Fatalf("usage: sorted FILE")
	}
	lines := slices.Collect(strings.Lines(ts.ReadFile("stdout")))
	slices.Sort(lines[min(1, len(lines)):])
	if got, want := strings.Join(lines, ""), ts.ReadFile(args[0]); got != want {
		ts.Fatalf("got, sorted:\n%swant:\n%s", got, want)
	}
}
