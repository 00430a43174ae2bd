package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/vertexnom/vertexnom/internal/host/slurm"
)

// emulator is the program that runs the tests, if they are built for another processor.
var emulator = os.Getenv("RUNEXP_EMULATOR")

func TestMain(m *testing.M) {
	if emulator == "" || filepath.Base(os.Args[0]) == "runexp" {
		testscript.Main(m, map[string]func(){"runexp": main})
	}
	// The copy of this program that testscript puts on the PATH could not start.
	dir, err := os.MkdirTemp("", "runexp")
	must(err)
	defer os.RemoveAll(dir) //nolint:errcheck // temporary
	path, err := exec.LookPath(emulator)
	must(err)
	script := fmt.Sprintf("#!/bin/sh\nexec %s -0 runexp %s \"$@\"\n", slurm.Quote(path), slurm.Quote(os.Args[0]))
	must(os.WriteFile(filepath.Join(dir, "runexp"), []byte(script), 0o777))
	must(os.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH")))
	m.Run()
}

var update = flag.Bool("update", false, "rewrite the golden files in testdata/script")

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE ARGS... runs runexp and checks its exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				if err := ts.Exec("runexp", args[1:]...); err != nil {
					exit, ok := errors.AsType[*exec.ExitError](err)
					if !ok {
						ts.Fatalf("%v", err)
					}
					code = exit.ExitCode()
				}
				if strconv.Itoa(code) != args[0] {
					ts.Fatalf("exit code %d, want %s", code, args[0])
				}
			},
		},
	})
}
